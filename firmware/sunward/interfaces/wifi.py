"""[wifi]: names the home network, and stays on it if the page or MQTT needs that."""

from sunward import radio

if False:
    from typing import Any

    from sunward._schema import Settings


class _ForNtpAlone:
    """NTP switches the radio on for a minute a day."""

    def step(self, tracker: object) -> int:
        return 300000

    def close(self, tracker: object) -> None:
        """NTP switches it off, too."""


def build(settings: "Settings", tracker: "Any") -> "Any":
    wifi = settings["wifi"]
    radio.login = wifi["ssid"], wifi["password"]
    radio.country = wifi.get("country")  # settings that an older release checked have none
    if "web" not in settings and "mqtt" not in settings:
        return _ForNtpAlone()
    from sunward.radio.station import Station

    radio.station = Station(wifi["hostname"])
    tracker.listeners += 1
    return radio.station
