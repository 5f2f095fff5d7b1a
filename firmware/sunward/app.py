"""The one place that builds the parts that the settings name, and joins them."""

import json
import sys
from time import sleep_ms

from machine import I2C, Pin

from sunward.control import position
from sunward.control.faults import Alarm
from sunward.control.following import Follower
from sunward.control.tracker import Tracker
from sunward.motion.axis import Axis
from sunward.motion.ramp import Ramp
from sunward.settings import SettingsError, axes_of, check, geometry_of, parts, steps_per_turn
from sunward.sun import Site

if False:
    from typing import Any

    from sunward.settings import Settings, Table

SETTINGS_PATH = "settings.json"


def run() -> None:
    """Track until Ctrl-C, or say why that cannot be done."""
    try:
        settings = load_settings()
        tracker = build(settings)
    except (SettingsError, ImportError) as error:
        led = Pin("LED" if sys.platform == "rp2" else 2, Pin.OUT)
        alarm = Alarm(led)
        while True:
            sleep_ms(alarm.show("not-set-up", "not-set-up: %s" % error))
    alarm = Alarm(Pin(settings["system"]["led_pin"], Pin.OUT))
    try:
        while True:
            sleep_ms(min(tracker.step(), alarm.show(tracker.fault, tracker.detail)))
    finally:
        tracker.halt()


def load_settings() -> "Settings":
    try:
        with open(SETTINGS_PATH) as file:
            return check(json.load(file))
    except SettingsError:
        raise
    except (OSError, ValueError):
        raise SettingsError(SETTINGS_PATH, "is missing or damaged: run sunward flash")


def build(settings: "Settings") -> Tracker:
    modules = parts(settings)
    tables = axes_of(settings)
    axes = build_axes(settings)
    tracking = settings["tracking"]
    position.restore(axes, tracking["max_doubt"])

    site = Site(**settings["site"])
    sun_position = _load(modules["sun"]).position
    follower = Follower(
        build_clock(settings),
        lambda seconds: sun_position(seconds, site),
        build_mount(settings),
        tracking["tolerance"],
        tracking["min_elevation"],
        [table["park"] for table in tables],
    )
    tracker = Tracker(axes, follower, _report)
    if "homing" in modules:
        tracker.home_axis = _load(modules["homing"])
    return tracker


def build_axes(settings: "Settings") -> list[Axis]:
    return [_axis(table, number, parts(settings)) for number, table in enumerate(axes_of(settings))]


def build_mount(settings: "Settings") -> "Any":
    modules, table = parts(settings), settings["mount"]
    alignment = settings.get("alignment", {})
    zeros = [alignment.get(key, 0) for key in ("axis1_zero", "axis2_zero")]
    limits = [(axis["min"] + zero, axis["max"] + zero) for axis, zero in zip(axes_of(settings), zeros)]
    options = {key: table[key] for key in table if key not in ("type", "geometry", "max_angle")}
    target = {key: options.pop(key) for key in list(options) if key.startswith("target_")}
    if geometry_of(settings) == "equatorial":
        options["latitude"] = settings["site"]["latitude"]
    mount = _load(modules["mount"])(limits, **options)
    if alignment:
        base = {key: alignment[key] for key in ("tilt", "tilt_azimuth", "heading")}
        mount = _load(modules["alignment"])(mount, zeros=zeros, **base)
    return _load(modules["heliostat"])(mount, **target) if target else mount


def build_clock(settings: "Settings") -> "Any":
    table = settings["clock"]
    i2c = I2C(table["i2c"], scl=Pin(table["scl_pin"]), sda=Pin(table["sda_pin"]), freq=100000)
    return _load(parts(settings)["clock"])(i2c)


def _report(state: str, detail: str) -> None:
    print("sunward:", state, detail)


def _load(part: str) -> "Any":
    """The module, or the name in it, that a text such as "clocks.ds3231:DS3231" stands for."""
    path = part.split(":")
    module = __import__("sunward." + path[0], None, None, ("",))
    return getattr(module, path[1]) if len(path) > 1 else module


def _axis(table: "Table", number: int, modules: dict[str, str]) -> Axis:
    role = "axis%d." % (number + 1)
    microsteps = table.get("microsteps", 1)
    if table["output"] == "coils":
        output = _load(modules[role + "output"])([Pin(pin, Pin.OUT, value=0) for pin in table["coil_pins"]])
    else:
        step = Pin(table["step_pin"], Pin.OUT, value=0)
        pulser = _load(modules[role + "pulses"])(step, number)
        level = int(table["invert_enable"])
        enable = None if table["enable_pin"] is None else Pin(table["enable_pin"], Pin.OUT, value=1 - level)
        direction = Pin(table["direction_pin"], Pin.OUT, value=0)
        output = _load(modules[role + "output"])(pulser, direction, enable, level, microsteps)

    steps, turns = steps_per_turn(table)
    if table["drive"] == "gears":
        drive = _load(modules[role + "drive"])(steps, turns, table["home"])
    else:
        triangle = table["linkage_base"], table["linkage_arm"], table["linkage_opening"]
        drive = _load(modules[role + "drive"])(*triangle, steps / turns / table["screw_lead"], table["home"])
    low, high = table["min"], table["max"]
    axis = Axis(
        output,
        drive,
        Ramp(table["start_speed"], table["speed"], table["acceleration"]),
        (low, high),
        -microsteps if table["invert"] else microsteps,
        table["backlash"],
        table["hold"],
    )
    if table["home_pin"] is not None:
        axis.homeward = -1 if table["home"] < (low + high) / 2 else 1
    for key, direction_into in ("home_pin", axis.homeward), ("limit_pin", -axis.homeward or 1):
        if table[key] is not None:
            pin = Pin(table[key], Pin.IN, Pin.PULL_UP)
            axis.switches[direction_into] = _load(modules["switch"])(
                pin, table["switches"] == "normally-closed"
            )
    return axis
