"""A DC motor or a linear actuator. What kind of axis it makes depends on its sensor."""

from sunward.motion._dc_axis import DcAxis
from sunward.motion._dc_motor import Motor
from sunward.motion._tables import is_absolute

if False:
    from typing import Any

    from sunward._schema import Table


def build(table: "Table", number: int) -> Motor:
    return Motor(table, "axis%d" % (number + 1))


def build_axis(motor: Motor, *parts: "Any") -> DcAxis:
    if is_absolute(motor.table):
        from sunward.motion._dc_absolute import AbsoluteAxis

        return AbsoluteAxis(motor, *parts)
    if motor.table["feedback"] == "timed":
        from sunward.motion._dc_timed import TimedAxis

        return TimedAxis(motor, *parts)
    return DcAxis(motor, *parts)
