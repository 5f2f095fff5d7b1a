"""The controller. It does one short step at a time and says how long it may sleep."""

from time import ticks_add, ticks_diff, ticks_ms

from sunward import const
from sunward.clocks import ClockError
from sunward.control import Fault, position
from sunward.control.faults import FAULTS

if False:
    from typing import Callable, Sequence

    from sunward.control import Job
    from sunward.control.following import Follower
    from sunward.motion.axis import Axis

_LONGEST_SLEEP_MS = const(300000)
_QUICK_TRIES = const(3)  # a fault of the mechanics is tried this often; after that, once a day


class Tracker:
    if False:
        home_axis: Callable[["Tracker", Axis, str], Job]  # set by the app when an axis has a home switch

    def __init__(
        self, axes: "list[Axis]", follower: "Follower", report: "Callable[[str, str], None]"
    ) -> None:
        """report(state, detail) hears of each change of state."""
        self.axes = axes
        self.follower = follower
        self.state = "starting"
        self.detail = ""
        self.fault = ""
        self._report = report
        self._failures = 0
        self._moving = False
        self._due = ticks_ms()
        self._job = follower.run(self)

    def step(self) -> int:
        """Do what is due. Gives the milliseconds until the next call."""
        try:
            if self._moving:
                wait = self._run_axes()
                if wait:
                    return wait
            wait = ticks_diff(self._due, ticks_ms())
            if wait <= 0:
                wait = next(self._job)
                self._due = ticks_add(ticks_ms(), wait)
            return min(wait, _LONGEST_SLEEP_MS)
        except Exception as error:
            self._fail(error)
            return 100

    def enter(self, state: str, detail: str = "", fault: str = "") -> None:
        if state != self.state or fault != self.fault:
            self.state, self.detail, self.fault = state, detail, fault
            if state == "parked":
                self._failures = 0
            self._report(state, detail)

    def pose(self) -> list[float]:
        return [axis.angle() for axis in self.axes]

    def move(self, pose: "Sequence[float | None]") -> "Job":
        """Move all axes at once. An axis whose angle is None stays."""
        for axis, angle in zip(self.axes, pose):
            if angle is not None:
                axis.aim(angle)
        return self.start()

    def start(self, slowly: bool = False) -> "Job":
        """Move each axis to its goal."""
        if any(axis.goal != axis.steps for axis in self.axes):
            position.save(self.axes)
            self._moving = True
            for axis in self.axes:
                axis.start(slowly)
            yield 0

    def find_zero(self) -> "Job":
        for number, axis in enumerate(self.axes, 1):
            if axis.doubt < 0 and not axis.homeward:
                advice = "axis%d is not set up or lost count: put it at home, then type: set zero"
                raise Fault("position-unknown", advice % number)
        for number, axis in enumerate(self.axes, 1):
            if axis.doubt < 0:
                self.enter("homing")
                yield from self.home_axis(self, axis, "axis%d" % number)

    def halt(self) -> None:
        """Stop the motors at once, and save where they stand."""
        for axis in self.axes:
            axis.halt()
        if self._moving:
            self._moving = False
            position.save(self.axes)

    def _run_axes(self) -> int:
        soonest = 0
        for axis in self.axes:
            wait = axis.run()
            if wait:
                if wait < soonest or not soonest:
                    soonest = wait
            elif axis.tripped and axis.doubt >= 0:
                axis.doubt = -1  # the count said that there was room
                raise Fault("limit", "axis%d ran into a switch" % (self.axes.index(axis) + 1))
        if not soonest:
            self.halt()
        return soonest

    def _restart(self) -> None:
        self._job = self.follower.run(self)
        self._due = ticks_ms()

    def _fail(self, error: Exception) -> None:
        try:
            self.halt()
        except Fault:
            pass  # The record from before the move still bounds the position.
        if isinstance(error, Fault):
            name, detail = error.args
        elif isinstance(error, ClockError):
            name, detail = "no-time", str(error)
        else:
            name, detail = "error", repr(error)
        self._job = self._retry(name)
        self._due = ticks_ms()
        self.enter("fault", name + ": " + detail, name)

    def _retry(self, fault: str) -> "Job":
        seconds = FAULTS[fault][1]
        if seconds > 60:
            self._failures += 1
            if self._failures > _QUICK_TRIES:
                seconds = 86400
        while not seconds:
            yield _LONGEST_SLEEP_MS
        yield 1000 * seconds
        self._restart()
        yield 0
