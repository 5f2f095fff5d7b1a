"""Sensors that tell where an axis is, after their data sheets. Each is mounted a little askew."""

from collections.abc import Callable
from math import cos, radians, sin
from random import Random
from struct import pack
from typing import Any

from sunward_tools.virtual.board import Board

_NOISY_DEGREES = 8


class AngleSensor:
    def __init__(self, board: Board, table: dict[str, Any], measure: Callable[[], float]) -> None:
        self._board, self._table, self._measure = board, table, measure
        self._sense = -1 if table["invert_sensor"] else 1
        self._random = Random(1)
        self._held: float | None = None
        self._measured = -1, 0.0
        self.dead = self.noisy = False

    @property
    def stuck(self) -> bool:
        """As when a coupling or a magnet has come loose."""
        return self._held is not None

    @stuck.setter
    def stuck(self, stuck: bool) -> None:
        self._held = self._measure() if stuck else None

    def _value(self, noise: float) -> float:
        if self._measured[0] != self._board.now:  # the firmware takes many samples at once
            self._measured = self._board.now, self._measure()
        value = self._measured[1] if self._held is None else self._held
        return self._sense * value + (self._random.gauss(0, noise) if self.noisy else 0)


class Potentiometer(AngleSensor):
    """It measures shares of its own travel, from the middle of the axis's. An open wiper floats."""

    def __init__(self, board: Board, table: dict[str, Any], measure: Callable[[], float]) -> None:
        super().__init__(board, table, measure)
        board.analogue[table["sensor_pin"]] = self._volts

    def _volts(self) -> float:
        if self.dead:
            return 0.4 + self._random.uniform(0, 1)
        middle = 0.5 if self._board.chip == "rp2" else 0.4
        share = middle + self._value(_NOISY_DEGREES / 50)
        return 3.3 * min(1, max(0, share)) + self._random.gauss(0, 0.003)


class _OnI2c(AngleSensor):
    def __init__(self, board: Board, table: dict[str, Any], measure: Callable[[], float]) -> None:
        super().__init__(board, table, measure)
        board.i2c_devices[table["sda_pin"], table.get("sensor_address", 0x36)] = self
        board.on_power_up.append(self.power_up)
        self.power_up()

    def power_up(self) -> None:
        self.registers = bytearray(256)

    def read(self, register: int, count: int) -> bytearray:
        self._acknowledge()
        self._convert()
        return self.registers[register : register + count]

    def write(self, register: int, data: bytes) -> None:
        self._acknowledge()
        self.registers[register : register + len(data)] = data

    def _acknowledge(self) -> None:
        if self.dead:
            raise OSError(5)

    def _convert(self) -> None:
        raise NotImplementedError


class As5600(_OnI2c):
    has_magnet = True

    def _convert(self) -> None:
        # Its magnet sits so that the count wraps within any axis's travel.
        count = round((self._value(_NOISY_DEGREES) - 17) * 4096 / 360 + self._random.gauss(0, 0.3))
        self.registers[0x0B] = 0x20 if self.has_magnet else 0x10
        self.registers[0x0C:0x0E] = pack(">H", count % 4096)


class _Accelerometer(_OnI2c):
    """Its offsets are a fifth of the most that an MPU6050 may have."""

    _measures_from = 0

    def write(self, register: int, data: bytes) -> None:
        was_awake = self._is_awake()
        super().write(register, data)
        if not was_awake:
            self._measures_from = self._board.now + 45000

    def _is_awake(self) -> bool:
        raise NotImplementedError

    def _counts(self, counts_a_g: int) -> list[int]:
        if not self._is_awake() or self._board.now < self._measures_from:
            return [0, 0, 0]
        angle, about = radians(self._value(_NOISY_DEGREES) + 3), "xyz".index(self._table["sensor_axis"])
        forces = [0.01, -0.01, 0.016]
        forces[(about + 1) % 3] += sin(angle)
        forces[(about + 2) % 3] += cos(angle)
        return [round(counts_a_g * (force + self._random.gauss(0, 0.0015))) for force in forces]


class Mpu6050(_Accelerometer):
    def power_up(self) -> None:
        super().power_up()
        self.registers[0x6B], self.registers[0x75] = 0x40, 0x98  # asleep; and a copy's name

    def _is_awake(self) -> bool:
        return not self.registers[0x6B] & 0x40

    def _convert(self) -> None:
        self.registers[0x3B:0x41] = pack(">hhh", *self._counts(16384))


class Adxl345(_Accelerometer):
    def _is_awake(self) -> bool:
        return bool(self.registers[0x2D] & 0x08)

    def _convert(self) -> None:
        self.registers[0x32:0x38] = pack("<hhh", *self._counts(256))


ANGLE_SENSORS: dict[str, type[AngleSensor]] = {"as5600": As5600, "mpu6050": Mpu6050, "adxl345": Adxl345}
