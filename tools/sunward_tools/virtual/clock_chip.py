"""A DS3231's registers, from its data sheet. It shares no code with the driver."""

from time import gmtime

from sunward_tools.virtual.board import Board

_YEAR_2000 = 946684800
_STATUS = 0x0F


class ClockChip:
    ADDRESS = 0x68

    def __init__(self, board: Board, seconds: int) -> None:
        self._board = board
        self.registers = bytearray(0x13)
        self.registers[0x0E] = 0x1C
        self.set(seconds)

    def set(self, seconds: int, drift_ppm: float = 0) -> None:
        self._seconds = seconds
        self._since = self._board.now
        self._drift_ppb = int(1000 * drift_ppm)

    def seconds(self) -> int:
        elapsed = self._board.now - self._since
        return self._seconds + (elapsed + elapsed * self._drift_ppb // 1000000000) // 1000000

    def lose_power(self) -> None:
        self.set(_YEAR_2000)
        self.registers[_STATUS] = 0x88

    def read(self, register: int, count: int) -> bytearray:
        year, month, day, hour, minute, second, weekday = gmtime(self.seconds())[:7]
        fields = second, minute, hour, weekday + 1, day, month, year % 100
        self.registers[:7] = bytes([field + field // 10 * 6 for field in fields])
        return self.registers[register : register + count]

    def write(self, register: int, data: bytes) -> None:
        self.read(0, 0)
        self.registers[register : register + len(data)] = data
        if register < 7:
            second, minute, hour, _, day, month, year = [int("%x" % byte) for byte in self.registers[:7]]
            seconds = _YEAR_2000 + 365 * 86400 * year
            while tuple(gmtime(seconds)[:3]) < (2000 + year, month, day):
                seconds += 86400
            self.set(seconds + 3600 * hour + 60 * minute + second, self._drift_ppb / 1000)
