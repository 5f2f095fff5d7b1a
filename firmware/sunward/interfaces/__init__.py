"""How people reach the tracker: one table of commands, and thin ways to it."""

if False:
    from typing import Callable, Iterable, Protocol

    from sunward.supervisor.tracker import Tracker

    Commands = dict[str, Callable[..., str | Iterable[str]]]  # each gives its answer, or the lines of it

    class Running(Protocol):
        """What a command is handed."""

        tracker: Tracker

        def awake_share(self) -> float: ...
