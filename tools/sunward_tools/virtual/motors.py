"""Virtual motors. They know only what happens on their pins."""

from sunward_tools.virtual.board import Board

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

# Where the field points, in eighths of an electrical turn, for each set of energised coils.
_FIELD = {
    (1, 0, 0, 0): 0,
    (1, 1, 0, 0): 1,
    (0, 1, 0, 0): 2,
    (0, 1, 1, 0): 3,
    (0, 0, 1, 0): 4,
    (0, 0, 1, 1): 5,
    (0, 0, 0, 1): 6,
    (1, 0, 0, 1): 7,
}


class Shaft:
    """A motor's shaft and the load that it drags through some slack, both in steps."""

    def __init__(self, board: Board, backlash: int = 0) -> None:
        self._board = board
        self._backlash = backlash
        self.motor = 0
        self.load = 0
        self.steps = 0  # made in all, either way
        self.jammed = False

    def turn(self, steps: int) -> None:
        if steps and not self.jammed:
            self.motor += steps
            self.load = min(self.motor, max(self.motor - self._backlash, self.load))
            self.steps += abs(steps)
            self._board.note_step()


class CoilMotor:
    """A rotor that follows the field of four coils by the shorter way."""

    def __init__(self, board: Board, shaft: Shaft, sense: int, pins: "Sequence[int]") -> None:
        self._board, self._shaft, self._sense, self._pins = board, shaft, sense, pins
        for pin in pins:
            board.listeners[pin] = self._changed

    def energised(self) -> bool:
        return any(self._board.levels.get(pin) for pin in self._pins)

    def _changed(self) -> None:
        # The rotor is too heavy to notice pins that change one after the other within microseconds.
        self._board.unsettled.append(self._follow)

    def _follow(self) -> None:
        levels = self._board.levels
        field = _FIELD.get(tuple([levels.get(pin, 0) for pin in self._pins]))  # type: ignore[arg-type]
        if field is not None:
            pull = (field - self._sense * self._shaft.motor + 4) % 8 - 4
            if pull != -4:  # straight opposite there is no torque
                self._shaft.turn(self._sense * pull)


class DriverMotor:
    """A step/direction driver and its motor: a step at each rising edge while it is enabled."""

    def __init__(
        self, board: Board, shaft: Shaft, sense: int, step: int, direction: int, enable: "int | None", on: int
    ) -> None:
        self._board, self._shaft, self._sense = board, shaft, sense
        self._step, self._direction, self._enable, self._on = step, direction, enable, on
        board.listeners[step] = self._edge
        board.step_inputs[step] = self._pulses

    def energised(self) -> bool:
        return self._enable is None or self._board.levels.get(self._enable) == self._on

    def _edge(self) -> None:
        if self._board.levels[self._step]:
            self._pulses(1)

    def _pulses(self, count: int) -> None:
        if self.energised():
            self._shaft.turn(self._sense * (count if self._board.levels.get(self._direction) else -count))
