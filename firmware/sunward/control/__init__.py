"""The tracker's states, its saved position, its safety inputs and its console."""

if False:
    from typing import Generator, Protocol

    # A job yields the milliseconds until it wants to go on. It is not resumed while an axis moves.
    Job = Generator[int, None, None]

    class Clock(Protocol):
        def now(self) -> int: ...
        def set(self, seconds: int) -> None: ...


class Fault(Exception):
    """Fault(name, detail): something that keeps the tracker from working. `faults.FAULTS` has the names."""
