"""`network` and `socket` for the emulated Pico, which has neither, so that their users' heap can be measured.

The broker agrees to everything. The page's clients are the requests in `waiting`.
"""

import sys

if False:
    from typing import Any

STA_IF, AP_IF, AF_INET, SOCK_DGRAM, SOL_SOCKET, SO_REUSEADDR = range(6)
waiting: list[bytes] = []
from_broker: list[bytes] = []
counts = {"replies": 0, "answers": 0}


def hostname(name: str) -> None:
    pass


def getaddrinfo(*address: "Any") -> "Any":
    return [[address]]


class WLAN:
    def __init__(self, *arguments: "Any") -> None:
        pass

    active = connect = __init__

    def isconnected(self) -> bool:
        return True

    def ifconfig(self) -> tuple[str]:
        return ("127.0.0.1",)


class socket:
    def __init__(self, *arguments: "Any") -> None:
        self._incoming = [] if arguments else from_broker  # NTP gets no answer

    def close(self, *arguments: "Any") -> None:
        pass

    setblocking = setsockopt = bind = listen = connect = sendto = close

    def accept(self) -> "Any":
        if not waiting:
            raise OSError(11)
        client = socket()
        client._incoming = [waiting.pop(0)]
        return client, ("127.0.0.1", 0)

    def recv(self, most: int) -> bytes:
        if not self._incoming:
            raise OSError(11)
        return self._incoming.pop(0)

    def send(self, data: bytes) -> int:
        if self._incoming is from_broker:
            from_broker.append(b"\x20\2\0\0" if data[0] == 0x10 else b"\xd0\0")
            counts["answers"] += b"ok: " in data
        counts["replies"] += data.startswith(b"HTTP/1.1 200")
        return len(data)


class _SilentUart:
    """The emulator hangs when a real one is started. This holds as large a buffer."""

    def __init__(self, *arguments: "Any", rxbuf: int, **pins: "Any") -> None:
        self._buffer = bytearray(rxbuf)

    def any(self) -> int:
        return 0

    def read(self, count: int) -> None:
        pass


class _Machine:
    def __getattr__(self, name: str) -> "Any":
        return _SilentUart if name == "UART" else getattr(_MACHINE, name)


_MACHINE = __import__("machine")
sys.modules["machine"] = _Machine()  # type: ignore[assignment]
sys.modules["network"] = sys.modules["socket"] = sys.modules[__name__]
