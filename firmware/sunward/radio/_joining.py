"""Tries to join a network again and again, without ever waiting for it."""

import sys
from time import ticks_diff, ticks_ms

from sunward import const, radio

if False:
    from typing import Any

_FIRST_PATIENCE_MS = const(20000)
_LONGEST_PATIENCE_MS = const(40000)
_LEAVING_MS = const(500)  # a Pico W forgets a join that begins before it has heard of its own leaving
_ESP32_RECONNECTS = const(2)
_CYW43_WPA3 = const(0x01000004)  # unless told so, a Pico W tries WPA2 alone (network_cyw43_connect)
_FULL_DBM = const(20)

# By WLAN.status(): a Pico W's are negative, but for 2. The larger the rank, the more it tells.
_NO_NETWORK = -2, 201, 212
_WRONG_PASSWORD = -3, 2, 15, 202, 204, 205, 210, 211
_CAUSES = "it does not answer", "no such network is in reach", "the password is wrong, or it got no address"


class Joiner:
    """Every second try is made another way: with WPA3 on a Pico W, and at low power on an ESP32-C3."""

    def __init__(self, wlan: "Any", login: "tuple[str, str]") -> None:
        """Switches the station on, and begins the first try."""
        self._wlan = wlan
        self._login = login
        self._patience = 0
        self._is_other_way = False
        self._rank = self._earlier_rank = 0  # of the cause, in this try and in the one before
        self.cause = ""  # once a try has failed
        if radio.country:  # a Pico W reads it only as its radio comes up. An ESP32 never does
            __import__("network").country(radio.country)
        wlan.active(True)
        self._begin()

    def step(self) -> bool:
        """Whether it is joined."""
        if self._wlan.isconnected():
            self._patience = self._wait = self._rank = self._earlier_rank = 0
            self.cause = ""
            return True
        # An ESP32 says "connecting" while it retries, so the telling status may show only for a moment.
        status = self._wlan.status()
        self._rank = max(self._rank, 2 if status in _WRONG_PASSWORD else int(status in _NO_NETWORK))
        if not 0 <= ticks_diff(ticks_ms(), self._since) < self._wait:
            if self._is_trying:
                self._give_up()
            else:
                self._begin()
        return False

    def _begin(self) -> None:
        self._patience = min(2 * self._patience, _LONGEST_PATIENCE_MS) or _FIRST_PATIENCE_MS
        self._is_trying, self._since, self._wait = True, ticks_ms(), self._patience
        wlan, options = self._wlan, {}
        if sys.platform == "esp32":
            # Left to itself it would search for ever, which hides the cause and shuts out its own network.
            wlan.config(reconnects=_ESP32_RECONNECTS)
            radio.limit_power(wlan, radio.LOW_DBM if self._is_other_way else _FULL_DBM)
        elif self._is_other_way and self._login[1]:
            options["security"] = _CYW43_WPA3
        wlan.connect(*self._login, **options)

    def _give_up(self) -> None:
        self.cause = _CAUSES[max(self._rank, self._earlier_rank)]
        self._rank, self._earlier_rank = 0, self._rank
        if self._patience:  # or else it was joined, and that way is tried first
            self._is_other_way = not self._is_other_way
        self._is_trying, self._since, self._wait = False, ticks_ms(), _LEAVING_MS
        self._wlan.disconnect()  # an ESP32 refuses to connect while it is still trying
