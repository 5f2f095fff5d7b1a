"""Keeps the board on the home network, without ever waiting for it."""

from time import ticks_diff, ticks_ms

from sunward import const, radio

if False:
    from typing import Any

_FIRST_PATIENCE_MS = const(20000)
_LONGEST_PATIENCE_MS = const(80000)
# By WLAN.status(): a Pico W's are negative. An ESP32 gives 2, 15, 204 or 205 for a wrong password too.
_NO_NETWORK = -2, 201
_WRONG_PASSWORD = -3, 2, 15, 202, 204, 205


class Station:
    def __init__(self, hostname: str) -> None:
        self._hostname = hostname
        self._wlan: Any = None
        self._since = ticks_ms()
        self._patience = 0
        self.address = ""  # while it is joined
        self.problem = ""

    def step(self, tracker: "Any") -> int:
        # Waking a radio takes up to a second, so a stow that a reset cut short goes first.
        if not tracker.moving and tracker.state not in ("starting", "stowing"):
            try:
                self._look()
            except (OSError, ValueError, RuntimeError, MemoryError) as error:
                self.address, self.problem = "", "[wifi] cannot start: %s" % error
        return 1000

    def _look(self) -> None:
        wlan = self._wlan
        if wlan and wlan.isconnected():
            self.address, self.problem = wlan.ifconfig()[0], ""
            self._since, self._patience = ticks_ms(), 0
            return
        self.address = ""
        if not 0 <= ticks_diff(ticks_ms(), self._since) < self._patience:
            self._since = ticks_ms()
            self._patience = min(2 * self._patience, _LONGEST_PATIENCE_MS) or _FIRST_PATIENCE_MS
            if wlan:
                self.problem = "[wifi] is not joined: " + _cause(wlan.status())
                wlan.disconnect()  # an ESP32 refuses to connect while it is still trying
            else:
                wlan = radio.interface(False)
                radio.set_hostname(self._hostname)
                wlan.active(True)
                self._wlan = wlan
            wlan.connect(*radio.login)


def _cause(status: int) -> str:
    if status in _NO_NETWORK:
        return "no such network is in reach"
    return (
        "the password is wrong, or it got no address" if status in _WRONG_PASSWORD else "it does not answer"
    )
