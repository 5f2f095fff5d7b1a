"""Runs a job that takes much memory, and lets go of what each step has borrowed."""

from sunward._modules import give_back, only_borrowed

if False:
    from typing import Any, Generator, TypeVar

    Step = TypeVar("Step")
    Result = TypeVar("Result")

only_borrowed(__name__)


def with_room(tracker: "Any", job: "Generator[Step, None, Result]") -> "Generator[Step, None, Result]":
    """If memory is short, the extras that are not in use make way for it."""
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
