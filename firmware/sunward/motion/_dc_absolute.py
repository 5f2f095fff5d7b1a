"""A DC axis whose sensor tells its place, and so needs no homing.

Its gears lock themselves. So a reading that leaps is more likely an open wiper or a loose magnet than a move,
and is believed only once the sensor has been seen to follow the motor.
"""

from sunward import const
from sunward.motion._dc_axis import DcAxis
from sunward.motion.feedback._absolute import set_zero, watch

if False:
    from typing import Any

    from sunward.motion import Job

_WATCH_MS = const(10000)
_LEAP_DEGREES = const(3)
_LEAPS = "leaps from one angle to another"


class AbsoluteAxis(DcAxis):
    shortest_leg = 10  # the saved position matters only if the sensor dies
    _has_looked = False
    _rested: "int | None" = None  # the count at which it stopped

    def follow_sensor(self) -> str:
        if not self._has_looked:
            return self.look()
        before, self._rested = self.steps, None
        reason = super().follow_sensor()
        if abs(self.steps - before) > self._leap() + self.motor.speed / 2:
            self.steps, reason = before, _LEAPS
        return reason

    def look(self, proven: bool = False) -> str:
        """At rest. Gives the reason if the sensor cannot tell."""
        try:
            self._counted = self.sensor.place(self)
        except ValueError as error:
            return str(error)
        self._has_looked = True
        if self._rested is None:
            self._rested = self.steps
        if proven or not self.is_known():
            self._rested = self._counted
        elif self.blind:
            return ""
        if abs(self._counted - self._rested) > self._leap() + max(0, self.doubt):
            self.trouble = self.trouble or ("feedback", "'s sensor " + _LEAPS, 0)
        else:
            self.steps = self.goal = self._counted
            self.doubt = 0
        return ""

    def _leap(self) -> float:
        return _LEAP_DEGREES * self.travel / (self.limits[1] - self.limits[0])

    def prepare(self, mover: "Any", angle: float) -> "Job":
        self.look()
        yield from super().prepare(mover, angle)

    def set_zero(self, steps: int = 0) -> None:
        set_zero(self, steps, self.motor.name)
        super().set_zero(steps)
        self.look(True)

    def step(self, tracker: "Any") -> int:
        super().step(tracker)
        if not tracker.moving:
            trouble = self.trouble
            self.problem = watch(tracker, self, self.motor.name) or self.problem
            if self.trouble and not trouble:
                tracker.reconsider()
        return _WATCH_MS
