"""A DC axis whose sensor tells its place. It needs no homing, and knows when it has been pushed."""

from sunward import const
from sunward.motion._dc_axis import DcAxis
from sunward.motion.feedback._absolute import set_zero, watch

if False:
    from typing import Any

    from sunward.motion import Job

_WATCH_MS = const(10000)


class AbsoluteAxis(DcAxis):
    shortest_leg = 10  # the saved position matters only if the sensor dies

    def follow_sensor(self) -> str:
        self._counted = self.steps
        return super().follow_sensor()

    def look(self) -> str:
        """At rest. Gives the reason if the sensor cannot tell."""
        try:
            count = self.sensor.place(self)
        except ValueError as error:
            return str(error)
        if self.blind and abs(count - self.steps) > 2 * self.sensor.least:
            self.blind.net = 0  # it is not stuck, so it has seen those moves
        if self.doubt or abs(count - self.steps) >= self.sensor.least:
            self.steps = self.goal = count
            self.doubt = 0
        return ""

    def prepare(self, mover: "Any", angle: float) -> "Job":
        self.look()
        yield from super().prepare(mover, angle)

    def set_zero(self, steps: int = 0) -> None:
        set_zero(self, steps, self.motor.name)
        super().set_zero(steps)

    def step(self, tracker: "Any") -> int:
        super().step(tracker)
        if not tracker.moving:
            self.problem = watch(tracker, self, self.motor.name) or self.problem
        return _WATCH_MS
