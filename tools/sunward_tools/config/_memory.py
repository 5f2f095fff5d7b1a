"""What the commands say of the memory that settings need."""

from typing import Any

from sunward import _budget
from sunward_tools.errors import InputError


def require_room(settings: dict[str, Any], has_psram: bool = False, is_frozen: bool = False) -> str:
    """Gives a line that tells how well they fit. Raises InputError if they do not."""
    heap = _heap(settings, has_psram)
    if reason := _budget.refusal(settings, heap, is_frozen):
        raise InputError(reason)
    peak = _budget.expected_peak(settings, is_frozen)
    return (
        f"Memory: about {peak / 1000:.0f} KB at the peak, of the board's {heap / 1000:.0f} KB; "
        f"{_budget.MARGIN / 1000:.0f} KB of that is kept as a margin"
    )


def warnings(settings: dict[str, Any]) -> list[str]:
    """For a simulation, which has all the memory that it wants."""
    reason = _budget.refusal(settings, _heap(settings, False))
    return [f"Warning: on a real board, {reason}."] if reason else []


def _heap(settings: dict[str, Any], has_psram: bool) -> int:
    chip = settings["system"]["chip"]
    if has_psram and chip in ("rp2", "esp32-c3"):
        raise InputError(f"--psram is for an ESP32 or an ESP32-S3, and this kit's chip is {chip}")
    return _budget.HEAP_WITH_PSRAM if has_psram else _budget.HEAPS[chip]
