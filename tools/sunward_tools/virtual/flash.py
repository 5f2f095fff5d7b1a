"""The board's file system, in memory. As on littlefs, a write takes effect when its file is closed."""

import errno
import io
from typing import IO, Any

from sunward_tools.virtual.board import Board, Reset


class MemoryFlash:
    def __init__(self, board: Board) -> None:
        self._board = board
        self.files: dict[str, bytes] = {}
        self.writes = 0

    def read(self, path: str) -> bytes:
        if path not in self.files:
            raise OSError(errno.ENOENT, "ENOENT")
        return self.files[path]

    def write(self, path: str, data: bytes, append: bool = False) -> None:
        self.files[path] = self.files.get(path, b"") + data if append else data

    def rename(self, old: str, new: str) -> None:
        self.read(old)
        self.files[new] = self.files.pop(old)

    def remove(self, path: str) -> None:
        self.read(path)
        del self.files[path]

    def _names(self) -> list[str]:
        return list(self.files)

    def check_alive(self) -> None:
        """Called before each change that the firmware asks for."""
        if not self._board.running:
            raise Reset
        if self._board.flash_dead:
            raise OSError(errno.EIO, "EIO")
        for suffer in self._board._on_flash_write:
            suffer()

    def mount(self) -> None:
        """Called at each boot."""

    def open(self, path: str, mode: str = "r") -> "IO[Any] | _Writer":
        if not self._board.running:
            raise Reset
        if "r" not in mode:
            return _Writer(self, path, append="a" in mode)
        data = self.read(path)
        return io.BytesIO(data) if "b" in mode else io.StringIO(data.decode())


class _Writer:
    def __init__(self, flash: MemoryFlash, path: str, append: bool) -> None:
        self._flash, self._path, self._append = flash, path, append
        self._data = b""
        self._before = self._place = 0
        try:
            size = len(flash.read(path))
        except OSError:
            size = 0
            flash.check_alive()
            flash.write(path, b"", True)  # littlefs makes a new file when it is opened
        if append:
            self._before = size

    def tell(self) -> int:
        """littlefs goes to the end of a file that is open for appending only at the first write."""
        return self._place

    def seek(self, offset: int, whence: int = 0) -> int:
        if (offset, whence) != (0, io.SEEK_END):
            raise NotImplementedError("the stand-in seeks only the end")
        self._place = self._before + len(self._data)
        return self._place

    def write(self, data: str | bytes) -> int:
        encoded = data.encode() if isinstance(data, str) else data
        self._data += encoded
        self._place = self._before + len(self._data)
        return len(encoded)

    def __enter__(self) -> "_Writer":
        return self

    def __exit__(self, *exception: object) -> None:
        flash = self._flash
        flash.check_alive()
        if flash._board.flash_full:
            raise OSError(errno.ENOSPC, "ENOSPC")
        flash.writes += 1
        flash.write(self._path, self._data, self._append)
