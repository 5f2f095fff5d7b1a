"""Skips the middle of a busy wait, as for the end of an RMT burst. It would be most of what a move costs."""

from typing import Any

from sunward_tools.virtual.board import Board

_SHORT_US = 20
_SURE_AFTER = 24  # short sleeps in a row; freeing an I2C bus takes fewer
_FARTHEST_US = 5000
_OVERDUE_US = 1000  # so soon after a deadline, the wait may be for what was due then


def skip_spins(board: Board, time: Any) -> None:
    """A loop of short sleeps wakes when it would have, but only once more before its next deadline.

    The deadlines are what the firmware has worked out with ticks_add from the microsecond ticks.
    """
    sleep_us, ticks_add, ticks_us = time.sleep_us, time.ticks_add, time.ticks_us
    deadlines: list[int] = []
    in_a_row = woke = 0

    def noting(ticks: int, delta: int) -> int:
        if ticks == ticks_us():
            deadlines[:] = [due for due in deadlines if due > board.now - _OVERDUE_US] + [board.now + delta]
        return int(ticks_add(ticks, delta))

    def skipping(microseconds: int) -> None:
        nonlocal in_a_row, woke
        began = board.now
        in_a_row = in_a_row + 1 if began == woke and microseconds <= _SHORT_US else 0
        sleep_us(microseconds)
        lap = board.now - began
        if lap and in_a_row >= _SURE_AFTER:
            in_a_row = 0
            left = min((due for due in deadlines if due > began - _OVERDUE_US), default=0) - board.now
            if lap < left <= _FARTHEST_US:
                board.sleep((left - 1) // lap * lap)
        woke = board.now

    time.ticks_add, time.sleep_us = noting, skipping
