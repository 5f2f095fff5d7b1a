"""Pulses from a DC motor's shaft: one line from a reed switch, or two in quadrature."""

from functools import partial
from math import floor
from random import Random
from typing import Any

from sunward_tools.virtual._dc_motor import DcMotor
from sunward_tools.virtual.board import Board
from sunward_tools.virtual.motors import Shaft

_BOUNCE = 300, 900  # between these microseconds after an edge, a reed is back as it was
_SPIKE_MICROSECONDS = 100, 6000  # most are longer than any bounce
_SPIKES_A_SECOND = 30
_OFFSET = 0.37  # of the way from one edge to the next, at the start


class Encoder:
    def __init__(
        self, board: Board, motor: DcMotor, shaft: Shaft, table: dict[str, Any], steps_a_pulse: float
    ) -> None:
        self._board, self._motor, self._shaft = board, motor, shaft
        self._pins = [table[key] for key in ("pulse_pin", "pulse_b_pin") if key in table]
        if table.get("invert_sensor"):
            self._pins.reverse()
        self._levels = dict.fromkeys(self._pins, 0)
        self._steps_an_edge = steps_a_pulse / (2 * len(self._pins))
        self._edge = 0
        self._missed = 0.0  # steps that gave no pulses
        self.unseen = 0  # steps, either way, while it gave none at all
        self._random = Random(self._pins[0])
        self.dead = self.stuck = self.noisy = False
        self._bounces = len(self._pins) == 1 and table["debounce_ms"] >= 1  # else it is a Hall sensor
        if len(self._pins) == 1:
            motor.tick = min(motor.tick, int(1e6 * self._steps_an_edge / motor.rated_speed / 4))
        motor.on_move = self._moved
        for pin in self._pins:
            board.inputs[pin] = partial(self._levels.__getitem__, pin)

    def _moved(self, before: float, after: float) -> None:
        board, way = self._board, after - before
        missed = way * (1 if self.dead or self.stuck else self._shaft.loses)
        self._missed += missed
        steps = round(abs(missed) + 0.4)
        self._shaft.slipped += steps
        self.unseen += steps if self.dead or self.stuck else 0
        edge = floor((after - self._missed) / self._steps_an_edge + _OFFSET)
        while self._edge != edge:
            passed = self._edge if edge > self._edge else self._edge - 1
            self._edge += 1 if edge > self._edge else -1
            pin = self._pins[passed % len(self._pins)]
            self._flip(pin)
            if self._bounces:
                self._glitch(pin, *_BOUNCE)
        # The noise is the motor's own.
        if self.noisy and self._motor.energised():
            if self._random.random() < _SPIKES_A_SECOND * self._motor.tick / 1e6 and board.running:
                self._shaft.slipped += round(2 * self._steps_an_edge)
                self._glitch(
                    self._random.choice(self._pins), 1000, 1000 + self._random.randint(*_SPIKE_MICROSECONDS)
                )

    def _glitch(self, pin: int, *delays: int) -> None:
        for delay in delays:
            self._board.at(self._board.now + delay, lambda: self._flip(pin))

    def _flip(self, pin: int) -> None:
        self._levels[pin] ^= 1
        if pin in self._board.interrupts:
            self._board.interrupts[pin]()
