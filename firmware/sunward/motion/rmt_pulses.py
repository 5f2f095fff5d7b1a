"""Step pulses timed by an ESP32's RMT peripheral, in bursts.

MicroPython's RMT has no queue, and cannot say how far a burst got. So the next burst is made ready in
advance and handed over the moment the last one ends, and a halt lets the burst under way finish.
"""

import gc
from time import sleep_us, ticks_add, ticks_diff, ticks_us

import esp32

from sunward import const

if False:
    from machine import Pin

    from sunward.motion.ramp import Ramp

_BURST_MS = const(50)
_PULSE_US = const(4)
_LONGEST_LEVEL_US = const(32767)  # the peripheral has 15 bits for it
_HAND_OVER_US = const(3000)  # this close to a burst's end, Python does nothing but wait for it
_STALL_US = const(2000)  # after a longer gap, the motor is taken to have stopped

_moving: "list[RmtPulses]" = []


class RmtPulses:
    def __init__(self, pin: "Pin", number: int) -> None:
        # Before 1.27 the last channel is kept for machine.bitstream, and an ESP32-C3 has only two.
        if esp32.RMT.bitstream_channel() == number:
            esp32.RMT.bitstream_channel(None)
        self._rmt = esp32.RMT(number, pin=pin, clock_div=80)  # a tick is a microsecond
        self._burst: tuple[int, ...] = ()  # the next one, ready to go
        self._count = self._interval = 0  # its steps, and the microseconds for each
        self.sent = 0

    def begin(self, ramp: "Ramp") -> None:
        self._ramp = ramp
        self._count = self.sent = 0
        self._ends = ticks_us()
        if ramp.left > 500:
            gc.collect()  # now, so that a collection is unlikely to fall on a hand-over
        _moving.append(self)

    def run(self) -> int:
        ramp = self._ramp
        if not self.sent or ticks_diff(ticks_us(), self._ends) > _STALL_US:
            ramp.restart(self._count)
            self._count = 0
            self._ends = ticks_us()
        if not self._count and ramp.left:
            self._count, self._interval = ramp.take(_BURST_MS)
            if self._interval > _LONGEST_LEVEL_US:
                self._burst = (_PULSE_US, _PULSE_US)  # a single step; _ends times the rest
            else:
                self._burst = (_PULSE_US, self._interval - _PULSE_US) * self._count
        # Every axis is served here, or waiting for this one would make another late.
        waiting = True
        while waiting:
            waiting = False
            for pulser in _moving:
                waiting |= pulser._hand_over()
            if waiting:
                sleep_us(10)
        left = ticks_diff(self._ends, ticks_us())
        if self._count:
            return max(1, (left - _HAND_OVER_US) // 1000)
        return 1 if ramp.left or left > 0 or not self._rmt.wait_done() else 0

    def _hand_over(self) -> bool:
        """Send the ready burst if its time has come. True if that is about to be."""
        left = ticks_diff(self._ends, ticks_us())
        if not self._count or not -_STALL_US <= left <= _HAND_OVER_US:
            return False
        # Before 1.27, write_pulses would overwrite the burst that is still going out.
        if left > 0 or not self._rmt.wait_done():
            return True
        self._ends = ticks_add(ticks_us(), self._count * self._interval)
        self.sent += self._count
        self._count = 0
        self._rmt.write_pulses(self._burst, True)
        return False

    def halt(self) -> None:
        if self in _moving:
            _moving.remove(self)
        self._rmt.wait_done(timeout=4 * _BURST_MS)
