"""Wi-Fi. The page, MQTT and NTP share one radio, and what is noted here keeps each from spoiling it."""

if False:
    from typing import Any

login = "", ""  # from [wifi]
station: "Any" = None  # it keeps the home network joined, if some part needs that all the time
has_access_point = False


def interface(is_access_point: bool) -> "Any":
    try:
        import network
    except ImportError:
        raise ValueError("this board has no Wi-Fi")
    return network.WLAN(network.AP_IF if is_access_point else network.STA_IF)


def set_hostname(name: str) -> None:
    import network

    network.hostname(name)
