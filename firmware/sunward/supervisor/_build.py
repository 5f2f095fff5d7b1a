"""Builds the tracker, and gives it back all that it knew before the reset."""

from sunward import storage
from sunward._modules import only_borrowed
from sunward.motion import position
from sunward.supervisor.tracker import COMMANDED_HOLDS, Tracker

if False:
    from typing import Any

    from sunward._schema import Table
    from sunward.motion.axis import Axis
    from sunward.supervisor import Angles
    from sunward.supervisor.following import Follower

only_borrowed(__name__)


def build(
    axes: "list[Axis]", follower: "Follower", tables: "list[Table]", tracking: "Table", calibrate_stow: "Any"
) -> Tracker:
    tracker = Tracker(axes, follower, {hold: [table[hold] for table in tables] for hold in COMMANDED_HOLDS})
    if calibrate_stow:
        tracker.calibrate_stow = calibrate_stow
    for number, axis in enumerate(axes, 1):
        if hasattr(axis, "sensor"):
            tracker.watchers.append(axis)  # type: ignore[arg-type]
        elif not (axis.homeward or axis.output.SETS_PHASE or position._is_absolute(axis)):
            from sunward.motion._rest_phase import use_if_within

            added = use_if_within(axis, tracking["tolerance"])
            follower.coarseness = (follower.coarseness**2 + added**2) ** 0.5
        if storage.recall("axis%d" % number, []):
            from sunward.supervisor._health import Health

            health = Health("axis%d" % number)
            axis.health = health if health.fault else None
    if any(axis.homeward for axis in axes):
        from sunward.supervisor._checks import NightCheck

        tracker.watchers.append(NightCheck())
    if any(axis.homeward and axis.switches for axis in axes):
        from sunward.motion.homing import find_zero

        tracker.home_axis = find_zero

    def stow() -> "Angles":
        pose = tracker.poses["stow"]
        known = [axis.is_known() for axis in axes]
        return calibrate_stow(pose, tracker.pose(), known) if calibrate_stow else pose

    saved = storage.load("position")
    tracker.cuts = position._resume(axes, saved, tracking["max_doubt"], stow)
    for change in position._changes(axes, saved.get("axes")):
        tracker.note(change)
    tracker.holds = ["manual"] if storage.recall("manual", 0) else []
    tracker.holds += [hold for hold in COMMANDED_HOLDS if hold == storage.load("hold").get("hold")]
    return tracker
