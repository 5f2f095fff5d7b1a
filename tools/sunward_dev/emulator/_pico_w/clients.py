"""Those who call on the board: Linux's own TCP and UDP, stepped along with the emulator."""

import socket
import struct
from contextlib import suppress

from . import dhcp
from .board import PHONE_DEVICE, EmulatedPicoW
from .router import BOARD_ADDRESS, DNS_PORT

SocketOption = tuple[int, int, int]

_TCP_AT = 34  # in a frame
_WINDOW_AT = _TCP_AT + 14  # the checksum follows it


class Client:
    """Connects, sends `data`, and gathers the reply while `reads` is true. It closes when the board does."""

    def __init__(
        self,
        board: EmulatedPicoW,
        data: bytes,
        address: str = BOARD_ADDRESS,
        reads: bool = True,
        options: tuple[SocketOption, ...] = (),
    ) -> None:
        self._board, self.unsent, self.reads = board, data, reads
        self.reply, self.is_over = b"", False
        self.socket = board.network.socket()
        for option in options:
            self.socket.setsockopt(*option)
        with suppress(BlockingIOError):
            self.socket.connect((address, 80))
        self.port: int = self.socket.getsockname()[1]
        board.peers.append(self._step)

    def _step(self) -> None:
        try:
            if self.unsent:
                self.unsent = self.unsent[self.socket.send(self.unsent) :]
            while self.reads and not self.is_over:
                data = self.socket.recv(4096)
                self.reply += data
                if not data:
                    self.close()
        except BlockingIOError:
            pass
        except OSError:
            self.close()

    def close(self) -> None:
        """With a reply unread, that is a reset."""
        if not self.is_over:
            self.is_over = True
            self._board.peers.remove(self._step)
            self.socket.close()

    def reset(self) -> None:
        if not self.is_over:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        self.close()

    def vanish(self) -> None:
        """As a phone does that leaves the network: nothing more of it is heard."""
        self._board.filters.append(lambda frame: b"" if self._has_sent(frame) else frame)

    def offer_window(self, window: int) -> None:
        """Linux offers none as small as the protocol allows, so its frames are changed, as in RFC 1624."""

        def change(frame: bytes) -> bytes:
            if not self._has_sent(frame):
                return frame
            old, checksum = struct.unpack_from(">2H", frame, _WINDOW_AT)
            changed = struct.pack(">2H", window, (checksum + old - window) % 0xFFFF)
            return frame[:_WINDOW_AT] + changed + frame[_WINDOW_AT + 4 :]

        self._board.filters.append(change)

    def _has_sent(self, frame: bytes) -> bool:
        is_tcp = frame[12:14] == b"\x08\0" and frame[23] == socket.IPPROTO_TCP
        return is_tcp and frame[_TCP_AT : _TCP_AT + 2] == struct.pack(">H", self.port)

    def wait(self, seconds: float = 30) -> "Client":
        self._board.run_until(lambda: self.is_over, seconds)
        return self

    @property
    def status(self) -> int | None:
        return int(self.reply[9:12]) if self.reply else None

    @property
    def body(self) -> bytes:
        return self.reply.partition(b"\r\n\r\n")[2]


class Phone:
    """Joins the board's own network, and takes its address, route and name server from the board's DHCP."""

    def __init__(self, board: EmulatedPicoW) -> None:
        self._board = board
        board.network.ip(f"address flush dev {PHONE_DEVICE}", f"address add 169.254.0.1/0 dev {PHONE_DEVICE}")
        with board.network.socket(socket.SOCK_DGRAM, PHONE_DEVICE) as asker:
            asker.bind(("", dhcp.CLIENT_PORT))
            offer = self._ask_dhcp(asker, dhcp.DISCOVER, {})
            lease = self._ask_dhcp(asker, dhcp.REQUEST, {dhcp.WANTED_ADDRESS: dhcp.address_in(offer)})
        options = dhcp.options_in(lease)
        self.address, mask, router, self.name_server = map(
            socket.inet_ntoa,
            (dhcp.address_in(lease), options[dhcp.MASK], options[dhcp.ROUTER], options[dhcp.NAME_SERVER]),
        )
        board.network.ip(
            f"address flush dev {PHONE_DEVICE}",
            f"address add {self.address}/{mask} dev {PHONE_DEVICE}",
            f"route replace default via {router} dev {PHONE_DEVICE}",
        )

    def _ask_dhcp(self, asker: socket.socket, kind: int, options: dict[int, bytes]) -> bytes:
        asker.sendto(
            dhcp.message(kind, b"once", b"\2phone", bytes(4), options), ("<broadcast>", dhcp.SERVER_PORT)
        )
        return self._board.run_until(lambda: _datagram(asker), 5)

    def ask_dns(self, *questions: bytes, seconds: float = 0.5) -> list[bytes]:
        """Sends them in one burst, and once only. Gives the answers that come in that time."""
        with self._board.network.socket(socket.SOCK_DGRAM) as asker:
            for question in questions:
                asker.sendto(question, (self.name_server, DNS_PORT))
            self._board.run_for(seconds)
            return list(iter(lambda: _datagram(asker), None))

    def look_up(self, *names: str) -> list[str]:
        """The addresses of those that are answered."""
        return [socket.inet_ntoa(answer[-4:]) for answer in self.ask_dns(*map(question_for, names))]


def question_for(name: str) -> bytes:
    labels = b"".join(bytes([len(label)]) + label.encode() for label in name.split("."))
    return struct.pack(">6H", 1, 0x0100, 1, 0, 0, 0) + labels + struct.pack(">B2H", 0, 1, 1)


def _datagram(receiver: socket.socket) -> bytes | None:
    try:
        return receiver.recv(1500)
    except BlockingIOError:
        return None
