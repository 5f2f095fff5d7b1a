"""The settings of one axis: those that follow from others, and those that cannot work together."""

from sunward._schema import SettingsError
from sunward.parts import timing

if False:
    from sunward._schema.mount import Held
    from sunward.settings import Table

_SWITCH_CLEARANCE = 2  # degrees between a limit and the home switch, so that tracking never presses it
_TOP_SPEED = {"coils": 1000, "timer": 1000, "rmt": 20000, "pio": 40000}


def complete(name: str, axis: "Table", low: float, high: float, rest: float, held: "Held") -> None:
    """Fill in the angles that were left out, and check them against each other."""
    if axis["min"] is None:
        axis["min"] = low
    if axis["max"] is None:
        axis["max"] = high
    low, high = axis["min"], axis["max"]
    if low >= high:
        raise SettingsError(name + ".min", "must be below max: the limits are %s to %s" % (low, high))
    rest = min(high, max(low, rest))
    for key, angle in zip(("park", "stow", "cleaning", "snow"), (rest,) + held):
        if axis[key] is None:
            axis[key] = None if angle is None else min(high, max(low, angle))
        elif not low <= axis[key] <= high:
            raise SettingsError(name + "." + key, "must be within the limits, %s to %s" % (low, high))
    if axis["home_pin"] is None:
        if axis["home"] is None:
            axis["home"] = rest
    else:
        if axis["home"] is None:
            axis["home"] = low - _SWITCH_CLEARANCE
        if low - 1 < axis["home"] < high + 1:
            reason = (
                "must be 1 degree or more outside the limits, %s to %s, or tracking would press the switch"
            )
            raise SettingsError(name + ".home", reason % (low, high))
    if axis["start_speed"] > axis["speed"]:
        axis["start_speed"] = axis["speed"]


def check_drive(name: str, axis: "Table", chip: str) -> None:
    output = timing(axis, chip)
    if axis["speed"] > _TOP_SPEED[output]:
        reason = "is beyond the %d steps a second that the %s output can make" % (_TOP_SPEED[output], output)
        raise SettingsError(name + ".speed", reason)
    low, high = min(axis["min"], axis["home"]), max(axis["max"], axis["home"])
    if (axis["home_pin"] is not None or axis["limit_pin"] is not None) and high - low > 356:
        raise SettingsError(name + ".max", "leaves no room for a switch: keep the travel within 356 degrees")
    if axis["drive"] == "linkage":
        _check_linkage(name, axis, low, high)


def _check_linkage(name: str, axis: "Table", low: float, high: float) -> None:
    # Not an import statement, which would make flash copy the module for geared axes too.
    screw_length = __import__("sunward.motion.linkage", None, None, ("",)).screw_length
    opening = axis["linkage_opening"]
    # Where the triangle is flat, the screw has no lever and cannot say which way the axis goes.
    if (opening + low - 2) // 180 != (opening + high + 2) // 180:
        reason = "makes the linkage go flat within 2 degrees of the axis's travel, %s to %s" % (low, high)
        raise SettingsError(name + ".linkage_opening", reason)
    for angle in low, high:
        length = screw_length(axis["linkage_base"], axis["linkage_arm"], opening + angle)
        too_short = axis["screw_max"] is not None and length > axis["screw_max"]
        if too_short or length < axis["screw_min"]:
            reason = "keeps the linkage from closing: at %s degrees the screw must span %.4g" % (
                angle,
                length,
            )
            raise SettingsError(name + (".screw_max" if too_short else ".screw_min"), reason)
