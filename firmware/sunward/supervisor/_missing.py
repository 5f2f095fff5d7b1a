"""What takes the place of an optional part that cannot be built."""

from sunward._errors import Fault


class Missing:
    """With this among its watchers, the tracker does not track, but it stows."""

    def __init__(self, reason: str) -> None:
        self.reason = reason

    def step(self, tracker: object) -> int:
        raise Fault("not-set-up", self.reason)

    def close(self, tracker: object) -> None:
        pass
