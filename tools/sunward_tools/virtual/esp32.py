"""A stand-in for esp32.RMT, after ports/esp32/esp32_rmt.c before MicroPython 1.27 and from it on."""

from collections.abc import Sequence
from typing import Any

from sunward_tools.virtual.board import Board
from sunward_tools.virtual.modules import Namespace
from sunward_tools.virtual.trains import Train

_SENDING_CHANNELS = {"esp32": 8, "esp32-s3": 4, "esp32-c3": 2}
_SYMBOLS = {"esp32": 64, "esp32-s3": 48, "esp32-c3": 48}  # that a channel holds, with the one that ends them
_APB_MHZ = 80
_ERASE_US = 45000  # of a sector of flash, typically
_RACE_US = 20
_MALLOC_CAP_8BIT, _MALLOC_CAP_SPIRAM = 4, 1024


def esp32_module(board: Board, new_driver: bool = True) -> Namespace:
    channels = _SENDING_CHANNELS.get(board.chip, 0)

    class RMT:
        _bitstream: int | None = 1 if new_driver else channels - 1

        @staticmethod
        def bitstream_channel(*channel: int | None) -> int | None:
            if channel:
                RMT._bitstream = channel[0]
            return RMT._bitstream

        def __init__(self, id: int, *, pin: Any, clock_div: int = 8) -> None:
            if not new_driver and id == RMT._bitstream:
                raise ValueError("channel used by bitstream")
            if not 1 <= clock_div <= 255:
                raise ValueError("clock_div must be between 1 and 255")
            self._pin, self._divider = pin.id, clock_div
            self._ends = self._refilled_until = self._interval = 0
            self._miscounted = False
            board._on_flash_write.append(self._starve)

        def _starve(self) -> None:
            """No interrupt refills the channel while the flash is written, so it repeats what it holds."""
            if board.now < self._refilled_until:
                board.step_inputs[self._pin](_ERASE_US // self._interval)

        def wait_done(self, *, timeout: int = 0) -> bool:
            if self._miscounted and not timeout:
                return False
            if not new_driver:
                timeout -= timeout % 10  # it is given in the scheduler's ticks
            if timeout and board.now < self._ends:
                board.sleep(min(self._ends - board.now, 1000 * timeout))
            board.catch_up()
            return board.now >= self._ends

        def write_pulses(self, durations: Sequence[int], first_level: bool = True) -> None:
            if not durations:
                raise ValueError("No pulses")
            if board.now < self._ends and not new_driver:
                raise AssertionError("the old driver would overwrite the pulses that it is still sending")
            self.wait_done(timeout=10**6)
            if not first_level or tuple(durations) != tuple(durations[:2]) * (len(durations) // 2):
                raise NotImplementedError("the stand-in sends only even trains that start high")
            # A duration has 15 bits, and loses the rest without an error.
            high, low = ((ticks & 0x7FFF) * self._divider // _APB_MHZ for ticks in durations[:2])
            if high < 3:
                raise AssertionError("a TB6600 would miss so short a pulse")
            count = len(durations) // 2
            self._ends = board.now + count * (high + low)
            self._interval = high + low
            self._refilled_until = self._ends if count >= _SYMBOLS[board.chip] else 0
            # The new driver counts a burst after starting it, and an interrupt uncounts it, with no lock.
            # If the two meet, the count stays at one, and wait_done looks no further unless it may wait.
            self._miscounted |= new_driver and count * self._interval < _RACE_US
            if board.running:
                Train(board, self._pin, board.now, high + low, count)

    def idf_heap_info(capabilities: int) -> list[tuple[int, int, int, int]]:
        """For each region its size, its free bytes, its largest free block, and the fewest that were free."""
        if capabilities == _MALLOC_CAP_SPIRAM:
            return [(board.psram,) * 4] * bool(board.psram)
        free = board.free_for_idf
        return [(15072, 4, 0, 4), (113840, free, free, free)] if capabilities == _MALLOC_CAP_8BIT else []

    return Namespace(RMT=RMT, HEAP_DATA=_MALLOC_CAP_8BIT, idf_heap_info=idf_heap_info)
