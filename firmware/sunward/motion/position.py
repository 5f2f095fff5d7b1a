"""Takes up the saved position of the axes."""

from time import sleep_ms

from sunward import const, storage
from sunward._modules import only_borrowed

if False:
    from typing import Any, Callable, Sequence

    from sunward.motion.axis import Axis

only_borrowed(__name__)

_DOUBT_WITH_SWITCH = const(6)  # degrees: homing mends it, so it need only be good enough to stow
_USELESS_DOUBT = const(20)  # degrees: with more, a stow could do more harm than good


def restore(axes: "list[Axis]", max_doubt: float) -> None:
    """Give each axis its saved count, and its holding torque."""
    _take_up(axes, storage.load("position").get("axes"), max_doubt)


def _is_absolute(axis: "Axis") -> bool:
    """Its count names a place by itself, as a servo's does."""
    return getattr(axis, "absolute", False)


def _resume(
    axes: "list[Axis]",
    record: "dict[str, Any]",
    max_doubt: float,
    stow: "Callable[[], Sequence[float | None]]",
) -> int:
    """As `restore`, after a stow that could not be saved too. Gives the cuts in a move, one after another."""
    cuts = 0
    try:
        if any(storage.load("position-" + name) for name in "stowing again roughly stowed".split()):
            from sunward.motion._unsaved import recover

            recover(axes, lambda rows, seat: _take_up(axes, rows, max_doubt, seat), stow)
        if any(row[0] != row[1] for row in record.get("axes", ())):
            cuts = 1 + int(record.get("cuts", 0))
    except (ValueError, TypeError, LookupError, ZeroDivisionError):
        pass
    _take_up(axes, record.get("axes"), max_doubt)
    return cuts


def _take_up(axes: "list[Axis]", rows: "Any", max_doubt: float, seat: bool = True) -> None:
    for index, axis in enumerate(axes):
        if not _is_absolute(axis):
            axis.max_doubt = _DOUBT_WITH_SWITCH if axis.homeward else max_doubt
        was_cut = False
        try:
            was_cut = _restore(axis, rows[index])
        except (ValueError, TypeError, LookupError, ZeroDivisionError):
            pass  # Missing or damaged: the axis stays unknown, and the tracker says so.
        # A move of no steps pulls the rotor onto its phase now, before another cut can add to the gap.
        if seat and (axis.holds_torque or was_cut and axis.output.SETS_PHASE):
            axis.ramp.begin(0)
            axis.output.begin(1, axis.ramp)
            while wait := axis.output.run():
                sleep_ms(wait)
            axis.halt()


def _restore(axis: "Axis", row: "list[Any]") -> bool:
    """True if the axis is known, and was cut in a move. A row of version 1 ends after the scale."""
    steps, goal, slack, phase, doubt, scale = row[:6]
    if not all(isinstance(number, int) for number in row[:6]):
        raise TypeError
    homeward, search_from, home, _ = row[6:] or (axis.homeward, None, axis.drive.angle(0), None)
    axis.forget()
    # The count is the motor's own, so it outlives a change of microsteps or direction in the settings.
    if search_from is not None and homeward == axis.homeward:
        axis.search_from = search_from * axis.scale // scale
        axis.steps = axis.goal = goal * axis.scale // scale  # a leg that was cut counts as searched
        if homeward and axis.switches and doubt < 0:
            from sunward.motion.homing import resume_search

            resume_search(axis, steps * axis.scale // scale, doubt * abs(axis.scale) // abs(scale))
    if doubt < 0:
        return False
    # Wherever a leg was cut, its middle is at most half of it away.
    half = (goal - steps) // 2
    doubt += (abs(goal - steps) + 1) // 2
    doubt = -(-doubt * abs(axis.scale) // abs(scale))
    phase = (phase + (half if scale > 0 else -half)) * abs(axis.scale) // abs(scale)
    if goal != steps and not axis.output.SETS_PHASE:
        phase = 2 * abs(axis.scale)  # unknown, so the worst: half a cycle
    doubt = axis.output.resume(phase, doubt)
    count = (steps + half) * axis.scale // scale
    if not (homeward and axis.homeward or _is_absolute(axis)):
        count += axis.drive.steps(home)  # a new home angle does not move the mount; it is only counted from
    # On a linkage the same doubt is more degrees elsewhere. A reset that added none must not lose the axis.
    is_as_saved = doubt == row[4] and scale == axis.scale
    if is_as_saved or abs(axis.drive.angle(count + doubt) - axis.drive.angle(count)) <= _USELESS_DOUBT:
        axis.steps = axis.goal = count
        axis.slack = min(axis.backlash, max(0, slack + half))
        axis.doubt = doubt
    return goal != steps and axis.is_known()


def _changes(axes: "list[Axis]", rows: "Any") -> "list[str]":
    """What new settings have done to where the axes are believed to be."""
    found = []
    for index, axis in enumerate(axes):
        try:
            was, now = rows[index][9], axis.drive.angle(axis.steps)
            cut = 0 if rows[index][0] == rows[index][1] else axis.max_doubt / 2
            if axis.is_known() and abs(now - was) > 0.5 + max(axis.max_doubt - axis.spare_doubt(), cut):
                found.append("new settings put axis%d at %.1f, not %.1f" % (index + 1, now, was))
        except (TypeError, LookupError):
            pass
    return found
