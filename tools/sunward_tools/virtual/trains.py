"""Evenly spaced pulses that a peripheral sends by itself while the firmware does something else."""

from sunward_tools.virtual.board import Board


class Train:
    def __init__(self, board: Board, pin: int, first: int, interval: int, count: int) -> None:
        """The rising edges come at `first`, and then every `interval` microseconds."""
        self._board, self._pin = board, pin
        self.first, self.interval, self.count = first, interval, count
        self.sent = 0
        board.trains.append(self)

    def catch_up(self) -> None:
        """Hand the motor the pulses that are due, in one go: a year has too many to take singly."""
        due = min(self.count, max(0, (self._board.now - self.first) // self.interval + 1))
        if due > self.sent and self._pin in self._board.step_inputs:
            self._board.step_inputs[self._pin](due - self.sent)
        self.sent = due
        if due == self.count:
            self._board.trains.remove(self)

    def cut(self) -> None:
        self._board.catch_up()
        if self in self._board.trains:
            self._board.trains.remove(self)
