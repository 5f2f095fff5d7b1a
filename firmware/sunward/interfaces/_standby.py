"""The ways to reach a board whose tracker cannot be built."""

import os

from sunward._modules import part

if False:
    from typing import Any

    from sunward._schema import Settings


def attend(tracker: "Any", settings: "Settings") -> None:
    """`settings` is empty if there are none that can be used."""
    for name in "display", "web", "wifi":
        try:
            if name in settings:
                tracker.watchers.append(part("interfaces", name).build(settings, tracker))
            elif name == "web" and not settings and "settings.json" not in os.listdir():
                tracker.watchers.append(part("interfaces.web", "_setup").first_start(tracker))
        except (ImportError, OSError, ValueError, LookupError, MemoryError):
            pass  # the LED and the console still say what is wrong
