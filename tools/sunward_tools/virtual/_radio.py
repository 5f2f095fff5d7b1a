"""Wi-Fi, after network_cyw43.c and cyw43-driver 1.1.0 on a Pico W, and network_wlan.c on an ESP32."""

from sunward_tools.virtual.board import Board
from sunward_tools.virtual.modules import Namespace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_JOINING, _LEAVING = 1500000, 20000  # microseconds
_CYW43_WPA3 = 0x01000000
_FULL_DBM = 20


class Air:
    """What is in reach of the board. It lasts through resets."""

    def __init__(self) -> None:
        self.networks: dict[str, str] | None = {}  # each one's password; with None, any is there
        self.wpa3_only = False
        self.clear_up_to_dbm: float = _FULL_DBM  # a board with a poor antenna is not understood above it
        self.address = "127.0.0.1"
        self.access_point: tuple[str, str] | None = None  # the board's own: its name and key
        self.hostname = ""
        self.country = "XX"
        self.radio: Any = None  # the board's, which only a soft reset leaves as it is

    def lets_phones_in(self) -> bool:
        """To the board's own network."""
        return bool(self.access_point and self.radio.is_clear() and self.radio.own.takes_phones())


def air_of(board: Board) -> Air:
    if board._air is None:
        board._air = Air()
    return board._air  # type: ignore[no-any-return]


class _Radio:
    def __init__(self, board: Board) -> None:
        self.board, self.air = board, air_of(board)
        self.is_pico = board.chip == "rp2"
        self.is_powered = False
        self.has_driver = False  # an ESP32 loads it for the first WLAN object
        self.dbm: float = _FULL_DBM
        self.station = _PicoStation(self) if self.is_pico else _Esp32Station(self)
        self.own = _PicoAccessPoint(self) if self.is_pico else _Esp32AccessPoint(self)
        self.air.access_point = None

    def interface(self, number: int) -> "_Interface":
        self.has_driver = True
        return self.own if number else self.station

    def power(self, on: bool) -> None:
        self.is_powered = self.board._radio_powered = on

    def is_clear(self) -> bool:
        return self.dbm <= self.air.clear_up_to_dbm


class _Interface:
    SEC_OPEN = 0

    def __init__(self, radio: _Radio) -> None:
        self._radio, self._board, self._air = radio, radio.board, radio.air
        self.is_on = False  # as it was last asked
        self.fixed_address = ""
        if radio.is_pico:
            self.deinit = self._deinit
        else:
            self.SEC_WPA2 = 3

    def active(self, on: "bool | None" = None) -> bool:
        if on is not None:
            self.is_on, radio = on, self._radio
            if not radio.is_pico:
                radio.power(radio.station.is_on or radio.own.is_on)
            self._switch(on)
        return self.is_on

    def _switch(self, on: bool) -> None:
        raise NotImplementedError

    def _lose_power(self) -> None:
        self.fixed_address = ""

    def _deinit(self) -> None:
        """It cuts the power of the whole radio, and active() does not show that."""
        self._radio.station._lose_power()
        self._radio.own._lose_power()
        self._radio.power(False)

    def _set_power(self, settings: "dict[str, Any]") -> None:
        if "txpower" in settings and not self._radio.is_powered:
            raise OSError("Wifi Not Started")
        self._radio.dbm = settings.get("txpower", self._radio.dbm)

    def ifconfig(self, given: "tuple[str, ...]" = ()) -> "tuple[str, ...]":
        self.fixed_address = given[0] if given else self.fixed_address
        return (self.fixed_address or self._air.address, "255.0.0.0", self._air.address, self._air.address)


class _Station(_Interface):
    _login = "", ""
    _try_ends: "int | None" = None
    _is_joined = False

    def _failure(self) -> int:
        """What a try would end with now, or 0."""
        raise NotImplementedError

    def _fail(self, failure: int, at: int) -> None:
        raise NotImplementedError

    def _judge(self, absent: int, refused: int) -> int:
        networks, (ssid, key) = self._air.networks, self._login
        if networks is None or networks.get(ssid) == key:
            return 0
        return refused if ssid in networks else absent

    def _catch_up(self) -> None:
        if self._is_joined and self._failure():
            self._is_joined = False
            self._fail(0, self._board.now)
        while self._try_ends is not None and self._try_ends <= self._board.now:
            at, self._try_ends = self._try_ends, None
            self._is_joined = not self._failure()
            if not self._is_joined:
                self._fail(self._failure(), at)

    def _leave(self) -> None:
        self._try_ends, self._is_joined = None, False

    def is_searching(self) -> bool:
        self._catch_up()
        return self._try_ends is not None

    def isconnected(self) -> bool:
        self._catch_up()
        return self._is_joined


class _PicoStation(_Station):
    _is_started = _uses_wpa3 = False
    _status = 0
    _left_at = -_LEAVING

    def _switch(self, on: bool) -> None:
        """Switching it off does nothing: it stays joined."""
        if on:
            self._is_started = True
            self._radio.power(True)

    def _lose_power(self) -> None:
        super()._lose_power()
        self._leave()
        self._is_started, self._status = False, 0

    def _failure(self) -> int:
        failure = self._judge(-2, -3)
        return -1 if failure != -2 and self._uses_wpa3 != self._air.wpa3_only else failure

    def _fail(self, failure: int, at: int) -> None:
        self._status = failure

    def connect(self, ssid: str, key: str, security: int = 0) -> None:
        if not self._is_started:
            raise OSError(1)
        self._leave()
        self._login, self._uses_wpa3 = (ssid, key), bool(security & _CYW43_WPA3)
        if self._board.now >= self._left_at + _LEAVING:  # or the news of the leaving wipes this out
            self._try_ends = self._board.now + _JOINING

    def disconnect(self) -> None:
        self._radio.power(True)
        self._leave()
        self._status, self._left_at = 0, self._board.now

    def status(self) -> int:
        return 3 if self.isconnected() else 1 if self.is_searching() else self._status


class _Esp32Station(_Station):
    _AUTH_EXPIRED, _LEFT, _HANDSHAKE_TIMED_OUT, _BEACON_LOST, _NO_NETWORK = 2, 8, 15, 200, 201
    _most_reconnects = -1  # for ever
    _reconnects = _reason = 0

    def _switch(self, on: bool) -> None:
        if not on:
            self._leave()

    def _failure(self) -> int:
        failure = self._judge(self._NO_NETWORK, self._HANDSHAKE_TIMED_OUT)
        return failure if failure == self._NO_NETWORK or self._radio.is_clear() else self._AUTH_EXPIRED

    def _fail(self, failure: int, at: int) -> None:
        self._reason = failure or self._BEACON_LOST
        if self._reconnects != self._most_reconnects:
            self._reconnects += 1
            self._try_ends = at + _JOINING

    def config(self, **settings: "Any") -> None:
        self._most_reconnects = settings.get("reconnects", self._most_reconnects)
        self._set_power(settings)

    def connect(self, ssid: str, key: str) -> None:
        if not self.is_on or self.is_searching():
            raise OSError("Wifi Internal Error")
        self._leave()
        self._login, self._reconnects, self._try_ends = (ssid, key), 0, self._board.now + _JOINING

    def disconnect(self) -> None:
        if not self.is_on:
            raise OSError("Wifi Not Started")
        if self.isconnected() or self.is_searching():
            self._reason = self._LEFT
        self._leave()

    def status(self) -> int:
        """While it goes on trying, it hides most reasons."""
        if self.isconnected():
            return 1010
        if self.is_searching() and self._reason not in (self._NO_NETWORK, self._LEFT):
            return 1001
        return 1000 if self._reason in (0, self._LEFT) else self._reason


class _AccessPoint(_Interface):
    _settings: "dict[str, Any]" = {}

    def config(self, **settings: "Any") -> None:
        if not (self._radio.is_pico or self.is_on):
            raise OSError("Wifi Invalid Mode")
        self._set_power(settings)
        self._settings = dict(self._settings, **settings)
        if self.is_on:
            self._switch(True)


class _PicoAccessPoint(_AccessPoint):
    _has_had_key = False  # the driver sets the chip's WPA mode for a key, and never clears it

    def _switch(self, on: bool) -> None:
        self._radio.power(True)  # even to switch it off
        given = self._settings
        key = given.get("key", "picoW123") if given.get("security", 1) else ""
        self._has_had_key = self._has_had_key or bool(on and key)
        self._air.access_point = (given.get("ssid", "PICO0000"), key) if on else None

    def _lose_power(self) -> None:
        super()._lose_power()
        self._has_had_key, self._air.access_point = False, None

    def takes_phones(self) -> bool:
        return bool(self._settings.get("security", 1)) or not self._has_had_key


class _Esp32AccessPoint(_AccessPoint):
    def _switch(self, on: bool) -> None:
        given = self._settings
        key = given["key"] if given.get("security") else ""
        self._air.access_point = (given.get("ssid", "ESP_0000"), key) if on else None

    def takes_phones(self) -> bool:
        """Not while the one radio is away on other channels."""
        return not self._radio.station.is_searching()


def network_module(board: Board) -> Namespace:
    """For one boot."""
    air = air_of(board)
    if not (air.radio and board.reset_cause == "soft"):
        air.radio = _Radio(board)
    air.radio.power(air.radio.is_powered)
    return Namespace(
        WLAN=air.radio.interface,
        STA_IF=0,
        AP_IF=1,
        hostname=lambda name: setattr(air, "hostname", name),
        country=lambda code: setattr(air, "country", code),
    )
