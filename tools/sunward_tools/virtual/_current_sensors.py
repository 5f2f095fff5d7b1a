"""What measures a DC motor's current. The motor runs on half of `max_amps`."""

from struct import pack
from typing import Any

from sunward_tools.virtual._dc_motor import DcMotor
from sunward_tools.virtual.board import Board

# The volts of a count in the shunt's register, and the most counts.
_SHUNTS = {"ina219": (10e-6, 32000), "ina226": (2.5e-6, 32767)}


class CurrentSensor:
    def __init__(self, board: Board, motor: DcMotor, table: dict[str, Any]) -> None:
        self._motor, self._table = motor, table
        self.dead = False
        if table["current_sensor"] == "adc":
            board.analogue[table["current_pin"]] = self._volts
        else:
            board.i2c_devices[table["sda_pin"], table["current_address"]] = self

    def _amps(self) -> float:
        return self._motor.amps(self._table["max_amps"] / 2)

    def _volts(self) -> float:
        return float(self._table["zero_volts"] + self._amps() * self._table["volts_per_amp"])

    def read(self, register: int, count: int) -> bytes:
        """Without a calibration, the registers of the current and the power read 0."""
        if self.dead:
            raise OSError(5)
        volts, most = _SHUNTS[self._table["current_sensor"]]
        counts = min(most, round(self._amps() * self._table["shunt_ohms"] / volts))
        return pack(">h", counts if register == 1 else 0)[:count]
