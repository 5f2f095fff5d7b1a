"""Turns a safety input into a hold: wind, low voltage or stop."""

from time import ticks_diff, ticks_ms

from sunward import const

if False:
    from typing import Callable

    from sunward.control.tracker import Tracker

_AT_REST_MS = const(250)
_IN_MOVES_MS = const(10)
_GLITCH_MS = const(15)


class Guard:
    def __init__(self, hold: str, alarming: "Callable[[], bool]", after: float, linger: float) -> None:
        """The hold begins once the input has alarmed for `after` seconds, and outlasts it by `linger`."""
        self._hold = hold
        self._alarming = alarming
        self._after_ms = max(_GLITCH_MS, int(1000 * after))
        self._linger_ms = int(1000 * linger)
        self._was_alarming = False
        self._since = ticks_ms()

    def step(self, tracker: "Tracker") -> int:
        alarming = self._alarming()
        wait = _IN_MOVES_MS if tracker.moving else _AT_REST_MS
        if alarming != self._was_alarming:
            self._was_alarming, self._since = alarming, ticks_ms()
        if alarming != (self._hold in tracker.holds):
            left = (self._after_ms if alarming else self._linger_ms) - ticks_diff(ticks_ms(), self._since)
            if left > 0:
                return min(wait, left)
            tracker.request(self._hold, alarming)
        return wait
