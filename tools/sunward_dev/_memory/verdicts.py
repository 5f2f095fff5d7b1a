"""The two questions that a life on the model answers: does it fit, and what is its peak?"""

from typing import Any

from sunward_dev._memory.chip import Heap
from sunward_dev._memory.life import live

# Measured on MicroPython 1.25's own images, or for the S3 and C3 read in its source.
_AREAS = {"esp32": (56000, 56000), "esp32-s3": (64000, 64000), "esp32-c3": (64000, 64000), "rp2": (191000, 0)}
_MARGIN, _MARGIN_OF_A_PICO = 8000, 20000
# An ESP32 lets Python use 15,360 bytes. A call takes 272 here, and 327 there (MicroPython's issue 4840).
# That leaves 12,700, of which a tenth is held back. A Pico's stack is measured in its emulator.
_STACK = 11500
_AMPLE = Heap(300000, count_every=4000)


def trouble_with(settings: dict[str, Any], less: int = 0) -> str:
    """Nothing, if its whole life fits the chip's heap, less the margin and so many more bytes."""
    first, second = _AREAS[settings["system"]["chip"]]
    heap = (
        Heap(first, second - _MARGIN - less, stack=_STACK)
        if second
        else Heap(first - _MARGIN_OF_A_PICO - less)
    )
    outcome = live(settings, heap)
    if outcome.failures:
        return f"the heap or the stack ran out in the chapter '{list(outcome.peaks)[-1]}'"
    return outcome.trouble


def peak_of(settings: dict[str, Any], is_frozen: bool = False) -> tuple[int, str]:
    """The most bytes that were in use, and the chapter of its life in which they were."""
    outcome = live(settings, _AMPLE._replace(is_frozen=is_frozen))
    if outcome.trouble:
        raise RuntimeError(outcome.trouble)
    return outcome.peak, max(outcome.peaks, key=lambda chapter: outcome.peaks[chapter])
