"""What the tracker does when it is not free to follow the sun: under a hold, or in a fault."""

from sunward import const, storage
from sunward._errors import Fault
from sunward._modules import only_borrowed

if False:
    from typing import Generator

    from sunward.motion import Job
    from sunward.motion.axis import Axis
    from sunward.supervisor import Angles, Supervised
    from sunward.supervisor._health import Health

only_borrowed(__name__)

_FLAT_HOLDS = "wind", "low-voltage", "stow"
# These last, and leave the tracker unfit to guard itself. The others need a person, or are over in seconds.
_MOTOR_FAULTS = "stalled", "wrong-way", "overcurrent", "feedback"
_STOWING_FAULTS = ("home-stuck", "home-missed", "limit", "storage", "not-set-up") + _MOTOR_FAULTS
_AGAIN_MS = const(2000)  # a stow that has not come off is taken up again this soon
_MINUTE_MS = const(60000)
_MANUAL_MINUTES = const(30)  # a tracker that someone jogged and forgot goes back to work


def hold_or_wait(tracker: "Supervised") -> "Job":
    """It ends only when the sun may be followed."""
    hold = tracker.holds[0] if tracker.holds else ""
    if hold == "stop":
        tracker.enter("stopped")
    elif hold in _FLAT_HOLDS:
        yield from _shelter(tracker, hold)
    else:
        yield from _wait_out_faults(tracker)
        if not hold:
            return
        yield from tracker.find_zero(False)
        if hold == "manual":
            yield from _manual(tracker)
        tracker.enter("stowing", hold)
        yield from tracker.follower.slew(tracker, tracker.poses.get(hold) or tracker.poses["stow"])
        tracker.enter("stowed", hold)
    while True:
        tracker.faults()  # their timers run on
        yield _MINUTE_MS


def stow_pose(tracker: "Supervised", able: "list[bool]", plain: bool = False) -> "Angles":
    """The angles for the axes that are able to move."""
    pose = tracker.poses["stow"]
    if tracker.calibrate_stow and not plain:
        # An axis that stowing does not need stays out of it, unless it is sound.
        free = [
            can and (angle is not None or not axis.health)
            for axis, angle, can in zip(tracker.axes, pose, able)
        ]
        pose = tracker.calibrate_stow(pose, tracker.pose(), free)
    return [angle if can else None for angle, can in zip(pose, able)]


def _give_up(tracker: "Supervised", fault: Fault) -> "tuple[Health, bool]":
    """End the move, and record its fault."""
    from sunward.supervisor._health import record

    tracker.halt()
    return record(tracker, fault)


def _has_erred(axis: "Axis") -> bool:
    health = axis.health
    return bool(health and (health.fault == "error" or health.fault in _MOTOR_FAULTS) and health.wait_ms())


def _lie_flat(tracker: "Supervised", sound_only: bool = False) -> "Job":
    """Every axis whose place is known. One that has failed to move goes last, to hold up no other."""
    tracker.stowing = True
    # After an error that is no axis's, the arithmetic for a better way is itself under suspicion.
    plain = bool(tracker.health and tracker.health.fault == "error" and tracker.health.failures > 1)
    for patient in False, True:
        if patient:
            if not any(_has_erred(axis) for axis in tracker.axes):
                break
            if sound_only:
                return
            yield _AGAIN_MS
        pose = stow_pose(
            tracker, [a.is_known() and (patient or not _has_erred(a)) for a in tracker.axes], plain
        )
        yield from tracker.move(pose) if plain else tracker.follower.slew(tracker, pose)
    if not storage.load("position"):
        from sunward.motion._unsaved import arrived

        arrived(tracker.axes)


def _shelter(tracker: "Supervised", hold: str) -> "Job":
    """Lie flat, whatever else is broken. It ends once that is done."""
    tracker.enter("stowing", hold)
    while True:
        trouble = None
        try:
            for axis, flat in zip(tracker.axes, tracker.poses["stow"]):
                if flat is not None and not axis.is_known():
                    yield from _lie_flat(tracker, True)
                    trouble = (yield from _find(tracker, axis, flat)) or trouble
            yield from _lie_flat(tracker)
        except Fault as fault:
            trouble, is_news = _give_up(tracker, fault)
            if is_news:
                continue
        if not trouble:
            break
        tracker.enter("fault", trouble.text, trouble.fault)
        yield _AGAIN_MS
    tracker.enter("stowed", hold)
    while tracker._unsaved:
        yield _AGAIN_MS
        tracker.halt()  # which saves the position, once the flash takes it


def _find(tracker: "Supervised", axis: "Axis", flat: float) -> "Generator[int, None, Health | None]":
    """Gives the axis's health if it is still unknown."""
    try:
        if axis.switches:
            from sunward.motion.homing import find_tilt

            yield from find_tilt(tracker, axis, flat)
        elif axis.homeward:
            yield from axis.find_zero(tracker)
        if not axis.is_known():
            raise tracker.lost(axis)
    except Fault as fault:
        return _give_up(tracker, fault)[0]
    return None


def _wait_out_faults(tracker: "Supervised") -> "Job":
    clock = tracker.follower.clock
    for health in tracker.faults():
        tracker.enter("fault", health.text, health.fault)
        # A tracker that never had the time stays as it was found. One error may be chance.
        lasting = health.failures > 1 if health.fault == "error" else health.fault in _STOWING_FAULTS
        if lasting or health.fault == "no-time" and (clock.had_time or clock.distrust):
            try:
                yield from _lie_flat(tracker)
            except Fault as fault:
                if _give_up(tracker, fault)[1]:
                    raise
            tracker.stowing = False
            break
    while faults := tracker.faults():
        yield min(health.wait_ms() for health in faults)
        tracker.halt()  # which saves a position that the flash would not take


def _manual(tracker: "Supervised") -> "Job":
    """After a reset it stays where it is, for the rest of its time."""
    tracker.enter("manual")
    minutes = storage.recall("manual", _MANUAL_MINUTES)
    if "manual" in tracker.poses:
        minutes = _MANUAL_MINUTES
        yield from tracker.move(tracker.poses["manual"], True)
    for left in range(min(minutes, _MANUAL_MINUTES), 0, -1):
        storage.remember("manual", left)
        yield _MINUTE_MS
    tracker.request("manual", False)
    yield 0
