"""Which kind of axis a motor with a sensor makes."""

from sunward._modules import only_borrowed
from sunward.motion._sensing import is_absolute

if False:
    from typing import Callable

    from sunward._schema import Table
    from sunward.motion.axis import Axis

only_borrowed(__name__)


def kind_of_axis(table: "Table", number: int) -> "Callable[..., Axis]":
    """It takes the arguments of Axis."""
    if table["output"] != "dc":
        from sunward.motion._sensed_stepper import SensedAxis

        return lambda *parts: SensedAxis(table, number, *parts)
    elif is_absolute(table):
        from sunward.motion._dc_absolute import AbsoluteAxis

        return AbsoluteAxis
    elif table["feedback"] == "timed":
        from sunward.motion._dc_timed import TimedAxis

        return TimedAxis
    else:
        from sunward.motion._dc_axis import DcAxis

        return DcAxis
