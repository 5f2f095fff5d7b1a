"""Reads the cells around the tracker's own small moves, and sends it on an errand when that is due.

In sunshine each move changes the levels, and under cloud it does not. So the slope tells how much of the
light comes straight from the sun, however the cells differ, and the panel need not leave the sun to learn it.
"""

from math import cos, radians

from sunward import const
from sunward._modules import only_borrowed
from sunward.mounts import separation
from sunward.sensors.cells import Cells
from sunward.supervisor.light import ENOUGH_SIGHTINGS, SETTLE_MS
from sunward.supervisor.light._record import Record

if False:
    from typing import Any, Callable, Sequence

    from sunward._schema import Settings
    from sunward.motion import Job
    from sunward.supervisor.tracker import Tracker

only_borrowed(__name__)

_READ_EVERY_SECONDS = const(200)
_LOWEST_SUN = const(3)  # degrees
_CHECK_SECONDS = const(3 * 86400)
_ASTRAY_DEGREES = 1.5  # less can come from the cells alone, as the brightness changes
_THICK_CLOUD = 0.16  # of the slope in full sun
_IN_A_ROW = const(3)
_NO_HURRY_MS = const(300000)


class Light:
    def __init__(
        self, settings: "Settings", tracker: "Tracker", errand: "Callable[[Light], Job | None]"
    ) -> None:
        """`errand` gives the job that is due, if one is."""
        self._errand = errand
        self.settings = {name: settings[name] for name in ("mount", "site", "light")}
        self.tracker, follower = tracker, tracker.follower
        self.cells = Cells(settings["light"], len(tracker.axes))
        self.record = record = Record(settings)
        self.problem = ""
        self.due = record.checked + _CHECK_SECONDS if record.taken >= ENOUGH_SIGHTINGS else 0
        self.misses = 0  # sightings in a row that came to nothing
        self.astray = 0  # readings in a row that put the sun elsewhere
        self.dull = 0  # and that show no sun at all
        self.stray: list[float] = []  # a sighting that disagrees with the fit
        self.pause_until = 0  # a suspicion starts no errand before this time
        self.levels: list[float] = []
        self._read_at = 0
        self.pose, self.enter = tracker.pose, tracker.enter
        self._follow = follower._track
        follower._track = self._track  # type: ignore[method-assign, assignment]

    def step(self, tracker: "Tracker") -> int:
        """As a watcher it only shows its problem. Its work is part of following, and so below every hold."""
        return _NO_HURRY_MS

    def _track(self, tracker: "Tracker") -> "Job":
        for wait in self._follow(self):  # type: ignore[arg-type]
            errand = wait >= 1000 and self._errand(self)  # it rests
            if errand:
                yield from errand
                return
            yield wait

    def close(self, tracker: "Tracker") -> None:
        tracker.follower._track = self._follow  # type: ignore[method-assign]
        if not tracker.holds:
            tracker.reconsider()

    def wants_to_lie_flat(self) -> bool:
        return self.dull >= _IN_A_ROW - 1 and self.tracker.follower.clock.now() >= self.pause_until

    def wants_a_sighting(self) -> bool:
        now = self.tracker.follower.clock.now()
        suspects = now >= self.pause_until and self.astray >= _IN_A_ROW
        # The second test is for a clock that has been put back.
        return not self.record.stopped and (suspects or not 0 < self.due - now <= _CHECK_SECONDS)

    def read(self) -> list[float]:
        """The levels, or none if a cell has failed."""
        try:
            self.levels = self.cells.levels()
            if "cell" in self.problem:
                self.problem = ""
        except ValueError as error:
            self.levels = []
            self.complain(str(error))
        return self.levels

    def play(self) -> float:
        """Coarse mechanics have a wide tolerance, and their sightings scatter by about as much."""
        return max(0, self.tracker.follower._tolerance - 0.25) * 1.5

    def complain(self, problem: str) -> None:
        if problem != self.problem:
            self.tracker.note("warning: " + problem)
        self.problem = problem

    def move(self, goal: "Sequence[float]") -> "Job":
        tracker, follower = self.tracker, self.tracker.follower
        now, start, before = follower.clock.now(), tracker.pose(), None
        if self.dull or self.astray or abs(now - self._read_at) >= _READ_EVERY_SECONDS:
            self._read_at, sun = now, follower.sun(now)
            before = sun[1] > _LOWEST_SUN and self.read()
        yield from tracker.move(goal)
        if before and self.record.alignment() and self._faces(sun):
            yield SETTLE_MS
            end = tracker.pose()
            turns = [to - at for at, to in zip(start, end)]
            turns[0] *= cos(radians(end[1])) if len(end) > 1 else 1
            turned = sum(turn * turn for turn in turns) ** 0.5
            if 0.2 < turned < 5 and self.read():
                self._judge(before, sum((a - b) ** 2 for a, b in zip(before, self.levels)) ** 0.5 / turned)

    def _faces(self, sun: tuple[float, float]) -> bool:
        """It does not at a limit, when it backtracks, or with a mirror. One axis has the sun in its plane."""
        normal, pose = self.tracker.follower.mount.normal, self.tracker.pose()
        if len(pose) > 1:
            return separation(normal(pose), sun) < 3
        return abs(separation(normal([pose[0] + 90]), sun) - separation(normal([pose[0] - 90]), sun)) < 5

    def _judge(self, before: list[float], slope: float) -> None:
        record = self.record
        is_dull = slope < _THICK_CLOUD * record.slope
        self.dull = self.dull + 1 if is_dull else 0
        if slope > 0.7 * record.slope:
            middle = [(a + b) / 2 for a, b in zip(before, self.levels)]
            off = max([abs(a - b) for a, b in zip(middle, record.centre)] + [0])
            self.astray = self.astray + 1 if off > _ASTRAY_DEGREES * slope and not record.stopped else 0
            if record.stopped:  # no sighting will measure these
                record.centre, record.slope = middle, record.slope + (slope - record.slope) / 8
            if "change" in self.problem:
                self.problem = ""
        else:
            self.astray = 0

    def tell(self, facts: "dict[str, Any]") -> str:
        """For `status`."""
        record = self.record
        doing = "stopped" if record.stopped else "done" if record.taken >= ENOUGH_SIGHTINGS else "aligning"
        source = "light" if record.fit else "settings" if record.written else None
        facts["alignment"] = dict(record.alignment() or {}, source=source, state=doing)
        facts["alignment"].update(
            uncertainty=record.uncertainty if record.fit else None, sightings=record.taken
        )
        if not record.fit:
            return "aligned as written" if record.written else "not aligned yet"
        text = "heading %.1f and tilt %.1f (within %.2f)" % (record.fit[2], record.fit[0], record.uncertainty)
        return text + " in place of [alignment]" if record.written else text
