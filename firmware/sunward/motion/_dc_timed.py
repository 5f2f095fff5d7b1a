"""A DC axis with no sensor. Each move adds to its doubt, until it next runs to its end switch."""

from sunward import const
from sunward.motion._dc_axis import DcAxis

_LEG_DEGREES = const(10)


class TimedAxis(DcAxis):
    _fraction = 0.0  # of a step of doubt

    def spare_doubt(self) -> float:
        """It tracks whatever its doubt, or it would do little else than find its end."""
        return _LEG_DEGREES

    def follow_sensor(self) -> str:
        before = self.steps
        super().follow_sensor()
        if self.is_known():
            self._fraction += abs(self.steps - before) * self.motor.table["speed_doubt"] / 100
            self.doubt = min(self.travel, self.doubt + int(self._fraction))
            self._fraction %= 1
        return ""
