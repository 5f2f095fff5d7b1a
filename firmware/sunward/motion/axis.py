"""One axis: where it is, in whole steps, and moves that never block."""

from sunward import const

if False:
    from typing import Any, Callable

    from sunward.motion import Drive, Job, Output
    from sunward.motion.ramp import Ramp
    from sunward.motion.switch import Switch

_UNKNOWN = const(-1)  # as the doubt, in the saved position too


class Axis:
    max_doubt: float = 2  # degrees; with more, the count serves only to stow
    health: "Any" = None  # the supervisor's record of its last fault
    round_goal: "Callable[[Axis], None] | None" = None  # for a motor that rests better on some steps
    # Only an axis with switches changes these.
    max_slip: float = 15  # degrees that a search may go past where the count puts the home switch
    checked = False  # against its home switch, lately
    search_from: "int | None" = None  # the count at which the searches since the last touch began
    search_whole_range = False  # because a person has asked for it
    tripped_way = 0
    if False:  # only an axis with a sensor has these
        target: int  # the count at the end of the whole move; it takes the place where it stopped for that
        prepare: Callable[[Any, float], Job]  # before a move to this angle
        explain_stop: Callable[[Any], None]  # raises a fault, unless the move can go on
        find_zero: Callable[[Any], Job]
        forgive: Callable[[], None]  # a person has asked for a new try

    def __init__(
        self,
        output: "Output",
        drive: "Drive",
        ramp: "Ramp",
        limits: tuple[float, float],
        scale: int = 1,
        backlash: int = 0,
        hold: bool = False,
    ) -> None:
        """`scale` is the microsteps of a step, negative for an inverted motor. `backlash` is in steps."""
        self.output = output
        self.drive = drive
        self.ramp = ramp
        self.limits = limits
        self.scale = scale
        self.backlash = backlash
        self.holds_torque = hold
        self.steps = 0  # the motor's count when it last came to rest
        self.goal = 0  # its count at the end of the present move
        self.slack = 0  # how far the motor is ahead of the axis, from 0 to backlash
        self.doubt = _UNKNOWN  # the most steps by which the count can be wrong
        self.direction = 0  # of the present move; 0 at rest
        self.switches: dict[int, Switch] = {}  # by the direction that runs into them
        self.homeward = 0  # the direction of the home switch; 0 without one
        self.tripped = False  # a switch ended the last move

    def is_known(self) -> bool:
        return self.doubt > _UNKNOWN

    def is_trusted(self) -> bool:
        """Known well enough to track."""
        return self.is_known() and self.spare_doubt() >= 0

    def spare_doubt(self) -> float:
        """The degrees by which the doubt may still grow."""
        angle = self.drive.angle
        return self.max_doubt - abs(angle(self.steps + max(0, self.doubt)) - angle(self.steps))

    def steps_in(self, degrees: float) -> int:
        """Where a step counts for the most, which on a linkage is at a limit."""
        (low, high), steps = self.limits, self.drive.steps
        return min(abs(steps(low + degrees) - steps(low)), abs(steps(high) - steps(high - degrees)))

    def forget(self) -> None:
        """Declare that the count says nothing of where the axis is."""
        self.doubt = _UNKNOWN

    def angle(self) -> float:
        made = self.direction * self.output.made
        return self.drive.angle(self.steps + made - self._slack_after(made))

    def aim(self, angle: float) -> None:
        """Set the goal to the step nearest to this angle, within the limits."""
        low, high = self.limits
        drive = self.drive
        wanted = drive.steps(min(high, max(low, angle)))
        # The nearest step to a limit may lie beyond it.
        if not low - 0.0001 <= drive.angle(wanted) <= high + 0.0001:
            wanted += 1 if drive.steps((low + high) / 2) > wanted else -1
        way = wanted - (self.steps - self.slack)
        self.goal = wanted + self.backlash if way > 0 else wanted if way else self.steps

    def start(self, slowly: bool = False, more: bool = False) -> None:
        """Start toward the goal. Call run() until it gives 0. With `more` to come, the motor stays on."""
        self._more = more
        self.tripped = False
        way = self.goal - self.steps
        if way:
            direction = 1 if way > 0 else -1
            self.ramp.begin(abs(way), slowly)
            self.output.begin(direction if self.scale > 0 else -direction, self.ramp)
            self.direction = direction

    def run(self) -> int:
        """Do what is due. Gives the milliseconds until the next call, or 0 at rest."""
        if not self.direction:
            return 0
        switch = self.switches.get(self.direction)
        if switch and switch.pressed() and not switch.ignored:
            self.tripped, self.tripped_way = True, self.direction
            self.halt()
            return 0
        wait = self.output.run()
        if not wait:
            self.halt(self._more)
        return min(wait, 2) if switch else wait

    def halt(self, stay_on: bool = False) -> None:
        """Stop at once, with the count exact. From a high speed, ramp.brake() is kinder to the motor."""
        if self.direction:
            self.output.halt()
            made = self.direction * self.output.made
            self.steps, self.slack, self.direction = self.steps + made, self._slack_after(made), 0
        self.goal = self.steps
        if not (self.holds_torque or stay_on):
            self.output.release()

    def set_zero(self, steps: int = 0) -> None:
        """Declare that the axis stands at its home angle, or so many steps from it."""
        self.steps = self.goal = steps + self.slack
        self.doubt = 0

    def _slack_after(self, made: int) -> int:
        return min(self.backlash, max(0, self.slack + made))
