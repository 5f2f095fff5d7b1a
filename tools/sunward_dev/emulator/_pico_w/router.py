"""The home network's router: DHCP, DNS, and NTP that tells the emulator's time."""

import socket
import struct
from collections.abc import Callable
from contextlib import suppress

from . import dhcp
from .namespace import Namespace

ROUTER_ADDRESS, BOARD_ADDRESS = "192.168.77.1", "192.168.77.50"
DNS_PORT, NTP_PORT = 53, 123
_FROM_1900_TO_1970 = 2208988800


class Router:
    """Every name is the router's own. `answers` has a function for each port, which a test may replace."""

    def __init__(self, namespace: Namespace, device: str, unix_seconds: Callable[[], float]) -> None:
        namespace.ip(f"address add {ROUTER_ADDRESS}/24 dev {device}")
        self._unix_seconds = unix_seconds
        self.answers = {dhcp.SERVER_PORT: _lease, DNS_PORT: _look_up, NTP_PORT: self._tell_time}
        self._sockets = {port: namespace.socket(socket.SOCK_DGRAM, device) for port in self.answers}
        for port, server in self._sockets.items():
            server.bind(("", port))

    def step(self) -> None:
        for port, server in self._sockets.items():
            with suppress(BlockingIOError):
                question, peer = server.recvfrom(1500)
                has_no_address = port == dhcp.SERVER_PORT
                server.sendto(
                    self.answers[port](question), ("<broadcast>", peer[1]) if has_no_address else peer
                )

    def _tell_time(self, question: bytes) -> bytes:
        stamp = struct.pack(">Q", int((self._unix_seconds() + _FROM_1900_TO_1970) * 2**32) % 2**64)
        return b"\x24\2" + bytes(22) + question[40:48] + stamp + stamp  # version 4, a server, stratum 2


def _lease(asked: bytes) -> bytes:
    kind = dhcp.OFFER if dhcp.options_in(asked)[dhcp.KIND][0] == dhcp.DISCOVER else dhcp.ACKNOWLEDGE
    options = dict.fromkeys((dhcp.SERVER, dhcp.ROUTER, dhcp.NAME_SERVER), socket.inet_aton(ROUTER_ADDRESS))
    options |= {dhcp.MASK: socket.inet_aton("255.255.255.0"), dhcp.LEASE_SECONDS: struct.pack(">I", 86400)}
    return dhcp.reply_to(asked, kind, socket.inet_aton(BOARD_ADDRESS), options)


def _look_up(question: bytes) -> bytes:
    record = struct.pack(">3HIH", 0xC00C, 1, 1, 60, 4) + socket.inet_aton(ROUTER_ADDRESS)
    return question[:2] + struct.pack(">5H", 0x8180, 1, 1, 0, 0) + question[12:] + record
