"""The way to the command table for all but the console."""

from sunward import const
from sunward._modules import unload

if False:
    from typing import Any

LONGEST_LINE = const(80)


class _OwnLoop:
    """For a program that steps the tracker itself, and so counts no sleep."""

    def __init__(self, tracker: "Any") -> None:
        self.tracker = tracker

    def awake_share(self) -> float:
        return 1


def ask(tracker: "Any", line: str) -> list[str]:
    """The lines of the console's answer."""
    from sunward.interfaces._commands.table import execute

    answer: list[str] = []
    execute(line, getattr(tracker, "loop", None) or _OwnLoop(tracker), answer.append)
    if not line.startswith("status"):  # that is asked for again and again, so its code stays
        unload("interfaces._commands", "clocks.drift")
    return answer


def line_in(data: bytes) -> str:
    """What came over a network, as one console line. Raises ValueError."""
    data = data.strip().replace(b"\t", b" ")
    if not 0 < len(data) <= LONGEST_LINE or min(data) < 32 or max(data) > 126:
        raise ValueError("a command is one line of 1 to %d plain characters" % LONGEST_LINE)
    return data.decode()
