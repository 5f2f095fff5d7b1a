"""Builds an axis from its table."""

from machine import Pin

from sunward._modules import only_borrowed, part
from sunward.motion._tables import steps_per_turn
from sunward.motion.axis import Axis
from sunward.motion.ramp import Ramp

if False:
    from sunward._schema import Table

only_borrowed(__name__)


def build(table: "Table", number: int) -> Axis:
    """`number` counts from 0, and picks the peripheral that times the steps."""
    microsteps, low, high = table.get("microsteps", 1), table["min"], table["max"]
    output = part("motion", table["output"])
    build_axis = getattr(output, "build_axis", Axis)
    if table.get("feedback"):
        from sunward.motion._sensed import kind_of_axis

        build_axis = kind_of_axis(table, number)
    axis: Axis = build_axis(
        output.build(table, number),
        part("motion", table["drive"]).build(table, *steps_per_turn(table)),
        Ramp(table["start_speed"], table["speed"], table["acceleration"]),
        (low, high),
        -microsteps if table["invert"] else microsteps,
        table["backlash"],
        table["hold"],
    )
    if table["home_pin"] is not None or table.get("far_end") is not None:
        axis.homeward = -1 if table["home"] < (low + high) / 2 else 1
        slip = table.get("max_slip")
        axis.max_slip = min(45, (high - low) / 6) if slip is None else slip
    for key, direction_into in ("home_pin", axis.homeward), ("limit_pin", -axis.homeward or 1):
        if table[key] is not None:
            from sunward.motion.switch import Switch

            pin = Pin(table[key], Pin.IN, Pin.PULL_UP)
            axis.switches[direction_into] = Switch(pin, table["switches"] == "normally-closed")
    return axis
