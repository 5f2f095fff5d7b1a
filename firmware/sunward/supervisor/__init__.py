"""Who may move: the holds, the faults and each axis's health. Following the sun is a request below it."""

if False:
    from typing import Any, Callable, Protocol, Sequence

    from sunward.motion import Job
    from sunward.motion.axis import Axis

    Angles = Sequence[float | None]  # an axis whose angle is None stays where it is

    class Watcher(Protocol):
        """It is called in moves too, and at times early. It gives the milliseconds until the next call.

        It may also have three texts, each empty for none: `holding`, the hold that it calls for; `undecided`,
        the hold that it cannot yet judge after a start; and `problem`, why it cannot do its job.
        With tell(facts), it adds to `status json`, and gives its words for `status`.
        """

        def step(self, tracker: Any) -> int: ...

    class Requests(Protocol):
        """What following may ask of the supervisor, which drops the job when something stronger comes."""

        def enter(self, state: str) -> None: ...
        def pose(self) -> list[float]: ...
        def move(self, pose: Angles) -> Job: ...
        def find_zero(self) -> Job: ...

    class Supervised(Protocol):
        """The tracker, as the rest of this package sees it."""

        axes: list[Axis]
        moving: bool
        stowing: bool
        state: str
        fault: str
        holds: list[str]
        poses: dict[str, Angles]
        watchers: list[Watcher]
        follower: Any
        health: Any
        calibrate_stow: Callable[[Angles, list[float], Sequence[bool]], Angles] | None
        home_axis: Callable[[Any, Axis, str], Job]
        _unsaved: bool

        def enter(self, state: str, detail: str = "", fault: str = "") -> None: ...
        def note(self, text: str) -> None: ...
        def request(self, hold: str, on: bool = True) -> None: ...
        def reconsider(self) -> None: ...
        def faults(self) -> list[Any]: ...
        def lost(self, axis: Axis) -> Exception: ...
        def pose(self) -> list[float]: ...
        def move(self, pose: Angles, exact: bool = False) -> Job: ...
        def start(self, slowly: bool = False) -> Job: ...
        def halt(self) -> None: ...
        def find_zero(self, check: bool = True) -> Job: ...
