"""The files of a kit's folder that follow from its kit.toml."""

import json
from typing import Any

from sunward.parts import axes_of, steps_per_turn
from sunward.settings import OPTIONAL, VERSION
from sunward_dev.drawings.wiring import draw_wiring, pin_name
from sunward_tools import config
from sunward_tools.config.kits import guides, load_kit

_PAGE = """\
<!-- `make drawings` writes this from kit.toml and ../common. -->
# {board} with {motors}

In `tracker.toml`: `board = "{name}"`. {step} The
[build guide](../../docs/build-guide.md) goes from these parts to first tracking.
Nothing has been tried on a physical board.

## Parts

{parts}
- A DS3231 clock module, with its coin cell
- Jumper wires{light}

## Mount

{mount} That is [an estimate](../../docs/build-guide.md#build-it).

## Wiring

![Wiring diagram](wiring.svg)
{optional}
## Power

{power}

Run the clock module from 3V3. At 5 V its pull-ups would overdrive the board's pins, and many modules would
try to charge their coin cell.
"""
_LIGHT = "\n- If it is to [align itself](../../docs/light.md): four GL5528 photoresistors, and black card"
_USES = {
    ("wind", "pin"): "anemometer or wind contact, to GND",
    ("stop", "pin"): "stop contact, to GND",
    ("supply", "pin"): "the supply, through a divider",
    ("buttons", "up_pin"): "the up button, to GND",
    ("buttons", "down_pin"): "the down button, to GND",
    ("buttons", "select_pin"): "the select button, to GND",
    ("gps", "rx_pin"): "the GPS module's TX",
    ("gps", "tx_pin"): "the GPS module's RX",
}


def _step(axis: dict[str, Any]) -> str:
    steps, turns = steps_per_turn(axis)
    if axis["drive"] == "linkage":
        return f"One count is {axis['screw_lead'] * turns / steps:.2f} mm of stroke."
    return f"One step is {360 * turns / steps:.4f}°."


def kit_files(name: str) -> dict[str, bytes]:
    kit, (board, motors) = load_kit(name), guides(name)
    settings = config.resolve(
        {"board": name, "site": config.GOLDEN} | ({"light": {}} if "light" in kit else {})
    )
    rows = [
        f"| `[{table}]` | {pin_name(settings, kit[table][key])} | {use} |\n"
        for (table, key), use in _USES.items()
        if table in kit
    ]
    heading = (
        "\nThese pins are used only if `tracker.toml` has the table:\n\n| table | pin | to |\n|---|---|---|\n"
    )
    page = _PAGE.format(
        name=name,
        board=board["title"],
        motors=motors["title"],
        step=_step(axes_of(settings)[0]),
        parts="\n".join(f"- {part}" for part in board["parts"] + motors["parts"]),
        optional=heading + "".join(rows) if rows else "",
        light=_LIGHT if "light" in kit else "",
        mount=motors["mount"],
        power=f"{board['power']}\n\n{motors['power']}",
    )
    # For copying to a board by hand. The site is left open, so that nobody tracks another place's sun.
    by_hand = {"version": VERSION, "board": name, "site": {"latitude": None, "longitude": None}}
    by_hand |= {table: values for table, values in kit.items() if table not in OPTIONAL}
    return {
        "README.md": page.encode(),
        "wiring.svg": draw_wiring(settings, board["title"]),
        "settings.json": json.dumps(by_hand, indent=2).encode() + b"\n",
    }
