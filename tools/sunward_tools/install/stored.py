"""The files that the host writes for the firmware to read. docs/formats.md gives their formats."""

import json
from typing import Any

from sunward.settings import axes_of


def settings_json(settings: dict[str, Any]) -> bytes:
    """One key a line, so that it can be edited on the board."""
    return json.dumps(settings, indent=1).encode()


def position_at_home(settings: dict[str, Any]) -> bytes:
    rows = [
        [0, 0, 0, 0, 0 if axis["home_pin"] is None else -1, axis.get("microsteps", 1)]
        for axis in axes_of(settings)
    ]
    return json.dumps({"version": 1, "axes": rows}).encode()
