"""The one place that builds the parts that the settings name, and joins them."""

import gc
import json
import sys
from binascii import crc32

import machine
from machine import Pin

from sunward import const
from sunward.control import load, stored, unload
from sunward.parts import axes_of, geometry_of, parts, steps_per_turn

if False:
    from typing import Any, Callable

    from sunward.control.loop import Loop
    from sunward.control.timekeeper import Timekeeper
    from sunward.control.tracker import Tracker
    from sunward.motion.axis import Axis
    from sunward.settings import Settings, Table

SETTINGS_PATH = "settings.json"
_SAG_SECONDS = const(2)  # a motor that starts pulls the supply down for less than this
_STOP_LINGER_SECONDS = const(1)
_COLLECT_AFTER_BYTES = const(8192)


def start() -> "Loop":
    """The loop, ready to run. If the tracker cannot be built, the loop says why."""
    system: Table = {"led_pin": "LED" if sys.platform == "rp2" else 2}
    # Garbage left between the modules would cut the free memory into pieces too small to use.
    gc.threshold(_COLLECT_AFTER_BYTES)
    try:
        try:
            settings = load_settings()
            system = settings["system"]
            tracker = build(settings)
        except KeyError:  # they were checked by an older release, which knew fewer keys
            settings = load_settings(recheck=True)
            system = settings["system"]
            tracker = build(settings)
    except Exception as error:
        reason = str(error) if isinstance(error, (ValueError, ImportError)) else repr(error)
        tracker = load("control.unbuilt:Unbuilt")(reason)
    from sunward.control.console import Console
    from sunward.control.faults import Alarm
    from sunward.control.loop import Loop

    led = machine.Signal(Pin(system["led_pin"], Pin.OUT), invert=system.get("invert_led", False))
    gc.threshold(-1)
    unload("app", "parts", "control.position", "control.drift")
    return Loop(
        tracker, Console(), Alarm(led), system.get("watchdog", False), system.get("light_sleep", False)
    )


def load_settings(recheck: bool = False) -> "Settings":
    try:
        with open(SETTINGS_PATH, "rb") as file:
            text = file.read()
        # An editor on Windows may begin the file with a byte-order mark.
        settings: Settings = json.loads(text[3:] if text.startswith(b"\xef\xbb\xbf") else text)
    except OSError:
        raise ValueError(SETTINGS_PATH + " is missing: run sunward flash, or copy a kit's")
    except (ValueError, RuntimeError):
        raise ValueError(SETTINGS_PATH + " is not valid JSON: check its commas and quotes, or flash again")
    # What sunward flash has checked is not checked again, because the schema's names never leave the heap.
    if recheck or stored.load("checked").get("crc32") != crc32(text):
        settings = load("settings").check(settings)
        unload("settings", "_schema")
        gc.collect()
    return settings


def build(settings: "Settings") -> "Tracker":
    from sunward.control import drift, position
    from sunward.control.following import Follower
    from sunward.control.timekeeper import Timekeeper
    from sunward.control.tracker import PRIORITY, Tracker
    from sunward.sun import Site

    modules, tables, tracking = parts(settings), axes_of(settings), settings["tracking"]
    axes = build_axes(settings)
    position.restore(axes, tracking["max_doubt"])

    chip, free_bus = build_clock(settings)
    clock = Timekeeper(chip, int(3600 * settings["clock"]["holdover_hours"]), free_bus)
    drift.restore(clock)
    clock.step(None)
    clock.note(
        "start after a reset or the watchdog" if machine.reset_cause() == machine.WDT_RESET else "start"
    )

    site = dict(settings["site"])
    if settings.get("gps", {}).get("site"):
        site.update({key: value for key, value in stored.load("site").items() if key in site})
    follower = Follower(
        clock,
        load(modules["sun"]).position,
        None if site["latitude"] is None else Site(**site),
        build_mount(settings),
        tracking["tolerance"],
        tracking["min_elevation"],
        [table["park"] for table in tables],
    )
    tracker = Tracker(axes, follower, {key: [table[key] for table in tables] for key in PRIORITY[-3:]})
    if "homing" in modules:
        tracker.home_axis = load(modules["homing"])
    tracker.holds = [hold for hold in PRIORITY[-3:] if hold == stored.load("hold").get("hold")]
    tracker.watchers += _guards(settings, tracker) + _sources(settings, clock, site)
    return tracker


def build_clock(settings: "Settings") -> "tuple[Any, Callable[[], Any] | None]":
    """The clock, and a function that frees its bus if it has one."""
    modules, table = parts(settings), settings["clock"]
    if "bus" not in modules:
        return load(modules["clock"])(machine.RTC()), None
    bus = load(modules["bus"])(table["i2c"], table["scl_pin"], table["sda_pin"])
    return load(modules["clock"])(bus.open()), bus.open


def _sources(settings: "Settings", clock: "Timekeeper", site: "Table") -> "list[Any]":
    modules, found = parts(settings), []
    if "gps" in settings:
        table = settings["gps"]
        tx, rx = Pin(table["tx_pin"]), Pin(table["rx_pin"])
        gps = load(modules["gps"])(machine.UART(table["uart"], table["baudrate"], tx=tx, rx=rx, rxbuf=1024))
        found.append(load(modules["sync"])(gps, clock, site if table["site"] else None))
    if "ntp" in settings:
        try:
            import network
        except ImportError:
            raise ValueError("ntp needs Wi-Fi, which this board does not have")
        ntp = load(modules["ntp"])(network.WLAN(network.STA_IF), **settings["ntp"])
        found.append(load(modules["sync"])(ntp, clock))
    return found


def _guards(settings: "Settings", tracker: "Tracker") -> "list[Any]":
    modules, inputs = parts(settings), []
    if "stop" in settings:
        inputs.append(("stop", _contact(settings["stop"]), 0, _STOP_LINGER_SECONDS))
    if "wind" in settings:
        table = settings["wind"]
        if "anemometer" in modules:
            pin = Pin(table["pin"], Pin.IN, Pin.PULL_UP)
            cups = load(modules["anemometer"])(
                pin, table["speed_per_hertz"], table["threshold"], table["gust_seconds"]
            )
            inputs.append(("wind", cups.too_strong, 0, 60 * table["hold_minutes"]))
        else:
            inputs.append(("wind", _contact(table), table["gust_seconds"], 60 * table["hold_minutes"]))
    if "supply" in settings:
        table = settings["supply"]
        supply = load(modules["supply"])(
            tracker, table["pin"], table["divider"], table["low_volts"], table["resume_volts"]
        )
        inputs.append(("low-voltage", supply.too_low, _SAG_SECONDS, 60 * table["hold_minutes"]))
    return [load(modules["guard"])(*arguments) for arguments in inputs]


def _contact(table: "Table") -> "Any":
    """Called, it gives 1 while the contact is out of its normal state."""
    return machine.Signal(Pin(table["pin"], Pin.IN, Pin.PULL_UP), invert=table["contact"] == "normally-open")


def build_axes(settings: "Settings") -> "list[Axis]":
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
    mount = load(modules["mount"])(limits, **options)
    if alignment:
        base = {key: alignment[key] for key in ("tilt", "tilt_azimuth", "heading")}
        mount = load(modules["alignment"])(mount, zeros=zeros, **base)
    return load(modules["heliostat"])(mount, **target) if target else mount


def _axis(table: "Table", number: int, modules: dict[str, str]) -> "Axis":
    from sunward.motion.axis import Axis
    from sunward.motion.ramp import Ramp

    role = "axis%d." % (number + 1)
    microsteps = table.get("microsteps", 1)
    if table["output"] == "coils":
        output = load(modules[role + "output"])([Pin(pin, Pin.OUT, value=0) for pin in table["coil_pins"]])
    else:
        step = Pin(table["step_pin"], Pin.OUT, value=0)
        pulser = load(modules[role + "pulses"])(step, number)
        level = int(table["invert_enable"])
        enable = None if table["enable_pin"] is None else Pin(table["enable_pin"], Pin.OUT, value=1 - level)
        direction = Pin(table["direction_pin"], Pin.OUT, value=0)
        output = load(modules[role + "output"])(pulser, direction, enable, level, microsteps)

    steps, turns = steps_per_turn(table)
    if table["drive"] == "gears":
        drive = load(modules[role + "drive"])(steps, turns, table["home"])
    else:
        triangle = table["linkage_base"], table["linkage_arm"], table["linkage_opening"]
        drive = load(modules[role + "drive"])(*triangle, steps / turns / table["screw_lead"], table["home"])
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
            axis.switches[direction_into] = load(modules["switch"])(
                pin, table["switches"] == "normally-closed"
            )
    return axis
