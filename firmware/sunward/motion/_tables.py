"""What follows from the axes' tables. The host reads it too."""

from sunward._modules import only_borrowed

if False:
    from sunward._schema import Settings, Table

only_borrowed(__name__)


def axes_of(settings: "Settings") -> "list[Table]":
    return [settings[name] for name in ("axis1", "axis2") if name in settings]


def steps_per_turn(axis: "Table") -> tuple[int, int]:
    """The steps for one turn after all gearing, as numerator and denominator.

    Each edge of a sensor's pulse is a step. A motor with neither steps nor pulses has 3600.
    """
    steps = {"pulses": 2, "quadrature": 4}.get(axis.get("feedback", ""), axis.get("motor_steps", 3600))
    steps, turns = steps * axis.get("microsteps", 1), 1
    for key in "motor_gearing", "pulses_per_turn", "gear_ratio":
        top, bottom = map(int, axis.get(key, "1/1").split("/"))
        steps *= top
        turns *= bottom
    return steps, turns
