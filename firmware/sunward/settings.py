"""The one schema, used by board and host alike. docs/settings.md explains each key.

A rule is (default, reader, the reader's limits...). A default of ... means that the key must be given,
and None that it is optional or follows from other keys. In place of a reader, a dict lists the choices,
each with the further rules that it brings.
"""

from sunward._schema import SettingsError as SettingsError
from sunward._schema import axes, inputs, mount, pins
from sunward._schema.values import (
    coordinate,
    flag,
    four_pins,
    host_name,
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
from sunward._schema.walk import check_table, tidy
from sunward.parts import geometry_of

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
_CONTACT: "tuple[str, Table]" = ("normally-open", {"normally-open": {}, "normally-closed": {}})
_I2C = {"i2c": (0, whole, 0, 1), "sda_pin": _PIN, "scl_pin": _PIN}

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
    "stow": _ANGLE,
    "cleaning": _ANGLE,
    "snow": _ANGLE,
    "home_pin": _OPTIONAL_PIN,
    "limit_pin": _OPTIONAL_PIN,
    "switches": _CONTACT,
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
        "latitude": (None, coordinate, 90, "ns"),
        "longitude": (None, coordinate, 180, "ew"),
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
        "type": (
            "ds3231",
            {"ds3231": _I2C, "ds1307": _I2C, "pcf8523": _I2C, "pcf8563": _I2C, "internal": {}},
        ),
        "holdover_hours": (24, number, 0.25, 720),
    },
    "gps": {
        "uart": (1, whole, 0, 2),
        "rx_pin": _PIN,
        "tx_pin": _PIN,
        "baudrate": (9600, whole, 1200, 115200),
        "site": (False, flag),
    },
    "ntp": {
        "ssid": (..., text),
        "password": ("", text),
        "server": ("pool.ntp.org", host_name),
        "port": (123, whole, 1, 65535),
    },
    "wind": {
        "pin": _PIN,
        "sensor": (
            "anemometer",
            {
                "anemometer": {
                    "speed_per_hertz": (0.667, number, 0.01, 100),
                    "threshold": (12, number, 0.5, 100),
                    "gust_seconds": (3, number, 1, 60),
                },
                "contact": {"contact": _CONTACT, "gust_seconds": (0, number, 0, 60)},
            },
        ),
        "hold_minutes": (15, number, 0, 1440),
    },
    "supply": {
        "pin": _PIN,
        "divider": (..., number, 1, 1000),
        "low_volts": (..., number, 1, 1000),
        "resume_volts": (None, number, 1, 1000),
        "hold_minutes": (5, number, 0, 1440),
    },
    "stop": {"pin": _PIN, "contact": _CONTACT},
    "system": {
        "chip": (..., {"rp2": {}, "esp32": {}, "esp32-s3": {}, "esp32-c3": {}}),
        "led_pin": (..., led_pin),
        "invert_led": (False, flag),
        "watchdog": (True, flag),
        "light_sleep": (False, flag),
    },
}
_TOP = {"version": (VERSION, whole, 1, 1000), "board": ("custom", text)}
# In a fixed order, so that board and host name the same error. The optional ones count only if given.
_ALWAYS = ("site", "system", "sun", "mount", "tracking", "clock", "axis1", "axis2")
OPTIONAL = ("alignment", "gps", "ntp", "wind", "supply", "stop")


def check(given: "Any", kit: "Settings | None" = None) -> "Settings":
    """The complete settings: the given ones over the kit's over the defaults. Raises SettingsError."""
    given = tidy("", given)
    settings = check_table("", _TOP, given, {}, SCHEMA)
    if settings["version"] > VERSION:
        raise SettingsError("version", "is %d: these settings need a newer Sunward" % settings["version"])
    for name in _ALWAYS + OPTIONAL:
        if name == "axis2" and settings["mount"]["type"] in ("single-axis", "vertical-axis"):
            if given.get(name):
                raise SettingsError(name, "has no use: this mount has one axis, on the first motor")
        elif name in _ALWAYS or name in given:
            table = tidy(name, given.get(name, {}))
            settings[name] = check_table(name, SCHEMA[name], table, (kit or {}).get(name, {}), SCHEMA)
    inputs.complete(settings)
    mount.complete(settings)
    geometry = geometry_of(settings)
    defaults = zip(
        ("axis1", "axis2"), mount.ranges(settings, geometry), mount.held_angles(settings, geometry)
    )
    for name, (low, high, rest), held in defaults:
        axes.complete(name, settings[name], low, high, rest, held)
        axes.check_drive(name, settings[name], settings["system"]["chip"])
    pins.check(settings)
    return settings
