"""Runs the jobs that take the most memory, and lets go of what each step has borrowed."""

from sunward._modules import give_back, only_borrowed

if False:
    from typing import Any, Generator, TypeVar

    from sunward._schema import Settings

    Step = TypeVar("Step")
    Result = TypeVar("Result")

only_borrowed(__name__)


def check_at_once(given: "Any") -> "Settings":
    """For a start, when nothing else is waiting. Raises ValueError."""
    from sunward.interfaces._checking import Check

    check = Check(given, None)
    try:
        for _ in check.steps():
            give_back()
    finally:
        give_back()
    return check.settings


def with_room(tracker: "Any", job: "Generator[Step, None, Result]") -> "Generator[Step, None, Result]":
    """Run a job that takes much memory. If that is short, the extras that are not in use make way for it."""
    extras = tracker.extras
    try:
        if extras:
            extras.make_room(tracker)
        while True:
            step = next(job)
            give_back()  # now, since others may run before the tracker's next step
            yield step
    except StopIteration as end:
        return end.value  # type: ignore[no-any-return]
    finally:
        if extras:
            extras.take_back_room()
