"""A stepper with an absolute sensor, which mends its count. Should the sensor fail, it still has the count.

A sensor that is stuck or inverted would lead it on for ever. So once it has not followed the motor, it mends
nothing until it does, and a reset does not change that.
"""

from sunward import const, storage
from sunward._errors import Fault
from sunward._modules import part
from sunward.motion.axis import Axis
from sunward.motion.feedback._absolute import set_zero, watch

if False:
    from typing import Any

    from sunward._schema import Table
    from sunward.motion import Job

_WATCH_MS = const(10000)
_SLIP_WORTH_A_NOTE = const(1)  # degrees


class SensedAxis(Axis):
    def __init__(self, table: "Table", number: int, *parts: "Any") -> None:
        super().__init__(*parts)
        self._name = "axis%d" % (number + 1)
        self.sensor = part("motion.feedback", table["feedback"]).build(table, self.drive, self._name)
        self.problem = ""
        self._doubted: str = storage.recall(self._name + "-doubted", "")  # the fault that showed it
        self._last: tuple[int, int] | None = None  # the sensor's count and the motor's, when both last moved
        self._slipped = 0.0  # degrees, since the last note

    def look(self) -> str:
        """At rest. Gives the reason if the sensor cannot tell."""
        try:
            seen: int = self.sensor.place(self)
        except ValueError as error:
            return str(error)
        least, last = self.sensor.least, self._last or (seen, self.steps)
        moved, driven = seen - last[0], self.steps - last[1]
        self._last = last
        if abs(driven) > 4 * least and moved * (1 if driven > 0 else -1) <= least:
            self._doubt("stalled" if abs(moved) <= least else "wrong-way")
            self._last = seen, self.steps
        elif moved * driven > 0 and min(abs(moved), abs(driven)) > 2 * least:
            self._doubt("")
            self._take(seen)
        elif not self._doubted and (abs(moved) > 2 * least or not driven):  # it was pushed, or has not moved
            self._take(seen)
        return "does not follow the motor" if self._doubted else ""

    def _take(self, seen: int) -> None:
        if self.doubt or abs(seen - self.steps) >= self.sensor.least:
            if self.is_known():
                self._slipped += self.drive.angle(seen) - self.angle()
            self.steps = self.goal = seen
            self.doubt = 0
        self._last = seen, self.steps

    def _doubt(self, fault: str) -> None:
        if fault != self._doubted:
            self._doubted = fault
            storage.remember(self._name + "-doubted", fault)

    def prepare(self, mover: "Any", angle: float) -> "Job":
        self.look()
        yield from ()

    def run(self) -> int:
        """It looks after each leg. A count that was mended ends the move, which is then aimed anew."""
        moving, wait = self.direction, super().run()
        if moving and not wait:
            steps, last = self.steps, self._last
            self.look()
            self.tripped = self.steps != steps or bool(self._doubted) and self._last != last
        return wait

    def explain_stop(self, mover: "Any") -> None:
        """A stow goes on by the count."""
        if self._doubted and not mover.stowing:
            words = " does not move, or its sensor is stuck"
            if self._doubted == "wrong-way":
                words = " moves the wrong way: check invert and invert_sensor"
            raise Fault(self._doubted, self._name + words).of(self)

    def set_zero(self, steps: int = 0) -> None:
        set_zero(self, steps, self._name)
        super().set_zero(steps)
        self._last = None
        self._doubt("")

    def step(self, tracker: "Any") -> int:
        """As a watcher."""
        if not tracker.moving:
            self.problem = watch(tracker, self, self._name)
            if abs(self._slipped) > _SLIP_WORTH_A_NOTE:
                tracker.note("%s had slipped by %.1f degrees" % (self._name, self._slipped))
                self._slipped = 0
        return _WATCH_MS
