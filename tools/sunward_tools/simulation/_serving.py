"""Runs a virtual tracker at the wall clock's pace, with its page on loopback and its broker in reach."""

import socket
import struct
import time
from contextlib import suppress

from sunward_tools.errors import InputError
from sunward_tools.virtual._radio import air_of
from sunward_tools.virtual.rig import Rig

_SLICE = 0.02  # seconds
_NTP_ERA = 2208988800


def connect(rig: Rig, port: int) -> None:
    """Only the broker of the settings can be reached, and only its name is looked up."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", port))
        except OSError as error:
            raise InputError(f"--serve cannot use port {port}: {error.strerror}") from None
    mqtt, broker = rig.settings.get("mqtt"), None
    if mqtt:
        with suppress(OSError):  # the tracker will say that it is offline
            broker = socket.gethostbyname(mqtt["host"])

    def answer(question: bytes, to_port: int) -> bytes:
        if to_port in (53, 5353):
            is_broker = mqtt and mqtt["host"].encode().split(b".")[0] in question[12:]
            address = broker if is_broker else "127.0.0.1"
            if not address:
                return b""
            record = struct.pack(">HHHIH", 0xC00C, 1, 1, 60, 4) + socket.inet_aton(address)
            return question[:2] + struct.pack(">5H", 0x8180, 1, 1, 0, 0) + question[12:] + record
        stamp = struct.pack(">II", (rig.true_seconds() + _NTP_ERA) % 2**32, 0)  # NTP, with the virtual time
        return b"\x24\2" + bytes(22) + question[40:] + stamp + stamp

    network = rig._network
    network.real, network.ports, network.answer = socket, {0: port}, answer
    network.may_reach = lambda host, to_port: bool(mqtt and (host, to_port) == (broker, mqtt["port"]))
    air_of(rig.board).networks = None


def run(rig: Rig, seconds: float) -> None:
    began, first = time.monotonic(), rig.seconds
    while (done := rig.seconds - first) < seconds:
        behind = time.monotonic() - began - done
        if behind < _SLICE / 2:
            time.sleep(_SLICE / 2)
        else:
            rig.run(min(behind, 1))
