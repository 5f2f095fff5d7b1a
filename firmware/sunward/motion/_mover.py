"""Moves the axes together, in legs. The position is saved before each, so a cut loses half a leg at most."""

from time import ticks_ms

from sunward import const, storage
from sunward._errors import Fault

if False:
    from typing import Sequence

    from sunward.motion import Job
    from sunward.motion.axis import Axis

# After a cut in so few half steps, a coil motor's rotor is pulled back onto its count.
_FEWEST_STEPS = const(6)
_SHORTEST_DEGREES = 0.25
_UNSTEADY_MS = const(30000)  # from power-up; a stow that crept on for longer would leave the panel exposed


def save_position(axes: "list[Axis]", cuts: int = 0) -> None:
    """Called before a leg and after a move, so a goal that differs from its count tells of a cut."""
    rows = [
        (a.steps, a.goal, a.slack, a.output.phase, a.doubt, a.scale)
        + (a.homeward, a.search_from, a.drive.angle(0), a.drive.angle(a.steps))
        for a in axes
    ]
    storage.save("position", axes=rows, cuts=cuts)


class Mover:
    def __init__(self, axes: "list[Axis]") -> None:
        self.axes = axes
        self.moving = False
        self.stowing = False  # then not even a failing flash stops a move
        self.cuts = 0  # of the power in a move, since a move last came to its end
        self._unsaved = False

    def pose(self) -> list[float]:
        return [axis.angle() for axis in self.axes]

    def move(self, pose: "Sequence[float | None]", exact: bool = False) -> "Job":
        """Move all axes at once. One whose angle is None stays where it is."""
        while True:
            for axis, angle in zip(self.axes, pose):
                if angle is not None and hasattr(axis, "prepare"):
                    yield from axis.prepare(self, angle)
            for axis, angle in zip(self.axes, pose):
                if angle is not None:
                    axis.aim(angle)
                    if axis.round_goal and not exact:
                        axis.round_goal(axis)
            yield from self.start()
            stopped = [axis for axis in self.axes if axis.tripped]
            if not stopped:
                return
            for axis in stopped:
                if axis.switches:
                    from sunward.motion.homing import explain_stop

                    yield from explain_stop(self, axis)
                else:
                    axis.explain_stop(self)

    def start(self, slowly: bool = False) -> "Job":
        """Move each axis to its goal, unless a switch stops one."""
        goals = [axis.goal for axis in self.axes]
        for axis in self.axes:
            axis.tripped = False
            if hasattr(axis, "target"):
                axis.target = axis.goal
        while any(axis.steps != goal for axis, goal in zip(self.axes, goals)):
            for axis, goal in zip(self.axes, goals):
                leg = self._leg(axis)
                axis.goal = min(axis.steps + leg, max(axis.steps - leg, goal))
            self._unsaved = True
            try:
                save_position(self.axes, self.cuts)
            except Fault:
                if not self.stowing:
                    raise
                from sunward.motion._unsaved import disown_position

                disown_position(self.axes)
            self.moving = True
            for axis, goal in zip(self.axes, goals):
                try:
                    axis.start(slowly, axis.goal != goal)
                except Exception as error:
                    raise Fault("error", repr(error)).of(axis)
            yield 0
            if any(axis.tripped for axis in self.axes):
                break
            goals = [getattr(axis, "target", goal) for axis, goal in zip(self.axes, goals)]
            if not self.stowing and goals == [axis.steps for axis in self.axes]:
                self.cuts = 0
        self.halt()

    def _leg(self, axis: "Axis") -> int:
        """So short that a cut in it takes no more than half of the doubt that the axis can still bear."""
        # A search counts a leg that was cut as made, so long ones would soon use up its range.
        wary = self.cuts and (ticks_ms() < _UNSTEADY_MS if self.stowing else not axis.is_known())
        degrees = 0 if wary else axis.spare_doubt() / (1 if axis.is_known() else 3)
        steps = axis.steps_in(max(getattr(axis, "shortest_leg", _SHORTEST_DEGREES), degrees)) // 2 * 2
        # A doubt is rounded up, to a whole step and for coils to a whole cycle.
        return steps if steps > _FEWEST_STEPS + 2 else _FEWEST_STEPS

    def halt(self) -> None:
        """Stop the motors at once, and save where they stand."""
        self.moving = False
        for axis in self.axes:
            try:
                axis.halt()
            except Exception:
                pass  # The other must stop all the same. This one's next move will name the error.
        if self._unsaved:
            try:
                save_position(self.axes, self.cuts)
                self._unsaved = False
            except Fault:
                pass  # The record from before the leg still bounds the position.

    def lost(self, axis: "Axis") -> Fault:
        advice = "axis%d is not set up or lost count: put it at home, then type: set zero"
        return Fault("position-unknown", advice % (self.axes.index(axis) + 1)).of(axis)

    def note(self, text: str) -> None:
        storage.log(0, text)

    def _run_axes(self) -> int:
        soonest = 0
        for axis in self.axes:
            try:
                wait = axis.run()
            except Exception as error:
                raise Fault("error", repr(error)).of(axis)
            if wait and (wait < soonest or not soonest):
                soonest = wait
        self.moving = soonest > 0
        return soonest
