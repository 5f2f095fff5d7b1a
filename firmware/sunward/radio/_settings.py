"""The settings of the home network."""

from sunward._schema import Entry, SettingsError
from sunward._schema.values import host_name, secret, text

if False:
    from typing import Any

    from sunward._schema import Settings


def one_word_name(value: "Any") -> str:
    name = host_name(value)
    name = name[:-6] if name.endswith(".local") else name
    if "." in name or len(name) > 32:
        raise ValueError("must be at most 32 letters, digits and hyphens, not %r" % value)
    return name


def _complete(name: str, settings: "Settings") -> None:
    wifi = settings[name]
    if not 0 < len(wifi["ssid"].encode()) <= 32:
        raise SettingsError("wifi.ssid", "must be the network's name, of 1 to 32 bytes")
    if len(wifi["password"].encode()) > 64:
        raise SettingsError("wifi.password", "is longer than the 64 characters that Wi-Fi allows")
    if settings.get("ntp", {}).get("ssid") not in (None, wifi["ssid"]):
        raise SettingsError("ntp.ssid", "and wifi.ssid differ, and the radio joins one network: keep [wifi]")


HOSTNAME = ("sunward", one_word_name)
WIFI = Entry(
    {"ssid": (..., text), "password": ("", secret), "hostname": HOSTNAME},
    _complete,
    lambda name, settings: ["interfaces.wifi"],
)
