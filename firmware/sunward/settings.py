"""The one schema, used by board and host alike. docs/settings.md explains each key.

A rule is (default, reader, the reader's limits...). A default of ... means that the key must be given,
and None that it is optional or follows from other keys. In place of a reader, a dict lists the choices,
each with the further rules that it brings.
"""

from sunward._schema import SettingsError as SettingsError
from sunward._schema import axes
from sunward._schema.values import flag, four_pins, fraction, led_pin, number, pin, ratio, text, whole, years
from sunward._schema.walk import check_table

if False:
    from typing import Any

    Table = dict[str, Any]
    Settings = dict[str, Any]

VERSION = 1

_PIN = (..., pin)
_OPTIONAL_PIN = (None, pin)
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
            },
        },
    ),
    "gear_ratio": (1, ratio),
    "invert": (False, flag),
    "hold": (False, flag),
    "backlash": (0, whole, 0, 100000),
    "speed": (400, number, 1, 1000000),
    "start_speed": (200, number, 1, 1000000),
    "acceleration": (2000, number, 1, 10000000),
    "min": _ANGLE,
    "max": _ANGLE,
    "home": _ANGLE,
    "park": _ANGLE,
    "home_pin": _OPTIONAL_PIN,
    "limit_pin": _OPTIONAL_PIN,
    "switches": ("normally-open", {"normally-open": {}, "normally-closed": {}}),
}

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
    "mount": {"type": ("azimuth-elevation", {"azimuth-elevation": {}})},
    "tracking": {
        "tolerance": (0.25, number, 0.001, 20),
        "min_elevation": (0, number, -5, 60),
        "max_doubt": (2, number, 0, 20),
    },
    "axis1": _AXIS,
    "axis2": _AXIS,
    "clock": {
        "type": ("ds3231", {"ds3231": {"i2c": (0, whole, 0, 1), "sda_pin": _PIN, "scl_pin": _PIN}}),
    },
    "system": {"chip": (..., {"rp2040": {}}), "led_pin": (..., led_pin)},
}


def check(given: "Any", kit: "Settings | None" = None) -> "Settings":
    """The complete settings: the given ones over the kit's over the defaults. Raises SettingsError."""
    if not isinstance(given, dict):
        raise SettingsError("settings", "must be a table")
    top = {key: given[key] for key in given if key not in SCHEMA}
    settings = check_table("", {"version": (VERSION, whole, 1, 1000), "board": ("custom", text)}, top, {})
    if settings["version"] > VERSION:
        raise SettingsError("version", "is %d: these settings need a newer Sunward" % settings["version"])
    for name in sorted(SCHEMA, reverse=True):  # a fixed order, so that board and host name the same error
        settings[name] = check_table(name, SCHEMA[name], given.get(name, {}), (kit or {}).get(name, {}))
    site = settings["site"]
    if site["pressure"] is None:
        site["pressure"] = round(
            1013.25 * (1 - site["altitude"] / 44331) ** 5.2559
        )  # the standard atmosphere
    for index, angles in enumerate(axes.ranges(settings)):
        name = "axis%d" % (index + 1)
        axes.complete(name, settings[name], *angles)
    return settings


def axes_of(settings: "Settings") -> "list[Table]":
    return [settings[name] for name in ("axis1", "axis2") if name in settings]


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
        "mount": "mounts.azimuth_elevation:AzimuthElevation",
        "clock": "clocks.ds3231:DS3231",
    }
    for index, axis in enumerate(axes_of(settings)):
        role = "axis%d." % (index + 1)
        modules[role + "drive"] = "motion.gears:Gears"
        if axis["output"] == "coils":
            modules[role + "output"] = "motion.coils:Coils"
        else:
            modules[role + "output"] = "motion.step_direction:StepDirection"
            modules[role + "pulses"] = "motion.timer_pulses:TimerPulses"
        if axis["home_pin"] is not None:
            modules["homing"] = "control.homing:find_zero"
        if axis["home_pin"] is not None or axis["limit_pin"] is not None:
            modules["switch"] = "motion.switch:Switch"
    return modules
