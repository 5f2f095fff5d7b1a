"""Wi-Fi. The page, MQTT and NTP share one radio, and what is noted here keeps each from spoiling it."""

import sys

if False:
    from typing import Any

LOW_DBM = 8.5

login = "", ""  # from [wifi]
country: "str | None" = None  # from [wifi]
station: "Any" = None  # it keeps the home network joined, if some part needs that all the time
has_access_point = False
is_setting_up = False  # the set-up network has the radio to itself


def interface(is_access_point: bool) -> "Any":
    try:
        import network
    except ImportError:
        raise ValueError("this board has no Wi-Fi")
    return network.WLAN(network.AP_IF if is_access_point else network.STA_IF)


def set_hostname(name: str) -> None:
    import network

    network.hostname(name)


def limit_power(wlan: "Any", dbm: float) -> None:
    """On an ESP32-C3 alone. Many small boards with that chip cannot be heard above LOW_DBM."""
    if "c3" in sys.implementation._machine.lower():  # type: ignore[attr-defined]
        wlan.config(txpower=dbm)
