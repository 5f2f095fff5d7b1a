"""A stand-in for esp32.RMT, after ports/esp32/esp32_rmt.c before MicroPython 1.27 and from it on."""

from collections.abc import Sequence
from typing import Any

from sunward_tools.virtual.board import Board
from sunward_tools.virtual.modules import Namespace
from sunward_tools.virtual.trains import Train

_SENDING_CHANNELS = {"esp32": 8, "esp32-s3": 4, "esp32-c3": 2}
_APB_MHZ = 80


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
            self._ends = 0

        def wait_done(self, *, timeout: int = 0) -> bool:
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
            if board.running:
                Train(board, self._pin, board.now, high + low, count)

    return Namespace(RMT=RMT)
