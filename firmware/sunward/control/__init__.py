"""The tracker's states, its saved position, its safety inputs and its console."""

import sys

if False:
    from typing import Any, Generator, Protocol

    from sunward.control.tracker import Tracker

    # A job yields the milliseconds until it wants to go on. It is not resumed while an axis moves.
    Job = Generator[int, None, None]

    class Watcher(Protocol):
        """It is called in moves too, and at times early. It gives the milliseconds until the next call."""

        def step(self, tracker: Tracker) -> int: ...

    class Clock(Protocol):
        MOST_PPM: int

        def now(self) -> int: ...
        def set(self, seconds: int) -> None: ...

    class Source(Protocol):
        PATIENCE_SECONDS: int
        site: tuple[float, float] | None

        def start(self) -> None: ...
        def poll(self, near: int) -> int | None: ...
        def stop(self) -> None: ...


class Fault(Exception):
    """Fault(name, detail): something that keeps the tracker from working. `faults.FAULTS` has the names."""


def load(part: str) -> "Any":
    """The module, or the name in it, that a text such as "clocks.ds3231:DS3231" stands for."""
    path = part.split(":")
    module = __import__("sunward." + path[0], None, None, ("",))
    return getattr(module, path[1]) if len(path) > 1 else module


def unload(*parts: str) -> None:
    """Forget these modules and those below them, so that their memory is freed once nothing uses it."""
    for name in sorted(sys.modules, reverse=True):
        if any((name + ".").startswith("sunward.%s." % part) for part in parts):
            del sys.modules[name]
            package, child = name.rsplit(".", 1)
            if hasattr(sys.modules[package], child):
                delattr(sys.modules[package], child)
