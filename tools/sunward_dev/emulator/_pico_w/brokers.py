"""MQTT brokers on the router's address: mosquitto, and one that does whatever a test says."""

import socket
import tempfile
from contextlib import suppress
from pathlib import Path

from sunward_dev import runtimes

from .board import EmulatedPicoW
from .clients import SocketOption
from .router import ROUTER_ADDRESS

PORT = 1883
ACCEPTED = b"\x20\2\0\0"


def start_mosquitto(board: EmulatedPicoW) -> None:
    """It lets anyone in, and ends with the board."""
    with tempfile.TemporaryDirectory() as folder:
        settings = Path(folder, "mosquitto.conf")
        settings.write_text(f"listener {PORT} {ROUTER_ADDRESS}\nallow_anonymous true\n")
        board.network.start(runtimes.broker(), "-c", settings)
        board.network.wait_for_listener(ROUTER_ADDRESS, PORT)


class RawBroker:
    """Only a listening socket. The test reads and writes each connection itself."""

    def __init__(self, board: EmulatedPicoW, options: tuple[SocketOption, ...] = ()) -> None:
        self._board = board
        self.listener = board.network.socket()
        for option in ((socket.SOL_SOCKET, socket.SO_REUSEADDR, 1), *options):
            self.listener.setsockopt(*option)
        self.listener.bind((ROUTER_ADDRESS, PORT))
        self.listener.listen()

    def accept(self, seconds: float = 90) -> socket.socket:
        """Runs the board until it connects."""
        return self._board.run_until(self._caller, seconds)

    def _caller(self) -> socket.socket | None:
        with suppress(BlockingIOError):
            caller = self.listener.accept()[0]
            caller.setblocking(False)
            return caller
        return None
