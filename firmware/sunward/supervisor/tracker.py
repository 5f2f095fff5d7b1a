"""The supervisor: it decides who may move. It does one short step, and says how long it may sleep.

One job runs at a time. Holds and faults are facts that choose the job, and never jobs that could be in the
way. Whenever they change, the job is dropped and chosen anew.
"""

from time import ticks_add, ticks_diff, ticks_ms

from sunward import const, storage
from sunward._modules import give_back
from sunward.motion._mover import Mover

if False:
    from typing import Any, Callable, Sequence

    from sunward.motion import Job
    from sunward.motion.axis import Axis
    from sunward.supervisor import Angles, Watcher
    from sunward.supervisor._guard import Guard
    from sunward.supervisor._health import Health
    from sunward.supervisor.following import Follower

# What can keep the tracker from the sun, the strongest first.
INPUT_HOLDS = ("stop", "wind", "low-voltage")
COMMANDED_HOLDS = ("cleaning", "snow", "stow")
PRIORITY = INPUT_HOLDS + ("manual",) + COMMANDED_HOLDS

_LONGEST_SLEEP_MS = const(300000)
_STEADY_POWER_MS = const(10000)  # after a cut in a move; three times as long after each further one
_MOST_CUTS_COUNTED = const(5)


class Tracker(Mover):
    if False:
        home_axis: Callable[["Tracker", Axis, str], Job]  # set by the app when an axis has a home switch
        loop: object  # set by the loop that runs it
    health: "Health | None" = None  # for the faults that are no axis's
    calibrate_stow: "Callable[[Angles, list[float], Sequence[bool]], Angles] | None" = None
    extras: "Any" = None  # looks after the parts that it can do without, if it has any
    calibration: "Watcher | None" = None  # the last fit to a person's marks
    remote_wind: "Any" = None  # the safety input that MQTT feeds
    is_restarting = False

    def __init__(self, axes: "list[Axis]", follower: "Follower", poses: "dict[str, Angles]") -> None:
        """`poses` has the angles for "stow", "cleaning" and "snow"."""
        super().__init__(axes)
        self.follower = follower
        self.poses = poses
        self.watchers: list[Watcher] = [follower.clock]
        self.guards: list[Guard] = []  # the watchers that are the settings' safety inputs
        self.listeners = 0  # watchers that would miss something in light sleep
        self.holds: list[str] = []  # those in force, the strongest first
        self.state = "starting"
        self.detail = self.fault = ""
        self._due = self._watch_due = ticks_ms()
        self._job = self._work()

    def step(self) -> int:
        """Do what is due. Gives the milliseconds until the next call."""
        try:
            give_back()
            watch = ticks_diff(self._watch_due, ticks_ms())
            if watch <= 0:
                watch = self._watch()
            wait = self._run_axes() if self.moving else 0
            if not wait:
                wait = ticks_diff(self._due, ticks_ms())
                if wait <= 0:
                    job = self._job
                    wait = next(job)
                    if job is not self._job:
                        return 0
                    self._due = ticks_add(ticks_ms(), wait)
                    if self.moving:
                        self._watch_due = self._due  # inputs are read more often in a move
            return wait if wait < watch else watch
        except Exception as error:
            self.fail(error)
            return 100

    def _watch(self) -> int:
        wait, count = _LONGEST_SLEEP_MS, len(self.watchers)
        for watcher in self.watchers:
            try:
                wait = min(wait, watcher.step(self))
            except Exception as error:
                wait = min(wait, 1000)
                self.fail(error, True)
        if len(self.watchers) < count:
            wait = 0  # where one was taken out of the list, the next may have missed its turn
        self._watch_due = ticks_add(ticks_ms(), wait)
        return wait

    def enter(self, state: str, detail: str = "", fault: str = "") -> None:
        if state != self.state or detail != self.detail:
            self.state, self.detail, self.fault = state, detail, fault
            if state == "parked":
                # It has seen a day through. A switch's fault is mended only by a touch of the switch.
                for owner in [self] + self.axes:  # type: ignore[operator]
                    if owner.health and not owner.health.fault.startswith("home"):
                        owner.health = None
            print("sunward:", state, detail)

    def note(self, text: str) -> None:
        self.follower.clock.note(text)

    def request(self, hold: str, on: bool = True) -> None:
        """Begin or end one of the holds in PRIORITY."""
        before = self.holds
        self.holds = [name for name in PRIORITY if (on if name == hold else name in before)]
        if "manual" in self.holds[1:]:
            self.holds.remove("manual")  # or the jog would be made long after it was asked for
        if hold == "stop" and on:
            for axis in self.axes:
                if axis.direction:
                    axis.checked = False  # it may slip in so sudden a stop
            self.halt()
        if self.holds[:1] != before[:1] or hold == "stop" and on:
            self.reconsider()
        if "manual" in before and "manual" not in self.holds:
            storage.remember("manual", 0)
        if hold != "manual" and self.holds != before:
            self.note(hold + (" begins" if on else " ends"))

    def restart(self) -> None:
        """Brake, then take up the strongest hold, or else the sun. What has failed is tried again now."""
        for health in self.faults():
            health.retry_now()
        for axis in self.axes:
            if hasattr(axis, "forgive"):
                axis.forgive()
        self.reconsider()

    def reconsider(self) -> None:
        """Brake, and choose the job anew."""
        for axis in self.axes:
            axis.ramp.brake()
        self._job = self._work()
        self._due = self._watch_due = ticks_ms()

    def faults(self) -> "list[Health]":
        """Those that are not yet to be tried again."""
        healths = [axis.health for axis in self.axes] + [self.health]
        return [health for health in healths if health and health.wait_ms()]

    def fail(self, error: Exception, of_watcher: bool = False) -> None:
        """Stop, name the fault, and try again later if its rule allows. A watcher's cannot stop a stow."""
        if not of_watcher:
            self.halt()
        if isinstance(error, MemoryError) and self.extras and self.extras.give_way():
            return self.reconsider()
        from sunward.supervisor._health import record

        health, is_news = record(self, error)
        if not of_watcher or is_news and not self.stowing:
            self.halt()
            self.reconsider()
            self.enter("fault", health.text, health.fault)

    def shut_down(self) -> None:
        """Before a restart that someone has asked for, which must not count as a crash."""
        self.halt()
        if self.extras:
            self.extras.forget_crashes()

    def find_zero(self, check: bool = True) -> "Job":
        """Make every axis fit to move. With `check`, one that is known also proves it on its switch."""
        for axis in self.axes:
            if not axis.homeward and not axis.is_trusted():
                raise self.lost(axis)
        if any(axis.homeward for axis in self.axes):
            from sunward.supervisor._checks import home_axes

            yield from home_axes(self, check)

    def _work(self) -> "Job":
        self.stowing = False
        self.halt()
        # At a start no input has spoken yet. Only one that could outrank the strongest hold is waited for.
        stronger = PRIORITY[: PRIORITY.index(self.holds[0])] if self.holds else PRIORITY
        while any(getattr(watcher, "undecided", "") in stronger for watcher in self.watchers):
            yield 10
        if self.holds or self.faults():
            from sunward.supervisor._holding import hold_or_wait

            yield from hold_or_wait(self)
        if self.cuts:
            yield _STEADY_POWER_MS * 3 ** (min(self.cuts, _MOST_CUTS_COUNTED) - 1)
        yield from self.follower.run(self)
