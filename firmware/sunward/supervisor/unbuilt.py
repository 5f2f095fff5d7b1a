"""Takes the tracker's place when it cannot be built, so that the LED and the console can say why."""

from sunward import storage
from sunward._modules import give_back

if False:
    from sunward.supervisor import Watcher


class Unbuilt:
    state, fault = "fault", "not-set-up"
    axes = holds = ()
    moving = listeners = 0
    extras = None
    is_restarting = False

    def __init__(self, reason: str) -> None:
        self.detail = "not-set-up: " + reason
        self.watchers: list[Watcher] = []
        print("sunward: fault", self.detail)

    def start(self, settings: "dict[str, object]") -> None:
        """Bring up the display or the page, if the board has them."""
        try:
            from sunward.interfaces._standby import attend

            attend(self, settings)
        except ImportError:
            pass

    def step(self) -> int:
        give_back()
        return min([1000] + [watcher.step(self) for watcher in self.watchers])

    def halt(self) -> None:
        pass

    shut_down = halt

    def fail(self, error: Exception) -> None:
        if isinstance(error, MemoryError):
            storage.log(0, "warning: the memory ran out")
