"""A DC motor behind its bridge: one run from rest to rest, and what ends it early."""

from time import sleep_ms, ticks_diff, ticks_ms

from sunward import const
from sunward._countdown import Countdown
from sunward._modules import part

if False:
    from typing import Any, Callable

    from sunward._schema import Table
    from sunward.motion import Job
    from sunward.motion.bridges import Bridge
    from sunward.motion.feedback import Feedback

STALL_MS = const(1500)
_LOOK_MS = const(25)
_CRUISING_LOOK_MS = const(75)
_LEAST_PUSH = 0.4  # with less, a loaded motor only hums
_COASTING = 0.0001  # as a push: it has a direction, and no speed to count on
_SLOWEST, _FASTEST = 0.25, 2.5  # times the speed that travel_seconds gives
_INRUSH_MS = const(500)
_READINGS_IN_A_ROW = const(3)  # one alone may be a spike
_LONGEST_COAST_MS = const(3000)


class Motor:
    SETS_PHASE = False
    phase = made = 0  # the axis's count follows the sensor while it moves

    def __init__(self, table: "Table", name: str) -> None:
        self.table, self.name = table, name
        self._bridge: Bridge = part("motion.bridges", table["driver"]).build(table)
        self._pins = getattr(self._bridge, "_pins", ())  # to be held through an ESP32's light sleep
        self._amps: Callable[[], float] | None = None
        if table["current_sensor"]:
            self._amps = part("motion.current", table["current_sensor"]).build(table)
        self.sensor: Feedback
        self.speed = 1.0  # steps a second
        self.coast = [0.0, 0.0]  # steps, as learned: back, and forward
        self.way = 0  # while it is driven
        self.restless = True  # it may be coasting, as it may at a start
        self.problem = ""
        self._since = self._owed_ms = 0
        self._rests_for = 100 / table["duty_cycle"] - 1  # times as long as it has run
        self.rest = Countdown(name + "-rest", 3 * self._rests_for * table["longest_run_seconds"])

    def resume(self, phase: int, doubt: int) -> int:
        """There is a phase only after a cut in a move, and then it coasted uncounted."""
        return doubt + int(self.speed / 4) + 1 if phase else doubt

    def rest_ms(self, steps: int, stowing: bool) -> int:
        """Until its duty cycle allows such a run. A stow may take as much again."""
        longest = self.table["longest_run_seconds"]
        spare = (2 if stowing else 1) * longest - min(longest, abs(steps) / self.speed)
        return max(0, self.rest.left_ms() - int(1000 * spare * self._rests_for))

    def release(self) -> None:
        if self.way:
            self._bridge.drive(0)
            self.sensor.expect(self.way * _COASTING)
            self.way = 0
            # A PWM ends its period first. To sleep before that could leave the pin high.
            sleep_ms(1 + 1000 // self.table.get("pwm_hertz", 2000))
            self.rest.start((self._owed_ms + ticks_diff(ticks_ms(), self._since) * self._rests_for) / 1000)

    def settle(self, axis: "Any") -> "Job":
        """Until the count stands still. It lasts the dead time at least, and no run begins without it."""
        least, seen = self.sensor.least, axis.steps
        quiet_ms = max(self.table["dead_time_ms"], min(1000, int(2000 * least / self.speed)))
        began = moved = ticks_ms()
        while self.restless:
            yield quiet_ms // 2 + 1
            axis.follow_sensor()
            now = ticks_ms()
            if 2 * abs(axis.steps - seen) >= least and ticks_diff(now, began) < _LONGEST_COAST_MS:
                seen, moved = axis.steps, now
            self.restless = ticks_diff(now, moved) < quiet_ms
        self.sensor.expect(0)

    def run(self, axis: "Any", way: int) -> "Job":
        """Toward `axis.target`. It yields 0 at the end of a leg, and runs on if another begins at once."""
        yield from self.settle(axis)
        soft_ms, least = self.table.get("soft_start_ms", 0), self.sensor.least
        self._owed_ms, self.restless = self.rest.left_ms(), True
        self._since = checked = passed = gained = ticks_ms()
        sound = milestone = best = way * axis.steps
        stride, slack = max(least, _SLOWEST * self.speed * STALL_MS / 1000), max(3 * least, axis.steps_in(1))
        too_high, misread, deaf, pushed = 0, 0, "", 0.0
        while True:
            reason = axis.follow_sensor()
            misread = misread + 1 if reason else 0
            if misread >= _READINGS_IN_A_ROW:
                deaf = reason
            now, at = ticks_ms(), way * axis.steps
            ran, unchecked = ticks_diff(now, self._since), ticks_diff(now, checked)
            if abs(at - sound) > 2 * least + _FASTEST * self.speed * unchecked / 1000:
                deaf = deaf or "counts faster than travel_seconds allows"
            if deaf:
                axis.steps, at = way * sound, sound
            elif unchecked > STALL_MS:
                sound, checked = at, now
            if at > best and not deaf:
                best, gained = at, now
            if at >= milestone + stride and not deaf:
                milestone, passed = at, now
            too_high = too_high + 1 if ran > _INRUSH_MS and self._draws_too_much() else 0
            stalled = ticks_diff(now, passed) >= STALL_MS
            if too_high >= _READINGS_IN_A_ROW:
                axis.trouble = "overcurrent", " draws more than max_amps", 0
            elif deaf and (stalled or not axis.blind):  # a blind axis is nudged on all the same
                axis.trouble = "feedback", "'s sensor " + deaf, way * unchecked
            elif at < best - slack and not deaf:
                axis.trouble = "wrong-way", " moves the wrong way: check invert and invert_sensor", 0
            elif stalled:
                axis.trouble = "stalled", " does not move: a jam, no power, or a dead sensor", way * STALL_MS
            soft_steps = self.speed * soft_ms / 1000
            if not axis.ramp.left:  # it is braked
                axis.target = way * min(way * axis.target, at + int(soft_steps))
            left = way * axis.target - at - self.coast[way > 0]
            if axis.trouble or left <= 0:
                break
            # The ramps give way if the motor cannot turn on so little.
            share = min(ran / soft_ms, left / soft_steps) if soft_ms else 1
            share = min(1, max(share, (ticks_diff(now, gained) - 200) / 300))
            push = way * (_LEAST_PUSH + (1 - _LEAST_PUSH) * share)
            if push != pushed:
                self.way, pushed = way, push
                self.sensor.expect(push)
                self._bridge.drive(-push if axis.scale < 0 else push)
            if at >= way * axis.goal and axis.goal != axis.target and axis.ramp.left:
                axis.direction = 0
                yield 0
                if not axis.direction:  # the other axis has yet to end its leg
                    axis.direction = way
                    break
            cruising = share == 1 and left > soft_steps + self.speed / 5 and not (too_high or misread)
            yield _CRUISING_LOOK_MS if cruising else _LOOK_MS
        learns = self.way and not axis.trouble and left <= 0
        self.release()
        yield from self.settle(axis)
        if deaf:
            axis.steps = way * sound
        elif learns:
            self.coast[way > 0] += (max(0, min(self.speed, way * axis.steps - at)) - self.coast[way > 0]) / 3
        if left <= 0:
            axis.target = axis.steps

    def _draws_too_much(self) -> bool:
        try:
            self.problem = ""
            return bool(self._amps and self._amps() > self.table["max_amps"])
        except ValueError as error:
            self.problem = "%s's current sensor %s" % (self.name, error)
            return False


def build(table: "Table", number: int) -> Motor:
    return Motor(table, "axis%d" % (number + 1))
