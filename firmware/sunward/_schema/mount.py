"""What follows from the type of mount: its own defaults, and those of its axes."""

from math import atan2, degrees

from sunward._schema import SettingsError

if False:
    from typing import Sequence

    from sunward.settings import Settings

    Held = tuple[float | None, float | None, float | None]

_HELIOSTAT_MIN_ELEVATION = 5  # lower down, refraction varies with the weather and the beam wanders


def _equator(settings: "Settings") -> int:
    return 180 if (settings["site"]["latitude"] or 0) >= 0 else 0


def complete(settings: "Settings") -> None:
    mount, tracking = settings["mount"], settings["tracking"]
    if mount.get("axis_azimuth", 0) is None:
        mount["axis_azimuth"] = _equator(settings)
    heliostat = mount["type"] == "heliostat"
    if tracking["min_elevation"] is None:
        tracking["min_elevation"] = _HELIOSTAT_MIN_ELEVATION if heliostat else 0
    if heliostat:
        for key in "target_azimuth", "target_elevation":
            if mount[key] is None and not mount["target_offset"]:
                raise SettingsError(
                    "mount." + key, "is missing: give the target's direction, or target_offset"
                )
            if mount[key] is not None and mount["target_offset"]:
                raise SettingsError("mount." + key, "and target_offset both place the target: keep one")
    if mount.get("max_angle"):
        for key, angle in zip(("min", "max"), mount["max_angle"]):
            if settings["axis1"][key] not in (None, angle):
                raise SettingsError("axis1." + key, "and mount.max_angle disagree: keep one")


def ranges(settings: "Settings", geometry: str) -> list[tuple[float, float, float]]:
    """The default lowest, highest and resting angle of each axis that the mount has."""
    mount = settings["mount"]
    heliostat = mount["type"] == "heliostat"
    if geometry == "single-axis":
        low, high = mount["max_angle"] or (-90, 90)
        return [(low, high, 0)]
    if geometry == "tilt-roll":
        return [(-100, 100, 0), (-90, 90, 0)]

    # An axis with a switch must stay within one turn.
    switched = settings["axis1"]["home_pin"] is not None or settings["axis1"]["limit_pin"] is not None
    if geometry == "equatorial":
        swing, declination = 175 if switched else 185, 90 if heliostat else 40
        return [(-swing, swing, 0), (-declination, declination, 0)]
    # A turn and a half lets the panel pass north or south of the zenith without unwinding at noon.
    swing, middle = 175 if switched else 270, _equator(settings)
    lowest = 0
    if heliostat:
        east, north, up = mount["target_offset"] or (0, 0, mount["target_elevation"])
        if switched:  # the gap in the travel goes behind the mirror
            middle = round(
                degrees(atan2(east, north)) % 360 if east or north else mount["target_azimuth"] or 0
            )
        if up < 0:
            lowest = -45
    azimuth = middle - swing, middle + swing, middle
    return [azimuth] if geometry == "vertical-axis" else [azimuth, (lowest, 90, 90)]


def held_angles(settings: "Settings", geometry: str) -> "Sequence[Held]":
    """Each axis's default for stow (flat), cleaning (45 degrees) and snow (70). With None it stays."""
    if geometry == "equatorial":
        return (0, 45, 70), (settings["site"]["latitude"], 0, 0)
    if geometry in ("single-axis", "tilt-roll"):
        return (0, 45, 70), (0, 0, 0)
    return (None, None, None), (90, 45, 20)
