"""Wi-Fi, after extmod/network_cyw43.c on a Pico W, and ports/esp32/network_wlan.c on the others."""

from sunward_tools.virtual.board import Board
from sunward_tools.virtual.modules import Namespace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_JOINING = 1500000  # microseconds


class Air:
    """What is in reach of the board. It lasts through resets."""

    def __init__(self) -> None:
        self.networks: dict[str, str] | None = {}  # each one's password; with None, any is there
        self.address = "127.0.0.1"
        self.access_point: tuple[str, str] | None = None  # the board's own: its name and key
        self.hostname = ""


def air_of(board: Board) -> Air:
    if board._air is None:
        board._air = Air()
    return board._air  # type: ignore[no-any-return]


class _Interface:
    SEC_OPEN = 0

    def __init__(self, board: Board, everyone: "list[_Interface]") -> None:
        self._board, self._air, self._everyone = board, air_of(board), everyone
        self._is_pico = board.chip == "rp2"
        self.is_on = False
        if self._is_pico:
            self.deinit = self._deinit
        else:
            self.SEC_WPA2 = 3

    def active(self, on: bool) -> None:
        self.is_on = on
        stays = self._is_pico and self._board._radio_powered
        self._board._radio_powered = stays or any(other.is_on for other in self._everyone)

    def _deinit(self) -> None:
        """It cuts the power of the whole radio."""
        for interface in self._everyone:
            interface.active(False)
        self._board._radio_powered = False

    def ifconfig(self) -> "tuple[str, ...]":
        return (self._air.address, "255.0.0.0", self._air.address, self._air.address)


class _Station(_Interface):
    _login: "tuple[str, str] | None" = None
    _since = 0

    def active(self, on: bool) -> None:
        super().active(on)
        self._login = self._login if on else None

    def connect(self, ssid: str, key: str) -> None:
        if not self.is_on or not self._is_pico and self._login and not self.isconnected():
            raise OSError("Wifi Internal Error")
        self._login, self._since = (ssid, key), self._board.now

    def disconnect(self) -> None:
        self._login = None

    def status(self) -> int:
        idle, joining, up, absent, refused = (
            (0, 1, 3, -2, -3) if self._is_pico else (1000, 1001, 1010, 201, 202)
        )
        networks = self._air.networks
        if not self._login:
            return idle
        if self._board.now < self._since + _JOINING:
            return joining
        if networks is None or networks.get(self._login[0]) == self._login[1]:
            return up
        return refused if self._login[0] in networks else absent

    def isconnected(self) -> bool:
        return self.status() in (3, 1010)


class _AccessPoint(_Interface):
    _settings: "dict[str, Any]" = {}

    def active(self, on: bool) -> None:
        super().active(on)
        given = self._settings
        if not on:
            self._air.access_point = None
        elif self._is_pico:
            key = given.get("key", "picoW123") if given.get("security", 1) else ""
            self._air.access_point = given.get("ssid", "PICO0000"), key
        else:
            self._air.access_point = (
                given.get("ssid", "ESP_0000"),
                given["key"] if given.get("security") else "",
            )

    def config(self, **settings: "Any") -> None:
        if not (self._is_pico or self.is_on):
            raise OSError("Wifi Invalid Mode")
        self._settings = dict(self._settings, **settings)
        self.active(self.is_on)


def network_module(board: Board) -> Namespace:
    """For one boot."""
    air = air_of(board)
    interfaces: list[_Interface] = []
    interfaces += [_Station(board, interfaces), _AccessPoint(board, interfaces)]
    air.access_point = None
    return Namespace(
        WLAN=lambda number: interfaces[number],
        STA_IF=0,
        AP_IF=1,
        hostname=lambda name: setattr(air, "hostname", name),
    )
