"""The supply voltage, through a divider on an analogue input."""

import sys

from machine import ADC, Pin

if False:
    from sunward.control.tracker import Tracker


class Supply:
    def __init__(self, tracker: "Tracker", pin: int, divider: float, low: float, resume: float) -> None:
        if sys.platform == "rp2":
            self._read = ADC(Pin(pin)).read_u16
            self._volts = divider * 3.3 / 65535
        else:
            # An ESP32's converter is far from linear; read_uv applies the maker's calibration.
            self._read = ADC(Pin(pin), atten=ADC.ATTN_11DB).read_uv  # type: ignore
            self._volts = divider / 1000000
        self._low = low
        self._resume = resume
        self._tracker = tracker

    def too_low(self) -> bool:
        """Once stowed, it waits for the higher threshold: a battery recovers when its load stops."""
        return self._read() * self._volts < (
            self._resume if "low-voltage" in self._tracker.holds else self._low
        )
