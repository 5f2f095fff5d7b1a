"""The clock chips' registers, from their data sheets. It shares no code with the drivers."""

from time import gmtime

from sunward_tools.virtual.board import Board

_YEAR_2000 = 946684800
# address, the register of the seconds, that of the lost-time flag, whether the weekday precedes the date
_LAYOUTS = {
    "ds3231": (0x68, 0, 0x0F, True),
    "ds1307": (0x68, 0, 0, True),
    "pcf8523": (0x68, 3, 3, False),
    "pcf8563": (0x51, 2, 2, False),
}

_BCD = bytes([number + number // 10 * 6 for number in range(100)])


def _calendar(seconds: int) -> "tuple[int, ...]":
    """A 32-bit MicroPython's gmtime ends in 2038. Until 2100, the calendar repeats every 28 years."""
    cycles, rest = divmod(seconds, 10227 * 86400)
    fields = tuple(gmtime(rest))
    return (fields[0] + 28 * cycles,) + fields[1:7]


class ClockChip:
    def __init__(self, board: Board, seconds: int, kind: str = "ds3231") -> None:
        self._board = board
        self.address, self._first, self._flag, self._weekday_first = _LAYOUTS[kind]
        self.registers = bytearray(0x13)
        self.registers[0x0E] = 0x1C
        self.wild_readings = 0  # so many of the next readings are hours off
        self._hour, self._hour_fields = -1, b""  # the calendar is worked out once an hour
        self.set(seconds)

    def set(self, seconds: int, drift_ppm: float = 0) -> None:
        """A drift of -1,000,000 stops it."""
        self._seconds = seconds
        self._since = self._board.now
        self._drift_ppb = int(1000 * drift_ppm)

    def jump(self, seconds: int) -> None:
        """As when noise on the bus writes to a register. No flag shows it."""
        self._seconds += seconds

    def seconds(self) -> int:
        elapsed = self._board.now - self._since
        return self._seconds + (elapsed + elapsed * self._drift_ppb // 1000000000) // 1000000

    def lose_power(self) -> None:
        self.set(_YEAR_2000)
        self.registers[self._flag] = 0x88 if self._flag == 0x0F else 0x80

    def read(self, register: int, count: int) -> bytearray:
        seconds, registers, first = self.seconds(), self.registers, self._first
        if self.wild_readings:
            self.wild_readings -= 1
            seconds += 18000
        if seconds // 3600 != self._hour:
            year, month, day, hour, _, _, weekday = _calendar(seconds)
            days = (weekday + 1, day) if self._weekday_first else (day, weekday)
            self._hour = seconds // 3600
            self._hour_fields = bytes([_BCD[field] for field in (hour,) + days + (month, year % 100)])
        flag = registers[self._flag] & 0x80
        registers[first] = _BCD[seconds % 60]
        registers[first + 1] = _BCD[seconds // 60 % 60]
        registers[first + 2 : first + 7] = self._hour_fields
        registers[self._flag] |= flag
        return registers[register : register + count]

    def write(self, register: int, data: bytes) -> None:
        self.read(0, 0)
        self.registers[register : register + len(data)] = data
        if register < self._first + 7 and register + len(data) > self._first:
            held = self.registers[self._first : self._first + 7]
            held[0] &= 0x7F
            second, minute, hour, third, fourth, month, year = [int("%x" % byte) for byte in held]
            date = 2000 + year, month, fourth if self._weekday_first else third
            seconds = _YEAR_2000 + 365 * 86400 * year
            while _calendar(seconds)[:3] < date:
                seconds += 86400
            self.set(seconds + 3600 * hour + 60 * minute + second, self._drift_ppb / 1000)
