"""Each axis's angles: the defaults that follow from the mount and the site, and what cannot work."""

from sunward._schema import SettingsError

if False:
    from sunward.settings import Settings, Table

_SWITCH_CLEARANCE = 2  # degrees between a limit and the home switch, so that tracking never presses it


def ranges(settings: "Settings") -> list[tuple[float, float, float]]:
    """Lowest, highest and resting angle of each axis that the mount has."""
    equator = 180 if settings["site"]["latitude"] >= 0 else 0
    # A turn and a half lets the panel pass north or south of the zenith without unwinding at noon.
    # An axis with a switch must stay within one turn.
    swing = 270 if settings["axis1"]["home_pin"] is None else 175
    return [(equator - swing, equator + swing, equator), (0, 90, 90)]


def complete(name: str, axis: "Table", low: float, high: float, rest: float) -> None:
    """Fill in the angles that were left out, and check them against each other."""
    if axis["min"] is None:
        axis["min"] = low
    if axis["max"] is None:
        axis["max"] = high
    low, high = axis["min"], axis["max"]
    if low >= high:
        raise SettingsError(name + ".min", "must be below max: the limits are %s to %s" % (low, high))
    rest = min(high, max(low, rest))
    if axis["park"] is None:
        axis["park"] = rest
    if not low <= axis["park"] <= high:
        raise SettingsError(name + ".park", "must be within the limits, %s to %s" % (low, high))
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
