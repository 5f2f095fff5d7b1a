"""Puts files on an emulated Pico, paused or not, much faster than mpremote can."""

from collections.abc import Mapping
from typing import Any

from sunward_dev.emulator import EmulatedPico
from sunward_tools.install._pack import PACK, packed_firmware
from sunward_tools.install._transfer import commands_to_write
from sunward_tools.install.stored import position_at_home, settings_files
from sunward_tools.resources import MAIN_PY


def put_files(pico: EmulatedPico, files: Mapping[str, bytes]) -> None:
    folders = sorted({path[:at] for path in files for at, letter in enumerate(path) if letter == "/"})
    pico.run("import os\n" + "".join(f"os.mkdir({folder!r})\n" for folder in folders))
    for path, data in files.items():
        for command in commands_to_write(path, data):
            pico.run(command)


def tracker_files(
    settings: dict[str, Any], frozen: bool = False, architecture: str | None = "armv6m"
) -> dict[str, bytes]:
    """What a first sunward flash leaves on a Pico."""
    files = settings_files(settings) | {"position.json": position_at_home(settings)}
    if frozen:
        return {path: data for path, data in files.items() if path != "checked.json"}
    return files | {PACK: packed_firmware(settings, architecture), "main.py": MAIN_PY.read_bytes()}
