"""[buttons]: up, down and select, each between its pin and ground."""

if False:
    from typing import Any

    from sunward._schema import Settings
    from sunward.interfaces.buttons._panel import Panel


def build(settings: "Settings", tracker: "Any") -> "Panel":
    from sunward.interfaces.buttons._panel import Panel

    return Panel(settings, tracker)
