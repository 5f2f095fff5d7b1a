"""What each chip's pins can do, from the data sheets and MicroPython's ports."""

from sunward._schema import SettingsError

if False:
    from typing import Any

    from sunward.settings import Settings

# chip: (highest pin, absent, wired to flash, taken by the console, input only, analogue, strapping)
# A Pico keeps 23 to 25 and 29 for itself. An ESP32's second converter is left out: Wi-Fi blocks it.
CHIPS: "dict[str, Any]" = {
    "rp2": (28, (23, 24, 25), (), (), (), (26, 27, 28), ()),
    "esp32": (
        39,
        (20, 24, 28, 29, 30, 31),
        range(6, 12),
        (1, 3),
        range(34, 40),
        range(32, 40),
        (0, 2, 5, 12, 15),
    ),
    "esp32-s3": (48, range(22, 26), range(26, 33), (19, 20, 43, 44), (), range(1, 11), (0, 3, 45, 46)),
    "esp32-c3": (21, (), range(11, 18), (18, 19, 20, 21), (), range(5), (2, 8, 9)),
}


def used(settings: "Settings") -> "list[tuple[str, Any]]":
    """Each pin with its dotted key."""
    found = []
    for name in sorted(settings):
        for key in sorted(settings[name]) if isinstance(settings[name], dict) else ():
            value = settings[name][key]
            if value is not None and key.split("_")[-1] in ("pin", "pins"):
                found += [(name + "." + key, pin) for pin in (value if isinstance(value, list) else [value])]
    return found


def check(settings: "Settings") -> None:
    chip = settings["system"]["chip"]
    owners: dict[int, str] = {}
    for key, pin in used(settings):
        reason = "which %s uses too" % owners[pin] if pin in owners else _unfit(settings, chip, key, pin)
        if reason:
            raise SettingsError(key, "is pin %s, %s" % (pin, reason))
        owners[pin] = key
    uarts = (0, 1) if chip == "rp2" else (1,) if chip == "esp32-c3" else (1, 2)
    if "gps" in settings and settings["gps"]["uart"] not in uarts:
        raise SettingsError("gps.uart", "must be " + " or ".join(map(str, uarts)) + " on this chip")
    if chip == "esp32-c3" and settings["clock"].get("i2c"):
        raise SettingsError("clock.i2c", "must be 0: this chip has one I2C bus")


def _unfit(settings: "Settings", chip: str, key: str, pin: "Any") -> str:
    highest, absent, flash, console, input_only, analogue, _ = CHIPS[chip]
    if key == "system.led_pin" and chip == "rp2" and pin in ("LED", 25):
        return ""
    if pin == "LED" or pin > highest or pin in absent:
        return "which this board does not have"
    if pin in flash:
        return "which is wired to the flash"
    if pin in console:
        return "which the console needs"
    if key == "supply.pin":
        return (
            ""
            if pin in analogue
            else "which cannot measure a voltage: use %d to %d" % (analogue[0], analogue[-1])
        )
    if pin in input_only and key != "gps.rx_pin":
        return "which is input-only, and has no pull-up for a switch"
    if chip == "rp2":
        if key.startswith("clock") and pin % 4 != 2 * settings["clock"]["i2c"] + (key == "clock.scl_pin"):
            return "which is not %s of I2C bus %d" % (key[6:9].upper(), settings["clock"]["i2c"])
        uart = settings.get("gps", {}).get("uart")
        if key.startswith("gps") and (pin % 4 != (key == "gps.rx_pin") or (pin + 4) // 8 % 2 != uart):
            return "which is not %s of UART %d" % (key[4:6].upper(), uart)
    return ""
