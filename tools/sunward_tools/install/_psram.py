"""The pins that a module's PSRAM takes. Driving one crashes the board, or corrupts its memory."""

from typing import Any

from sunward._schema.pins import _PSRAM, used
from sunward_tools.errors import BoardError
from sunward_tools.install.connection import Connection

_PROBES = {
    # The heaps that have MALLOC_CAP_SPIRAM. An image that was built without PSRAM cannot tell.
    "esp32": "bool(__import__('esp32').idf_heap_info(1 << 10))",
    # The eFuse PSRAM_CAP is odd for 8 and 16 MB, which are octal. A quad PSRAM needs no more pins.
    "esp32-s3": "bool(__import__('machine').mem32[0x60007054] >> 3 & 1)",
}
_IN_IMAGE_NAME = {"esp32": "SPIRAM", "esp32-s3": "Octal-SPIRAM"}


def check_image(machine: str, settings: dict[str, Any]) -> None:
    """An image that was built for PSRAM keeps these pins for it."""
    if (mark := _IN_IMAGE_NAME.get(settings["system"]["chip"])) and mark in machine:
        _refuse(_clashes(settings))


def check_module(board: Connection, settings: dict[str, Any]) -> None:
    if (clashes := _clashes(settings)) and board.value(_PROBES[settings["system"]["chip"]]):
        _refuse(clashes)


def uses_psram(board: Connection, chip: str) -> bool:
    """Whether its MicroPython can grow the heap into PSRAM."""
    return chip in _PROBES and bool(board.value(_PROBES["esp32"]))


def _clashes(settings: dict[str, Any]) -> list[str]:
    taken = _PSRAM.get(settings["system"]["chip"], ())
    return [f"{key} is pin {pin}" for key, pin in used(settings) if pin in taken]


def _refuse(clashes: list[str]) -> None:
    if clashes:
        raise BoardError(
            f"{' and '.join(clashes)}, which this board uses for its PSRAM: choose another, and rewire"
        )
