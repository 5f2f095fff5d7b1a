"""Virtual motors. They know only what happens on their pins."""

from sunward_tools.virtual.board import NEVER, Board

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
        self.loses = 0.0  # the share of its steps that the motor loses
        self.slipped = 0  # steps, either way, by which the rotor did not do as the field did
        self.lowest = self.highest = 0  # of the load
        self._losing = 0.0

    def turn(self, steps: int) -> None:
        if steps and not self.jammed:
            self._move(steps)
            self.steps += abs(steps)
            self._board.note_step()

    def push(self, steps: int) -> None:
        """Turn it from outside, as wind or a hand does."""
        if not self.jammed:
            self._move(steps)
            self.slipped += abs(steps)

    def follow(self, asked: int, pull: int, cycle: int) -> None:
        """The field moved by `asked` steps, and is now `pull` steps from the rotor."""
        if self.jammed or self._board.sagging:
            pull = 0
        elif self.loses:
            # A rotor that falls behind is caught again by the field a whole cycle later.
            lost, self._losing = divmod(self._losing + self.loses * abs(asked), cycle)
            pull -= int(lost) * (cycle if asked > 0 else -cycle)
        if pull != asked:
            self.slipped += abs(pull - asked)
        self.turn(pull)

    def _move(self, steps: int) -> None:
        self.motor = motor = self.motor + steps
        if motor < self.load:
            self.load = motor
            if motor < self.lowest:
                self.lowest = motor
        elif motor - self._backlash > self.load:
            self.load = motor - self._backlash
            if self.load > self.highest:
                self.highest = self.load


class CoilMotor:
    """A rotor that follows the field of four coils by the shorter way."""

    def __init__(self, board: Board, shaft: Shaft, sense: int, pins: "Sequence[int]") -> None:
        self._board, self._shaft, self._sense, self._pins = board, shaft, sense, pins
        self._field = 0
        for pin in pins:
            board.listeners[pin] = self._changed

    def energised(self) -> bool:
        return any(self._board.levels.get(pin) for pin in self._pins)

    def _changed(self) -> None:
        # The rotor is too heavy to notice pins that change one after the other within microseconds.
        self._board.unsettled.append(self._follow)

    def _follow(self) -> None:
        levels, sense = self._board.levels, self._sense
        a, b, c, d = self._pins
        field = _FIELD.get((levels.get(a, 0), levels.get(b, 0), levels.get(c, 0), levels.get(d, 0)))
        if field is not None:
            pull = (field - sense * self._shaft.motor + 4) % 8 - 4
            if pull != -4:  # straight opposite there is no torque
                asked, self._field = (field - self._field + 4) % 8 - 4, field
                self._shaft.follow(sense * asked, sense * pull, 8)


class DriverMotor:
    """A step/direction driver and its motor, after the A4988's data sheet.

    Each rising edge moves the driver's phase on, enabled or not, and power-up sets it to the first.
    While it is enabled, the rotor goes to that phase by the shorter way.
    """

    def __init__(
        self,
        board: Board,
        shaft: Shaft,
        sense: int,
        step: int,
        direction: int,
        enable: "int | None",
        on: int,
        microsteps: int = 1,
    ) -> None:
        self._board, self._shaft, self._sense = board, shaft, sense
        self._step, self._direction, self._enable, self._on = step, direction, enable, on
        self._cycle = 4 * microsteps
        self._phase = self._field = 0  # the field is the phase at which the coils last had current
        self._wake_us = 0  # for so long after it is enabled, a slow driver ignores steps
        self._deaf_until = self._rose = 0
        self._shortest_pulse = NEVER  # microseconds, of those that software made
        board.listeners[step] = self._edge
        board.step_inputs[step] = self._pulses
        board.on_power_up.append(self._wake)
        if enable is not None:
            board.listeners[enable] = self._enable_changed

    def energised(self) -> bool:
        if self._enable is None:
            return self._board.supplied
        return self._board.levels.get(self._enable) == self._on

    def _wake(self) -> None:
        self._phase = 0
        self._pulses(0)

    def _edge(self) -> None:
        if self._board.levels[self._step]:
            self._rose = self._board.now
            self._pulses(1)
        elif self._rose:
            self._shortest_pulse = min(self._shortest_pulse, self._board.now - self._rose)

    def _enable_changed(self) -> None:
        board = self._board
        if self._wake_us and self.energised():
            self._deaf_until = board.now + self._wake_us
            board.at(self._deaf_until - 1, board.catch_up)  # or early pulses would be handed over late
        self._pulses(0)

    def _pulses(self, count: int) -> None:
        if self._board.now < self._deaf_until:
            count = 0
        steps = count if self._board.levels.get(self._direction) else -count
        phase, cycle, sense = self._phase, self._cycle, self._sense
        self._phase = (phase + steps) % cycle
        if self.energised():
            half = cycle // 2
            asked = (phase - self._field + half) % cycle - half + steps
            pull = (phase - sense * self._shaft.motor + half) % cycle - half + steps
            self._field = self._phase
            self._shaft.follow(sense * asked, sense * pull, cycle)
