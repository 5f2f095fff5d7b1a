"""The socket module of a virtual board. It reaches nothing, unless it is given the computer's own sockets.

Even then it listens only on loopback, and only on the ports that it is told of.
"""

from sunward_tools.virtual.modules import Namespace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_STREAM, _DATAGRAM = 1, 2
_EAGAIN, _EHOSTUNREACH, _EINPROGRESS = 11, 113, 115  # as MicroPython numbers them


class Network:
    def __init__(self) -> None:
        self.real: Any = None  # the socket module of CPython, or of MicroPython's unix port
        self.ports: dict[int, int] = {}  # on loopback, for those that the firmware listens on
        self.may_reach: Callable[[str, int], bool] = lambda host, port: False
        self.answer: Callable[[bytes, int], bytes] = lambda datagram, port: b""  # as a server on that port
        self.open: list[_Socket] = []

    def module(self) -> Namespace:
        """For one boot. What the last one left open is gone."""
        self.close()
        return Namespace(
            socket=lambda family=2, kind=_STREAM: _Socket(self, kind),
            getaddrinfo=_numeric,
            AF_INET=2,
            SOCK_STREAM=_STREAM,
            SOCK_DGRAM=_DATAGRAM,
            SOL_SOCKET=1,
            SO_REUSEADDR=4,
        )

    def close(self) -> None:
        while self.open:
            self.open[0].close()


def _numeric(host: str, port: int) -> "list[tuple[Any, ...]]":
    if not host.replace(".", "").isdigit():
        raise NotImplementedError("a board would wait for this name to be looked up")
    return [(2, _STREAM, 0, "", (host, port))]


class _Socket:
    def __init__(self, network: Network, kind: int, real: "Any" = None) -> None:
        self._network, self._kind, self._real = network, kind, real
        self._is_blocking = True
        self._answers: list[bytes] = []
        network.open.append(self)

    def _call(self, method: str, *arguments: "Any") -> "Any":
        if self._is_blocking:
            raise NotImplementedError("a board would wait in " + method)
        if not self._real:
            raise OSError(_EAGAIN)
        try:
            return getattr(self._real, method)(*arguments)
        except OSError as error:
            is_early = type(error).__name__ == "BlockingIOError"
            number = (_EINPROGRESS if method == "connect" else _EAGAIN) if is_early else error.args[0]
        raise OSError(number)

    def _make_real(self, host: str, port: int) -> "Any":
        real = self._network.real
        self._real = real.socket(real.AF_INET, real.SOCK_STREAM if self._kind == _STREAM else real.SOCK_DGRAM)
        self._real.setblocking(False)
        return real.getaddrinfo(host, port, real.AF_INET)[0][-1]

    def setblocking(self, flag: bool) -> None:
        self._is_blocking = flag

    def setsockopt(self, level: int, option: int, value: int) -> None:
        pass

    def bind(self, address: "tuple[str, int]") -> None:
        real, ports = self._network.real, self._network.ports
        if real and (address[1] in ports or 0 in ports and self._kind == _STREAM):
            place = self._make_real("127.0.0.1", ports.get(address[1]) or ports[0])  # 0 stands for any
            self._real.setsockopt(real.SOL_SOCKET, real.SO_REUSEADDR, 1)
            self._real.bind(place)

    def listen(self, backlog: int) -> None:
        if self._real:
            self._real.listen(4 * backlog)

    def accept(self) -> "tuple[_Socket, tuple[str, int]]":
        real, peer = self._call("accept")
        real.setblocking(False)
        host = peer[0] if isinstance(peer, tuple) else ".".join(str(part) for part in peer[4:8])
        return _Socket(self._network, _STREAM, real), (host, 0)

    def connect(self, address: "tuple[str, int]") -> None:
        if not (self._network.real and self._network.may_reach(*address)):
            raise OSError(_EHOSTUNREACH)
        self._call("connect", self._make_real(*address))

    def send(self, data: bytes) -> int:
        return int(self._call("send", data))

    def recv(self, most: int) -> bytes:
        return self._answers.pop(0)[:most] if self._answers else bytes(self._call("recv", most))

    def recvfrom(self, most: int) -> "Any":
        return self._call("recvfrom", most)

    def sendto(self, data: bytes, address: "Any") -> None:
        if self._real:  # it was bound, and this is a reply
            self._call("sendto", data, address)
        elif answer := self._network.answer(data, address[1]):
            self._answers.append(answer)

    def close(self) -> None:
        if self in self._network.open:
            self._network.open.remove(self)
        if self._real:
            self._real.close()
            self._real = None
