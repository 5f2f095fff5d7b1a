"""`make files`: the firmware as a UF2 of the file system alone, and as one file to copy by hand."""

from pathlib import Path
from typing import NamedTuple

from littlefs import LittleFS

from sunward_dev.runtimes import uf2
from sunward_tools.install._pack import PACK, packed_firmware
from sunward_tools.resources import MAIN_PY
from sunward_tools.virtual.littlefs_flash import _PICO

_KB = 1024


class Layout(NamedTuple):
    """The file system is at the end of the flash. Each board's mpconfigboard.h has its size."""

    flash: int
    size: int
    architecture: str
    family: int


LAYOUTS = {
    "pico-w": Layout(2048 * _KB, 848 * _KB, "armv6m", 0xE48BFF56),
    "pico-2-w": Layout(4096 * _KB, 2560 * _KB, "armv7emsp", 0xE48BFF57),  # the family of absolute addresses
}


def file_system(layout: Layout, files: dict[str, bytes] | None = None) -> LittleFS:
    """With these files, or else the firmware."""
    files = files or {PACK: packed_firmware({}, layout.architecture), "main.py": MAIN_PY.read_bytes()}
    system = LittleFS(**_PICO | {"block_count": layout.size // _PICO["block_size"]})
    for path, data in files.items():
        system.makedirs("/" + path.rpartition("/")[0], exist_ok=True)
        with system.open(path, "wb") as file:
            file.write(data)
    return system


def as_uf2(layout: Layout, files: dict[str, bytes] | None = None) -> bytes:
    contents = bytes(file_system(layout, files).context.buffer)
    return uf2.encode(contents, layout.flash - layout.size, layout.family)


def pack_for_any_board() -> bytes:
    """It is all bytecode, so its SPA is slower than in a pack for one processor."""
    return packed_firmware({}, None)


if __name__ == "__main__":
    Path("build").mkdir(exist_ok=True)
    for name, layout in LAYOUTS.items():
        target = Path("build", f"sunward-{name}-files.uf2")
        target.write_bytes(as_uf2(layout))
        print(f"Wrote {target}")
    print("Copy MicroPython to the BOOTSEL drive, then this. It replaces every file on the board.")
    Path("build", PACK).write_bytes(pack_for_any_board())
    print(f"Wrote {Path('build', PACK)}. Copy it and firmware/main.py to any board, for example with Thonny.")
