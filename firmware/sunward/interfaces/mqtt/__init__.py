"""[mqtt]: status, events and commands by way of a broker. docs/mqtt.md says why umqtt is not used."""

if False:
    from typing import Any

    from sunward._schema import Settings
    from sunward.interfaces.mqtt._client import Client


def build(settings: "Settings", tracker: "Any") -> "Client":
    from sunward.interfaces.mqtt._client import Client

    return Client(settings, tracker, tracker.remote_wind)
