"""A board's MicroPython prompt, reached through mpremote."""

import ast
import errno
import hashlib
import io
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any

from mpremote.commands import CommandError, do_connect
from mpremote.main import State
from mpremote.transport import TransportError
from tqdm import tqdm

from sunward_tools.errors import BoardError
from sunward_tools.install._transfer import commands_to_write
from sunward_tools.install.ports import _S3_ADVICE, INSTALL_MICROPYTHON, find_port, why_closed

_FULL = "the board's flash is full: delete some files from it, then run this again"
_INCOMING, _OUTGOING = "incoming.tmp", "outgoing.tmp"
_TRIES = 3
_ANSWER_SECONDS = 5
_REMOVING_SECONDS = 300  # each of a folder's hundreds of files may cost an erase
_HELPERS = """
import binascii, hashlib, os, sys
def _exists(path):
    try:
        return bool(os.stat(path))
    except OSError:
        return False
def _digest(path):
    digest, piece = hashlib.sha256(), memoryview(bytearray(1024))
    with open(path, "rb") as file:
        while size := file.readinto(piece):
            digest.update(piece[:size])
    return binascii.hexlify(digest.digest()).decode()
def _files(folder):
    for entry in os.ilistdir(folder):
        path = folder + "/" + entry[0]
        if entry[1] == 0x4000:
            yield from _files(path)
        else:
            yield path, _digest(path)
def _remove(path):
    try:
        if os.stat(path)[0] & 0x4000:
            for name in os.listdir(path):
                _remove(path + "/" + name)
            os.rmdir(path)
        else:
            os.remove(path)
    except OSError:
        pass
"""


@contextmanager
def open_port(port: str) -> Iterator[Any]:
    """mpremote's transport for the port, with whatever runs on the board left running."""
    state, port = State(), find_port() if port == "auto" else port
    try:
        do_connect(state, Namespace(device=[port]))
    except (CommandError, ValueError):
        raise BoardError(f"cannot open {port}: {why_closed(port)}") from None
    transport = state.transport
    if transport is None:  # --port list, for which mpremote prints the ports
        raise BoardError("name one port with --port")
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
        self.restart_after = False
        for tries_left in reversed(range(_TRIES)):
            # A tracker must have stopped its motors before it is sent more.
            transport.serial.write(b"\x03")
            time.sleep(0.2)
            try:
                with redirect_stdout(io.StringIO()):  # mpremote prints what it did not understand
                    transport.enter_raw_repl(timeout_overall=_ANSWER_SECONDS)
                break
            except TransportError:
                if not tries_left:
                    raise BoardError(
                        f"MicroPython does not answer on {transport.device_name}. If the board has it, "
                        f"reset the board and run this again at once. {_S3_ADVICE} {INSTALL_MICROPYTHON}"
                    ) from None
        self.run(_HELPERS)

    def run(self, code: str, seconds: float = 30) -> str:
        """What the code prints."""
        printed, traceback = self._transport.exec_raw(code, timeout=seconds)
        if traceback:
            raise BoardError(f"the board reports {traceback.decode(errors='replace').splitlines()[-1]}")
        return str(printed.decode(errors="replace"))

    def value(self, expression: str) -> Any:
        return ast.literal_eval(self.run(f"print(repr({expression}))").strip())

    def exists(self, path: str) -> bool:
        return bool(self.value(f"_exists({path!r})"))

    def read(self, path: str) -> bytes | None:
        return bytes(self._transport.fs_readfile(path, 1024)) if self.exists(path) else None

    def digest(self, path: str) -> str | None:
        """The file's SHA-256, if there is such a file."""
        return str(self.value(f"_digest({path!r})")) if self.exists(path) else None

    def digests(self, folder: str) -> dict[str, str]:
        """The SHA-256 of each file below the folder."""
        if not self.exists(folder):
            return {}
        # Line by line: the whole list might not fit in the board's memory.
        lines = self.run(f"for _entry in _files({folder!r}): print(repr(_entry))").splitlines()
        return dict(map(ast.literal_eval, lines))

    def write(self, path: str, data: bytes) -> None:
        """Replace the file in one step: a cut leaves the old one or the new."""
        try:
            commands = commands_to_write(_INCOMING, data)
            for command in tqdm(commands, f"Copying {path}", disable=None, leave=False, delay=1):
                self.run(command)
            if self.value(f"_digest({_INCOMING!r})") != hashlib.sha256(data).hexdigest():
                raise BoardError(f"{path} was damaged on its way: check the cable, then run this again")
        except BoardError as error:
            self.run("try: _target.close()\nexcept Exception: pass")
            self.remove_leftovers()  # the tracker needs the room
            is_full = error.message.endswith((f"OSError: {errno.ENOSPC}", "ENOSPC"))
            raise BoardError(_FULL) if is_full else error from None
        folders = ["/".join(path.split("/")[:depth]) for depth in range(1, path.count("/") + 1)]
        self.run(
            f"for _folder in {folders!r}:\n try: os.mkdir(_folder)\n except OSError: pass\n"
            f"os.rename({_INCOMING!r}, {path!r})"
        )

    def remove(self, path: str) -> None:
        self._transport.fs_rmfile(path)

    def remove_folder(self, folder: str) -> bool:
        """In one step too: it is renamed before it is emptied. False if there was none."""
        empty = f"_remove({_OUTGOING!r})"
        self.run(empty, _REMOVING_SECONDS)
        if is_there := self.exists(folder):
            self.run(f"os.rename({folder!r}, {_OUTGOING!r})")
            self.run(empty, _REMOVING_SECONDS)
        return is_there

    def remove_leftovers(self) -> None:
        """What a write or a removal left behind when it was cut off."""
        self.run(f"_remove({_INCOMING!r})\n_remove({_OUTGOING!r})", _REMOVING_SECONDS)

    def restart(self) -> None:
        """A soft reset, which keeps the USB port open and the chip's own clock running."""
        self._transport.exit_raw_repl()
        self._transport.read_until(1, b">>> ")
        self._transport.serial.write(b"\x04")
        self._transport.read_until(1, b"soft reboot")


@contextmanager
def connect(port: str, restart: bool = False) -> Iterator[Connection]:
    """With `restart`, the tracker runs again afterwards, even if the work was refused."""
    with open_port(port) as transport:
        board = Connection(transport)
        board.restart_after = restart
        try:
            yield board
        finally:
            with suppress(OSError, TransportError):
                if board.restart_after:
                    board.restart()
                else:
                    transport.exit_raw_repl()
