"""Takes the tracker's place when it cannot be built, so that the LED and the console can say why."""

from sunward._errors import Fault
from sunward._modules import part

if False:
    from sunward.supervisor import Watcher


class Unbuilt:
    state, fault = "fault", "not-set-up"
    axes = holds = ()
    moving = listeners = 0

    def __init__(self, reason: str) -> None:
        self.detail = "not-set-up: " + reason
        self.watchers: list[Watcher] = []
        print("sunward: fault", self.detail)

    def start(self, settings: "dict[str, object]") -> None:
        """Bring up the display or the page, if the board has them."""
        try:
            part("interfaces", "_standby").attend(self, settings)
        except ImportError:
            pass

    def step(self) -> int:
        return min([1000] + [watcher.step(self) for watcher in self.watchers])

    def halt(self) -> None:
        pass

    def fail(self, error: Exception) -> None:
        pass


class _Missing:
    """Takes the place of an optional part that cannot be built. The tracker does not track, but it stows."""

    def __init__(self, reason: str) -> None:
        self._reason = reason

    def step(self, tracker: object) -> int:
        raise Fault("not-set-up", self._reason)
