"""When the axes that can home prove their position: at a start, after a sudden stop, and each night."""

from sunward import const
from sunward._errors import Fault
from sunward.clocks import ClockError

if False:
    from sunward.motion import Job
    from sunward.supervisor import Supervised

_LOOK_MS = const(300000)
_DARK_ELEVATION = const(-2)


def home_axes(tracker: "Supervised", check: bool) -> "Job":
    """Each has its turn, whatever becomes of the other: a stow may need it."""
    failure = None
    numbered = list(enumerate(tracker.axes, 1))
    mirror = tracker.follower.route
    # A mirror is laid flat before it is turned, so that its beam does not sweep around.
    for number, axis in reversed(numbered) if mirror else numbered:
        if axis.homeward and (not axis.is_trusted() or axis.search_whole_range or check and not axis.checked):
            tracker.enter("homing")
            try:
                if axis.switches:
                    yield from tracker.home_axis(tracker, axis, "axis%d" % number)
                else:
                    yield from axis.find_zero(tracker)
            except Fault as fault:
                if not fault.axis:
                    raise
                from sunward.supervisor._health import record

                tracker.halt()
                record(tracker, fault)
                failure = failure or fault
                continue
            # A DC motor may have stalled elsewhere, and is not to run into the same thing for ever.
            if axis.health and (axis.switches or axis.health.fault == "home-missed"):
                axis.health.clear()
                axis.health = None
            if mirror:
                poses = zip(tracker.axes, tracker.poses["stow"])
                yield from tracker.move([angle if other is axis else None for other, angle in poses])
    if failure:
        raise failure


class NightCheck:
    def __init__(self) -> None:
        self._night: int | None = None
        self._minute, self._dark = 0, False

    def step(self, tracker: "Supervised") -> int:
        follower = tracker.follower
        try:
            now = follower.clock.guess() if follower.clock.had_time else 0
            if now // 60 != self._minute:  # this runs whenever an input is read, in moves too
                self._dark = bool(now) and follower.sun(now)[1] < _DARK_ELEVATION
                self._minute = now // 60
            dark = self._dark
        except (ClockError, Fault):
            now, dark = 0, False
        if follower.route and not dark:
            for axis in tracker.axes:
                if not axis.health:
                    axis.checked = (
                        True  # by day a mirror would throw its beam about, so it waits for the night
                    )
        if now and follower.site:
            night, since_noon = divmod(now + int(240 * follower.site.longitude) - 43200, 86400)
            # Under the midnight sun, a panel takes the hour after midnight.
            if night != self._night and (dark or not follower.route and since_noon // 3600 == 12):
                if tracker.state in ("parked", "waiting", "tracking") and not tracker.moving:
                    self._night = night
                    for axis in tracker.axes:
                        axis.checked = False
                    tracker.reconsider()
        return _LOOK_MS
