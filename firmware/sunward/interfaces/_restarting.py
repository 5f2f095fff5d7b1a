"""Restarts the board once it is at rest."""

from time import ticks_diff, ticks_ms

import machine

from sunward import const, storage
from sunward._errors import Fault
from sunward._modules import only_borrowed

if False:
    from typing import Any

only_borrowed(__name__)

_ANSWER_MS = const(1500)  # for the answer to reach whoever asked


def add_watcher(tracker: "Any", watcher: "Any") -> None:
    tracker.watchers.append(watcher)
    tracker._watch_due = ticks_ms()  # or it would wait for the others, which may be minutes


def restart(tracker: "Any", now: int = 0) -> None:
    """`now` is for a clock that the reset would wipe."""
    tracker.is_restarting = True
    add_watcher(tracker, _Restart(now))


class _Restart:
    def __init__(self, now: int) -> None:
        self._now = now
        self._since = ticks_ms()

    def step(self, tracker: "Any") -> int:
        waited = ticks_diff(ticks_ms(), self._since)
        if waited >= _ANSWER_MS and not tracker.moving and tracker.state != "stowing":
            tracker.shut_down()
            try:
                if self._now:
                    storage.save("trial", **dict(storage.load("trial"), time=self._now + waited // 1000))
            except Fault:
                pass  # it will ask for the time
            machine.reset()
        return 250
