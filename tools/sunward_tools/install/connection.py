"""A board's MicroPython prompt, reached through mpremote."""

import ast
import io
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any

from mpremote.commands import CommandError, do_connect
from mpremote.main import State
from mpremote.transport import TransportError, TransportExecError

from sunward_tools.errors import BoardError

_HELPERS = """
import binascii, hashlib, os, sys
def _files(folder):
    for entry in os.ilistdir(folder):
        path = folder + "/" + entry[0]
        if entry[1] == 0x4000:
            yield from _files(path)
        else:
            with open(path, "rb") as file:
                yield path, binascii.hexlify(hashlib.sha256(file.read()).digest()).decode()
"""


@contextmanager
def open_port(port: str) -> Iterator[Any]:
    """mpremote's transport for the port, with whatever runs on the board left running."""
    state = State()
    try:
        do_connect(state, Namespace(device=[port]))
    except (CommandError, ValueError) as error:
        raise BoardError(f"cannot open {port}: {error}") from None
    transport = state.transport
    transport.serial.timeout = 10
    try:
        yield transport
    except (TransportError, OSError) as error:
        raise BoardError(
            f"lost the board on {port} ({error}): check the cable, then run this again"
        ) from None
    finally:
        with suppress(OSError):
            transport.close()


class Connection:
    """The raw prompt of a board whose program has been stopped."""

    def __init__(self, transport: Any) -> None:
        self._transport = transport
        self.restarted = False
        with redirect_stdout(io.StringIO()):  # mpremote prints what it did not understand
            transport.enter_raw_repl()
        self.run(_HELPERS)

    def run(self, code: str) -> str:
        try:
            return str(self._transport.exec(code).decode())
        except TransportExecError as error:
            raise BoardError(f"the board reports {error.error_output.strip().splitlines()[-1]}") from None

    def value(self, expression: str) -> Any:
        return ast.literal_eval(self.run(f"print(repr({expression}))").strip())

    def read(self, path: str) -> bytes | None:
        return bytes(self._transport.fs_readfile(path, 1024)) if self._transport.fs_exists(path) else None

    def digests(self, folder: str) -> dict[str, str]:
        """The SHA-256 of each file below the folder."""
        return dict(self.value(f"dict(_files({folder!r}))")) if self._transport.fs_exists(folder) else {}

    def write(self, path: str, data: bytes) -> None:
        """Replace the file in one step: a cut leaves the old one or the new."""
        self._transport.fs_writefile("incoming.tmp", data, 1024)
        folders = ["/".join(path.split("/")[:depth]) for depth in range(1, path.count("/") + 1)]
        self.run(
            f"for _folder in {folders!r}:\n try: os.mkdir(_folder)\n except OSError: pass\n"
            f"os.rename('incoming.tmp', {path!r})"
        )

    def remove(self, path: str) -> None:
        self._transport.fs_rmfile(path)

    def restart(self) -> None:
        # The pause lets the acknowledgement out before USB goes down.
        self._transport.exec_raw_no_follow("import machine, time; time.sleep_ms(100); machine.reset()")
        self.restarted = True


@contextmanager
def connect(port: str, restart: bool = False) -> Iterator[Connection]:
    """With `restart`, the tracker runs again afterwards, even if the work was refused."""
    with open_port(port) as transport:
        board = Connection(transport)
        try:
            yield board
        finally:
            with suppress(OSError, TransportError):
                if restart:
                    board.restart()
                elif not board.restarted:
                    transport.exit_raw_repl()
