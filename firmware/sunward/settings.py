"""The one schema, used by board and host alike. docs/settings.md explains each key.

A rule is (default, reader, the reader's limits...). A default of ... means that the key must be given,
and None that it is optional or follows from other keys. In place of a reader, a dict lists the choices,
each with the further rules that it brings.
"""

from sunward._schema import SettingsError as SettingsError
from sunward._schema import axes, mount
from sunward._schema.values import (
    flag,
    four_pins,
    fraction,
    led_pin,
    number,
    offset,
    pin,
    ratio,
    span,
    text,
    whole,
    years,
)
from sunward._schema.walk import check_table

if False:
    from typing import Any

    Table = dict[str, Any]
    Settings = dict[str, Any]

VERSION = 1

_PIN = (..., pin)
_OPTIONAL_PIN = (None, pin)
_LENGTH = (..., number, 0.0001, 1000000)
_AZIMUTH = (None, number, 0, 360)
_ANGLE = (None, number, -720, 720)

_AXIS = {
    "output": (
        ...,
        {
            "coils": {
                "coil_pins": (..., four_pins),
                "motor_steps": (64, whole, 4, 10000),
                "motor_gearing": ("25792/405", ratio),
            },
            "step-direction": {
                "step_pin": _PIN,
                "direction_pin": _PIN,
                "enable_pin": _OPTIONAL_PIN,
                "invert_enable": (False, flag),
                "motor_steps": (200, whole, 4, 10000),
                "microsteps": (1, whole, 1, 256),
                "pulses": ("hardware", {"hardware": {}, "timer": {}}),
            },
        },
    ),
    "drive": (
        "gears",
        {
            "gears": {},
            "linkage": {
                "linkage_base": _LENGTH,
                "linkage_arm": _LENGTH,
                "linkage_opening": (..., number, -360, 360),
                "screw_lead": _LENGTH,
                "screw_min": (0, number, 0, 1000000),
                "screw_max": (None, number, 0, 1000000),
            },
        },
    ),
    "gear_ratio": (1, ratio),
    "invert": (False, flag),
    "hold": (False, flag),
    "backlash": (0, whole, 0, 100000),
    "speed": (400, number, 4, 1000000),
    "start_speed": (200, number, 4, 1000000),
    "acceleration": (2000, number, 1, 10000000),
    "min": _ANGLE,
    "max": _ANGLE,
    "home": _ANGLE,
    "park": _ANGLE,
    "home_pin": _OPTIONAL_PIN,
    "limit_pin": _OPTIONAL_PIN,
    "switches": ("normally-open", {"normally-open": {}, "normally-closed": {}}),
}

_TWO_AXES: "Table" = {"azimuth-elevation": {}, "equatorial": {}, "tilt-roll": {"axis_azimuth": _AZIMUTH}}
_MOUNTS = {
    "single-axis": {
        "axis_tilt": (0, number, -90, 90),
        "axis_azimuth": _AZIMUTH,
        "max_angle": (None, span, 180),
        "backtrack": (True, flag),
        "gcr": (0.2857143, number, 0.01, 1),
        "cross_axis_tilt": (0, number, -80, 80),
    },
    "vertical-axis": {"surface_tilt": (40, number, 1, 90)},
    "heliostat": {
        "geometry": ("azimuth-elevation", _TWO_AXES),
        "target_azimuth": _AZIMUTH,
        "target_elevation": (None, number, -90, 90),
        "target_offset": (None, offset),
    },
}
_MOUNTS.update(_TWO_AXES)
_SPA = {"budget": (None, number, 0.0001, 0.1), "years": ("2020:2080", years)}

SCHEMA: "dict[str, Table]" = {
    "site": {
        "latitude": (..., number, -90, 90),
        "longitude": (..., number, -180, 180),
        "altitude": (0, number, -500, 9000),
        "pressure": (None, number, 0, 1200),
        "temperature": (12, number, -90, 60),
    },
    "sun": {"method": ("kepler", {"kepler": {}, "noaa": {}, "spa": _SPA})},
    "mount": {"type": ("azimuth-elevation", _MOUNTS)},
    "alignment": {
        "tilt": (0, number, 0, 45),
        "tilt_azimuth": (0, number, 0, 360),
        "heading": (0, number, -180, 180),
        "axis1_zero": (0, number, -180, 180),
        "axis2_zero": (0, number, -180, 180),
    },
    "tracking": {
        "tolerance": (0.25, number, 0.001, 20),
        "min_elevation": (None, number, -5, 60),
        "max_doubt": (2, number, 0, 20),
    },
    "axis1": _AXIS,
    "axis2": _AXIS,
    "clock": {
        "type": ("ds3231", {"ds3231": {"i2c": (0, whole, 0, 1), "sda_pin": _PIN, "scl_pin": _PIN}}),
    },
    "system": {
        "chip": (..., {"rp2040": {}, "rp2350": {}, "esp32": {}, "esp32-s3": {}, "esp32-c3": {}}),
        "led_pin": (..., led_pin),
    },
}


def check(given: "Any", kit: "Settings | None" = None) -> "Settings":
    """The complete settings: the given ones over the kit's over the defaults. Raises SettingsError."""
    if not isinstance(given, dict):
        raise SettingsError("settings", "must be a table")
    top = {key: given[key] for key in given if key not in SCHEMA}
    settings = check_table("", {"version": (VERSION, whole, 1, 1000), "board": ("custom", text)}, top, {})
    if settings["version"] > VERSION:
        raise SettingsError("version", "is %d: these settings need a newer Sunward" % settings["version"])
    # In a fixed order, so that board and host name the same error.
    for name in sorted(SCHEMA, reverse=True):
        if name == "axis2" and settings["mount"]["type"] in ("single-axis", "vertical-axis"):
            if given.get(name):
                raise SettingsError(name, "has no use: this mount has one axis, on the first motor")
        elif name != "alignment" or name in given:
            settings[name] = check_table(name, SCHEMA[name], given.get(name, {}), (kit or {}).get(name, {}))
    site = settings["site"]
    if site["pressure"] is None:
        # The standard atmosphere.
        site["pressure"] = round(1013.25 * (1 - site["altitude"] / 44331) ** 5.2559)
    mount.complete(settings)
    for index, angles in enumerate(mount.ranges(settings, geometry_of(settings))):
        name = "axis%d" % (index + 1)
        axes.complete(name, settings[name], *angles)
        axes.check_drive(name, settings[name], settings["system"]["chip"])
    return settings


def axes_of(settings: "Settings") -> "list[Table]":
    return [settings[name] for name in ("axis1", "axis2") if name in settings]


def geometry_of(settings: "Settings") -> str:
    """The mount's type, or for a heliostat the type of the mount that carries the mirror."""
    return str(settings["mount"].get("geometry", settings["mount"]["type"]))


def steps_per_turn(axis: "Table") -> tuple[int, int]:
    """The steps for one turn after all gearing, as numerator and denominator."""
    steps, turns = axis["motor_steps"] * axis.get("microsteps", 1), 1
    for key in "motor_gearing", "gear_ratio":
        top, bottom = fraction(axis.get(key, 1))
        steps *= top
        turns *= bottom
    return steps, turns


def parts(settings: "Settings") -> dict[str, str]:
    """The optional modules that these settings need, by role. The app loads them and flash copies them."""
    modules = {
        "sun": "sun." + settings["sun"]["method"],
        "mount": _part("mounts", geometry_of(settings)),
        "clock": "clocks.ds3231:DS3231",
    }
    if "alignment" in settings:
        modules["alignment"] = _part("mounts", "aligned")
    if settings["mount"]["type"] == "heliostat":
        modules["heliostat"] = _part("mounts", "heliostat")
    for index, axis in enumerate(axes_of(settings)):
        role = "axis%d." % (index + 1)
        modules[role + "drive"] = _part("motion", axis["drive"])
        modules[role + "output"] = _part("motion", axis["output"])
        if "pulses" in axis:
            modules[role + "pulses"] = _part(
                "motion", axes.timing(axis, settings["system"]["chip"]) + "-pulses"
            )
        if axis["home_pin"] is not None:
            modules["homing"] = "control.homing:find_zero"
        if axis["home_pin"] is not None or axis["limit_pin"] is not None:
            modules["switch"] = _part("motion", "switch")
    return modules


def _part(package: str, name: str) -> str:
    """By convention "tilt-roll" is the class TiltRoll in tilt_roll.py."""
    words = name.split("-")
    return "%s.%s:%s" % (package, "_".join(words), "".join(word[0].upper() + word[1:] for word in words))
