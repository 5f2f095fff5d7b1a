"""What can go wrong around a tracker. Each fault has a function that begins it and ends it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward_tools.virtual.hardware import Hardware


def _power_cut(rig: "Hardware", on: bool) -> None:
    (rig.cut_power if on else rig.restore_power)()


def _wind(rig: "Hardware", on: bool) -> None:
    table = rig.settings["wind"]
    if table["sensor"] == "contact":
        rig.set_contact("wind", on)
    else:
        rig.set_wind(1.5 * table["threshold"] if on else 0)


def _low_voltage(rig: "Hardware", on: bool) -> None:
    table = rig.settings["supply"]
    rig.set_volts(0.95 * table["low_volts"] if on else 1.02 * table["resume_volts"])


def _stop(rig: "Hardware", on: bool) -> None:
    rig.set_contact("stop", on)


def _clock_unplugged(rig: "Hardware", on: bool) -> None:
    rig.board.i2c_devices = {} if on else {rig.clock.address: rig.clock}


def _clock_stopped(rig: "Hardware", on: bool) -> None:
    rig.clock.set(rig.clock.seconds(), -1000000 if on else 0)


def _clock_lost(rig: "Hardware", on: bool) -> None:
    if on:
        rig.clock.lose_power()


def _wild_reading(rig: "Hardware", on: bool) -> None:
    if on:
        rig.clock.wild_readings = 1


def _stuck_bus(rig: "Hardware", on: bool) -> None:
    if on:
        rig.board.held_bits = 7


def _stuck_switch(rig: "Hardware", on: bool) -> None:
    rig.axes[0].switches_stuck = on


def _jam(rig: "Hardware", on: bool) -> None:
    rig.board.catch_up()
    rig.axes[0].shaft.jammed = on


# name: (its function, the table and the key that the settings must have for it)
FAULTS = {
    "power-cut": (_power_cut, "system", "chip"),
    "wind": (_wind, "wind", "pin"),
    "low-voltage": (_low_voltage, "supply", "pin"),
    "stop": (_stop, "stop", "pin"),
    "clock-unplugged": (_clock_unplugged, "clock", "sda_pin"),
    "clock-stopped": (_clock_stopped, "clock", "sda_pin"),
    "clock-lost": (_clock_lost, "clock", "sda_pin"),
    "wild-reading": (_wild_reading, "clock", "sda_pin"),
    "stuck-bus": (_stuck_bus, "clock", "sda_pin"),
    "stuck-switch": (_stuck_switch, "axis1", "home_pin"),
    "jam": (_jam, "axis1", "output"),
}


def inject(rig: "Hardware", name: str, after: float, seconds: float) -> None:
    """Let the fault begin `after` seconds from now, and last for `seconds`."""
    change, table, key = FAULTS[name]
    if rig.settings.get(table, {}).get(key) is None:
        raise ValueError("the fault %s needs %s.%s in the settings" % (name, table, key))
    begins = rig.board.now + int(after * 1000) * 1000
    rig.board.at(begins, lambda: change(rig, True))
    rig.board.at(begins + int(seconds * 1000) * 1000, lambda: change(rig, False))
