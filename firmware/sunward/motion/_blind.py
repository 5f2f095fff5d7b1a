"""A DC axis after trouble. A jam and a dead sensor look the same, so it may have moved unseen, or not.

Until its sensor shows a move again it is only nudged, each time for as long as a stall takes to show. The
nudges lead toward flat by dead reckoning, so a panel with a dead sensor still stows. Any others are rationed.
"""

from time import ticks_diff, ticks_ms

from sunward import const, storage
from sunward._countdown import Countdown
from sunward._errors import Fault
from sunward.motion.dc import STALL_MS

if False:
    from typing import Any

    from sunward.motion import Job

_RATION = const(16)
_SHORTEST_PAUSE_MS = const(4000)  # it doubles with each rationed nudge
_LONGEST_PAUSE_SECONDS = const(3600)
_SPEED_DOUBT = 0.3
_NEAR_AN_END = const(5)  # degrees from a limit
_USELESS_DOUBT = const(20)  # degrees


class Record:
    """It outlasts a reset, or each start would be a new chance to run unseen."""

    def __init__(self, axis: "Any") -> None:
        self._axis, self._name = axis, axis.motor.name
        saved = storage.recall(self._name + "-blind", [])
        if [type(field) for field in saved] != [int, int, str, str]:
            saved = [0, 0, "stalled", self._name + " was cut off before it was seen to move"]
        self.net: int = saved[0]  # the steps that it may have made unseen, with their signs
        self.path: int = saved[1]  # and without
        self.fault, self.text = saved[2:]
        self.nudges: int = storage.recall(self._name + "-nudges", 0)
        self.pause = Countdown(self._name + "-nudge-retry", _LONGEST_PAUSE_SECONDS)
        self.since = ticks_ms()
        self.may_back_off = False  # once after each fault, in calm weather too

    def add(self, steps: int, made: bool = True) -> None:
        self.net += steps if made else -steps
        self.path += abs(steps) if made else -abs(steps)
        storage.remember(self._name + "-blind", [self.net, self.path, self.fault, self.text])

    def ration(self, nudges: int) -> None:
        self.nudges = nudges
        storage.remember(self._name + "-nudges", nudges)
        self.pause.start(nudges and min(_LONGEST_PAUSE_SECONDS, _SHORTEST_PAUSE_MS / 2000 * 2**nudges))

    def forgive(self) -> None:
        self.ration(0)

    def close(self) -> None:
        self.forgive()
        storage.remember(self._name + "-blind", 0)
        self._axis.blind = None

    def error(self) -> Fault:
        return Fault(self.fault, self.text).of(self._axis)

    def problem(self) -> str:
        self.pause.left_ms()  # its timer runs on
        return self._name + " is tried no more: mend it, then type: resume" if self.nudges >= _RATION else ""


def take_trouble(axis: "Any") -> Record:
    record: Record = axis.blind or Record(axis)
    axis.blind = record
    if axis.trouble:
        record.fault, words, unseen_ms = axis.trouble
        record.text, record.since = axis.motor.name + words, ticks_ms()
        record.add(int(axis.motor.speed * unseen_ms / 1000))
        axis.trouble, axis.checked, record.may_back_off = None, False, True
        if record.fault == "wrong-way":  # each try takes it further astray
            record.ration(max(record.nudges + 1, _RATION - 1))
    return record


def explain_stop(mover: "Any", axis: "Any") -> None:
    """Raises the fault, unless it was the motor's own end switch that stopped it."""
    fault, _, unseen_ms = axis.trouble
    way = 1 if unseen_ms > 0 else -1
    near = way * (axis.limits[way > 0] - axis.angle()) < _NEAR_AN_END
    if not (fault == "stalled" and near and axis.motor.table["end_switches"]):
        raise take_trouble(axis).error()
    axis.trouble, axis.blocked = None, way
    mover.note("%s met its end switch at %.1f" % (axis.motor.name, axis.angle()))


def probe(mover: "Any", axis: "Any") -> "Job":
    """It ends if the sensor has shown a move, and else raises the fault."""
    had_trouble = axis.trouble or axis.blind
    record, stride = take_trouble(axis), int(axis.motor.speed * STALL_MS / 1000)
    way, toward_flat = _choose_way(mover, axis, record, stride)
    if (
        not way
        or not toward_flat
        and (record.nudges >= _RATION or record.pause.left_ms() > _SHORTEST_PAUSE_MS)
    ):
        raise record.error()
    is_sheltering = mover.holds and mover.holds[0] in ("wind", "low-voltage", "stow")
    if mover.stowing and not is_sheltering and not record.may_back_off:
        raise record.error()
    if had_trouble:
        yield _SHORTEST_PAUSE_MS - min(_SHORTEST_PAUSE_MS, abs(ticks_diff(ticks_ms(), record.since)))
    if not toward_flat:
        record.ration(record.nudges + 1)
    record.add(way * stride)  # beforehand, since the power may fail in it
    axis.goal = axis.steps + way * (3 * axis.sensor.least + round(max(axis.motor.coast)))
    yield from mover.start()
    record.add(way * stride, False)
    if axis.trouble:
        take_trouble(axis).may_back_off = not mover.stowing
        raise record.error()
    record.close()
    if had_trouble:
        _doubt_the_count(axis, record)
        mover._unsaved = True
        mover.reconsider()  # the job was chosen for another count
        yield 0


def _choose_way(mover: "Any", axis: "Any", record: Record, stride: int) -> tuple[int, bool]:
    """The direction of the next nudge, or 0 if neither is safe; and whether that brings it nearer to flat."""
    if not axis.is_known():
        return (-1 if record.net > 0 else 1 if record.net else -axis.homeward), False
    low, high = [axis.drive.steps(limit) for limit in axis.limits]
    flat, likely = mover.poses["stow"][mover.axes.index(axis)], axis.steps + record.net
    off = ((low + high) // 2 if flat is None else axis.drive.steps(flat)) - likely
    best = 1 if off > 0 else -1
    # Without end switches, only the reckoning keeps it within its limits.
    margin = -stride if axis.motor.table["end_switches"] else _SPEED_DOUBT * (record.path + stride)
    for way in best, -best:
        if way * ((high if way > 0 else low) - likely) >= stride + margin:
            unseen = record.fault in ("stalled", "feedback")
            return way, way == best and unseen and flat is not None and abs(off) > stride // 2
    return 0, False


def _doubt_the_count(axis: "Any", record: Record) -> None:
    if hasattr(axis, "look"):
        axis.look(True)
    elif axis.is_known():
        if not axis.motor.table["end_switches"]:
            # Were this wrong, a stow would end short of flat. The other mistake would take it past a limit.
            axis.steps = axis.goal = axis.steps + record.net
        axis.doubt += abs(record.net) + int(_SPEED_DOUBT * record.path)
        if axis.max_doubt - axis.spare_doubt() > _USELESS_DOUBT:
            axis.forget()
