"""Displays, from their data sheets: they turn the bytes on the bus into what the eye would see."""

from sunward_tools.virtual.board import Board

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The commands that take further bytes.
_BOTH = {0x81: 1, 0xA8: 1, 0xD3: 1, 0xD5: 1, 0xD9: 1, 0xDA: 1, 0xDB: 1}
_OPERANDS = {
    "ssd1306": dict(list(_BOTH.items()) + [(0x20, 1), (0x21, 2), (0x22, 2), (0x8D, 1)]),
    "sh1106": dict(list(_BOTH.items()) + [(0xAD, 1)]),
}


class Oled:
    """An SSD1306 or an SH1106, on the usual module, whose glass is upside down to the chip."""

    def __init__(self, kind: str, height: int) -> None:
        self._kind, self._height = kind, height
        self._width = 132 if kind == "sh1106" else 128
        self.power_up()

    def power_up(self) -> None:
        self._memory = bytearray((at * at + 7 * at) % 251 for at in range(8 * self._width))  # noise
        self._page = self._column = 0
        self._command: list[int] = []
        self._is_on = self._is_mirrored = self._scans_upward = False
        self._is_pumped = self._kind == "sh1106"
        self._is_paged, self._lines, self._alternates = True, 64, True

    def receive(self, data: bytes) -> None:
        at = 0
        while at < len(data):
            # A control byte tells whether one byte follows or all the rest, and whether they are data.
            control, end = data[at], at + 2 if data[at] & 0x80 else len(data)
            for value in data[at + 1 : end]:
                (self._store if control & 0x40 else self._obey)(value)
            at = end

    def _store(self, value: int) -> None:
        if not self._is_paged:
            raise NotImplementedError("the stand-in has page addressing alone")
        if self._column < self._width:
            self._memory[self._page * self._width + self._column] = value
        self._column = self._column + 1 if self._kind == "sh1106" else (self._column + 1) % 128

    def _obey(self, value: int) -> None:
        self._command.append(value)
        code = self._command[0]
        if len(self._command) <= _OPERANDS[self._kind].get(code, 0):
            return
        self._command = []
        if code < 0x10:
            self._column = self._column & 0xF0 | code
        elif code < 0x20:
            self._column = self._column & 0x0F | (code & 15) << 4
        elif code & 0xF8 == 0xB0:
            self._page = code & 7
        elif code in (0xAE, 0xAF):
            self._is_on = code == 0xAF
        elif code in (0xA0, 0xA1):
            self._is_mirrored = code == 0xA1
        elif code in (0xC0, 0xC8):
            self._scans_upward = code == 0xC8
        elif code == 0xA8:
            self._lines = value + 1
        elif code == 0xDA:
            self._alternates = bool(value & 0x10)
        elif code in _OPERANDS[self._kind]:
            self._is_pumped = {0x8D: bool(value & 4), 0xAD: bool(value & 1)}.get(code, self._is_pumped)
            self._is_paged = value & 3 == 2 if code == 0x20 else self._is_paged

    def is_lit(self) -> bool:
        return self._is_on and self._is_pumped

    def pixels(self) -> "list[list[int]]":
        """By row from the top."""
        margin, rows = (self._width - 128) // 2, []
        is_right = self._lines == self._height and self._alternates == (self._height == 64)
        for y in range(self._height):
            line = y if self._scans_upward else self._height - 1 - y
            line = line if is_right else 2 * line % 64  # the wrong wiring of rows shows every other
            start = line // 8 * self._width + margin
            row = [value >> line % 8 & self.is_lit() for value in self._memory[start : start + 128]]
            rows.append(row if self._is_mirrored else row[::-1])
        return rows


class Lcd:
    """An HD44780 behind a PCF8574. What comes while it is busy is lost."""

    def __init__(self, board: Board, columns: int, rows: int) -> None:
        self._board, self._columns, self._rows = board, columns, rows
        self.power_up()

    def power_up(self) -> None:
        self._memory = bytearray(b" " * 128)
        self._port = 0xFF
        self._address = 0
        self._is_on = self._has_two_lines = self._is_narrow = False
        self.first_nibble: int | None = None
        self._busy_until = self._board.now + 40000

    def receive(self, data: bytes) -> None:
        for index, port in enumerate(data):
            was, self._port, now = self._port, port, self._board.now + 90 * (index + 2)
            if was & 4 and not port & 4 and not was & 2 and now >= self._busy_until:  # E falls, in a write
                if self._is_narrow and self.first_nibble is None:
                    self.first_nibble = was & 0xF0
                    continue
                # With eight bits, the four that are not wired read as ones.
                value = (self.first_nibble or 0) | was >> 4 if self._is_narrow else was | 15
                self.first_nibble = None
                self._busy_until = now + (1520 if value < 4 and not was & 1 else 37)
                (self._store if was & 1 else self._obey)(value)

    def _store(self, value: int) -> None:
        self._memory[self._address] = value
        self._address = {0x27: 0x40, 0x67: 0}.get(self._address, (self._address + 1) % 128)

    def _obey(self, code: int) -> None:
        if code & 0x80:
            self._address = code & 0x7F
        elif code & 0xE0 == 0x20:
            self._is_narrow, self._has_two_lines = not code & 0x10, bool(code & 8)
        elif code & 0xF8 == 0x08:
            self._is_on = bool(code & 4)
        elif 0 < code < 4:
            self._address = 0
            self._memory = bytearray(b" " * 128) if code == 1 else self._memory

    def is_lit(self) -> bool:
        return self._is_on and self._has_two_lines and bool(self._port & 8)

    def lines(self) -> "list[str]":
        starts = [0, 0x40, self._columns, 0x40 + self._columns][: self._rows]
        rows = ["".join(map(chr, self._memory[start : start + self._columns])) for start in starts]
        return [row.rstrip() if self.is_lit() else "" for row in rows]


def fit(board: Board, table: "dict[str, Any]") -> "Any":
    is_lcd = table["type"] == "hd44780"
    glass = Lcd(board, table["columns"], table["rows"]) if is_lcd else Oled(table["type"], table["height"])
    board.i2c_devices[table["sda_pin"], table["address"]] = glass
    board.on_power_up.append(glass.power_up)
    return glass
