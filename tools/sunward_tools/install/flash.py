"""Installs or updates the firmware and its settings."""

import hashlib
from typing import Any

from tqdm import tqdm

from sunward_tools.install.bundle import compiled_firmware
from sunward_tools.install.connection import Connection
from sunward_tools.install.stored import position_at_home, settings_files
from sunward_tools.resources import MAIN_PY

# In the order of their numbers in sys.implementation._mpy (py/persistentcode.h).
_ARCHITECTURES = "- x86 x64 armv6 armv6m armv7m armv7em armv7emsp armv7emdp xtensa xtensawin rv32imc".split()


def architecture(board: Connection) -> str | None:
    number = board.value("sys.implementation._mpy") >> 10 & 0x0F
    return _ARCHITECTURES[number] if 0 < number < len(_ARCHITECTURES) else None


def install(board: Connection, settings: dict[str, Any]) -> bool:
    """Copy what the board lacks. True if this was its first installation."""
    modules = compiled_firmware(settings, architecture(board))
    present = board.digests("sunward")
    first = not present and board.read("position.json") is None
    if first:
        board.write("position.json", position_at_home(settings))
    changed = [
        path for path, data in modules.items() if present.get(path) != hashlib.sha256(data).hexdigest()
    ]
    for path in tqdm(changed, "Copying", unit="file", disable=None, leave=False):
        board.write(path, modules[path])
    for path in present.keys() - modules.keys():
        board.remove(path)
    for path, data in settings_files(settings).items():
        board.write(path, data)
    board.write("main.py", MAIN_PY.read_bytes())
    return first
