"""Stand-ins for the chip's own clock, a GPS receiver on a UART, and Wi-Fi with no network in reach."""

import calendar
import time
from functools import reduce
from operator import xor

from sunward_tools.virtual import _radio
from sunward_tools.virtual.board import Board
from sunward_tools.virtual.hardware import Hardware
from sunward_tools.virtual.modules import Namespace

_UNSET = {"rp2": 1609459200}  # 2021; an ESP32 starts in 2000


def nmea(body: str) -> bytes:
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n".encode()


def rmc(seconds: int, latitude: float, longitude: float, talker: str = "GN") -> bytes:
    north = f"{int(abs(latitude)):02}{abs(latitude) % 1 * 60:07.4f},{'NS'[latitude < 0]}"
    east = f"{int(abs(longitude)):03}{abs(longitude) % 1 * 60:07.4f},{'EW'[longitude < 0]}"
    return nmea(
        time.strftime(f"{talker}RMC,%H%M%S.00,A,{north},{east},0.0,,%d%m%y,,,A", time.gmtime(seconds))
    )


def add_receiver(rig: Hardware, latitude: float, longitude: float) -> None:
    sent = 0

    def arrived() -> bytes:
        nonlocal sent
        last, sent = sent, rig.true_seconds()
        return rmc(sent, latitude, longitude) if sent != last else b""

    rig.board.uart_input = arrived


def uart_class(rig: Hardware) -> type:
    class UART:
        def __init__(self, id: int, baudrate: int, *, tx: object, rx: object, rxbuf: int) -> None:
            self._size, self._waiting = rxbuf, b""

        def any(self) -> int:
            self._waiting = (self._waiting + rig.board.uart_input())[: self._size]
            return len(self._waiting)

        def read(self, count: int) -> bytes | None:
            data, self._waiting = self._waiting[:count], self._waiting[count:]
            return data or None

    return UART


def rtc_class(rig: Hardware) -> type:
    """The clock for one boot. Only the first has the time, as after sunward flash."""
    board = rig.board
    first = _UNSET.get(board.chip, 946684800) if board.boots else rig.true_seconds()

    def counted() -> int:
        """An RP2040's lightsleep stops every clock but the timer's."""
        return (board.now - (board._time_asleep() if board.chip == "rp2" else 0)) // 10**6

    class RTC:
        zero = first - counted()

        def datetime(self, fields: tuple[int, ...] = ()) -> tuple[int, ...]:
            if fields:
                RTC.zero = calendar.timegm(fields[:3] + fields[4:7]) - counted()
            now = time.gmtime(RTC.zero + counted())
            return (*now[:3], now.tm_wday, *now[3:6], 0)

    return RTC


def network_module(board: Board | None = None) -> Namespace:
    return _radio.network_module(board or Board("esp32"))
