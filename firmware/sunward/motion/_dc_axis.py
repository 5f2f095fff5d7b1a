"""An axis with a DC motor. Its steps are what its sensor counts, and it stops near a goal, not on it."""

from sunward import const, storage
from sunward._modules import part
from sunward.motion.axis import Axis
from sunward.motion.dc import Motor

if False:
    from typing import Any

    from sunward.motion import Job

_WATCH_MS = const(60000)


class DcAxis(Axis):
    shortest_leg = 1  # degrees

    def __init__(self, motor: Motor, *parts: "Any") -> None:
        super().__init__(motor, *parts)  # type: ignore[arg-type]
        self.motor, table = motor, motor.table
        self.sensor = part("motion.feedback", table["feedback"]).build(table, self.drive, motor.name)
        motor.sensor = self.sensor
        ends = self.limits if table["far_end"] is None else (table["home"], table["far_end"])
        self.travel = abs(self.drive.steps(ends[1]) - self.drive.steps(ends[0]))
        motor.speed = self.travel / table["travel_seconds"]
        self.target = 0  # the count at the end of the whole move
        self.trouble: tuple[str, str, int] | None = None  # a fault, its words, and the ms that it ran unseen
        self.blind: Any = None  # its record, while no move has been seen since some trouble
        self.blocked = 0  # the direction in which it stands on an end switch
        self.problem = ""
        self._counted = 0  # the sensor's count that goes with `steps`
        self._running: Job | None = None
        self._failed: Any = None
        if storage.recall(motor.name + "-blind", []):
            from sunward.motion._blind import Record

            self.blind = Record(self)

    def follow_sensor(self) -> str:
        """Take up what the sensor has counted. Gives the reason if it cannot tell."""
        try:
            moved = self.sensor.count() - self._counted
        except ValueError as error:
            return str(error)
        self._add(moved)
        return ""

    def aim(self, angle: float) -> None:
        super().aim(angle)
        way = self.goal - self.steps
        # For less than this it would hunt to and fro.
        if abs(way) < max(self.sensor.least, self.motor.coast[way > 0] + 1) or way * self.blocked > 0:
            self.goal = self.steps

    def prepare(self, mover: "Any", angle: float) -> "Job":
        """Before a move to this angle."""
        self.aim(angle)
        way, self.goal = self.goal - self.steps, self.steps
        if way or self.trouble:
            yield from self.get_ready(mover, way)

    def get_ready(self, mover: "Any", steps: int) -> "Job":
        """Let the motor stop and cool. After trouble, it must first show that it moves."""
        yield from self.motor.settle(self)
        self.goal = self.steps
        while wait := self.motor.rest_ms(steps, mover.stowing):
            yield min(wait, _WATCH_MS)
        if self.trouble or self.blind or mover.cuts > 1 and not self.motor.table["end_switches"]:
            from sunward.motion._blind import probe

            yield from probe(mover, self)

    def explain_stop(self, mover: "Any") -> None:
        if self.trouble:
            from sunward.motion._blind import explain_stop

            explain_stop(mover, self)

    def find_zero(self, mover: "Any") -> "Job":
        if self.homeward:
            from sunward.motion._ends import find_end

            yield from find_end(mover, self)

    def forgive(self) -> None:
        """A person has asked for a new try."""
        if self.blind:
            self.blind.forgive()

    def set_zero(self, steps: int = 0) -> None:
        self.follow_sensor()
        super().set_zero(steps)
        self.trouble, self.blocked = None, 0
        if self.blind:
            self.blind.close()

    def start(self, slowly: bool = False, more: bool = False) -> None:
        self.tripped = False
        if not more:
            self.target = self.goal
        way = (self.goal > self.steps) - (self.goal < self.steps)
        if way != self.motor.way:
            self._drop_run()
        if way:
            self.ramp.begin(1)  # it times nothing here, and only tells of a brake
            self.direction, self.blocked = way, 0
            self._running = self._running or self.motor.run(self, way)

    def run(self) -> int:
        for wait in self._running or ():
            return wait
        if self._running:
            self.tripped = bool(self.trouble)
            self.halt()
        return 0

    def halt(self, stay_on: bool = False) -> None:
        way = self.motor.way
        self._drop_run()
        # The position is saved at once, so it takes in the likely coast. The sensor corrects that later.
        self._add(way * round(self.motor.coast[way > 0]))
        self.direction, self.goal = 0, self.steps

    def step(self, tracker: "Any") -> int:
        """As a watcher."""
        motor = self.motor
        if tracker.moving:
            return _WATCH_MS
        self.problem = motor.problem
        if motor.rest_ms(0, False):
            self.problem = motor.name + " has run for longer than its duty cycle allows"
        # Its count of failures goes on until it has seen a day through, and has then parked.
        if self._failed and not (self.health or self.blind):
            self._failed.clear()
        self._failed = self.health or self.blind and self._failed
        if self.blind:
            self.problem = self.blind.problem()
        return _WATCH_MS

    def _drop_run(self) -> None:
        self._running = None
        self.motor.release()

    def _add(self, moved: int) -> None:
        self._counted += moved
        self.steps += moved
        self.slack = self._slack_after(moved)
