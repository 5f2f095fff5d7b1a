"""The saved position of the axes that have no home switch.

It is written before each move, with the goal, and again after it. So a record whose goal differs from
its count tells of a power cut in that move. docs/formats.md gives the format.
"""

import json

from sunward import const
from sunward.control import Fault

if False:
    from sunward.motion.axis import Axis

PATH = "position.json"
_VERSION = const(1)


def save(axes: "list[Axis]") -> None:
    if all(axis.homeward for axis in axes):
        return
    rows = [[axis.steps, axis.goal, axis.slack, axis.output.phase, axis.doubt, axis.scale] for axis in axes]
    try:
        # littlefs swaps the new content in when the file is closed, all or nothing.
        with open(PATH, "w") as file:
            file.write('{"version":%d,"axes":%s}' % (_VERSION, json.dumps(rows)))
    except OSError as error:
        raise Fault("storage", "cannot save the position: %s" % error)


def restore(axes: "list[Axis]", max_doubt: float) -> None:
    """Give each axis its saved count, unless that could be more than max_doubt degrees off."""
    try:
        with open(PATH) as file:
            record = json.load(file)
        if record["version"] == _VERSION:
            for axis, row in zip(axes, record["axes"]):
                if not axis.homeward and all(isinstance(number, int) for number in row):
                    _restore(axis, row, max_doubt)
    except (OSError, ValueError, LookupError, TypeError, ZeroDivisionError):
        pass  # Missing or damaged: the axes stay unknown, and the tracker says so.


def _restore(axis: "Axis", row: list[int], max_doubt: float) -> None:
    steps, goal, slack, phase, doubt, scale = row
    if doubt < 0:
        return
    # Wherever a move was cut, its middle is at most half of it away.
    half = (goal - steps) // 2
    doubt += (abs(goal - steps) + 1) // 2
    # The count is the motor's own, so it outlives a change of microsteps or direction in the settings.
    doubt = -(-doubt * abs(axis.scale) // abs(scale))
    doubt = axis.output.resume(
        (phase + (half if scale > 0 else -half)) * abs(axis.scale) // abs(scale), doubt
    )
    steps = (steps + half) * axis.scale // scale
    if abs(axis.drive.angle(steps + doubt) - axis.drive.angle(steps)) <= max_doubt:
        axis.steps = axis.goal = steps
        axis.slack = min(axis.backlash, max(0, slack + half))
        axis.doubt = doubt
