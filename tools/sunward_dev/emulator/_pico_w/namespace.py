"""A Linux network namespace with no name and no link to any other. It ends with its last socket."""

import ctypes
import os
import socket
import struct
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import TypeVar

from sunward_dev.runtimes import RuntimeUnavailable, _pico_w

_CLONE_NEWNET = 0x40000000
_TUNSETIFF = 0x400454CA
_TAP_WITH_BARE_FRAMES = 0x1002

_Result = TypeVar("_Result")


def _unshare() -> None:
    if ctypes.CDLL(None, use_errno=True).unshare(_CLONE_NEWNET):
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


class Namespace:
    """One thread lives in it, and makes all its sockets and processes. The caller's thread stays outside."""

    def __init__(self) -> None:
        if sys.platform != "linux":
            raise RuntimeUnavailable("the emulated Pico W's network needs Linux")
        self._ip = _pico_w.ip_command()
        self._owned = ExitStack()
        self._thread = self._owned.enter_context(ThreadPoolExecutor(1))
        try:
            self.call(_unshare)
        except OSError as error:
            self.close()
            raise RuntimeUnavailable(f"a network namespace needs root: {error}") from None
        self.ip("link set lo up")

    def close(self) -> None:
        self._owned.close()

    def call(self, work: Callable[[], _Result]) -> _Result:
        return self._thread.submit(work).result()

    def ip(self, *commands: str) -> None:
        batch = "\n".join(commands)
        self.call(lambda: subprocess.run([self._ip, "-batch", "-"], input=batch, text=True, check=True))

    def tap(self, name: str) -> int:
        """The file descriptor of a new Ethernet device. Each read or write is one frame."""
        import fcntl  # Windows has none

        try:
            descriptor = self.call(lambda: os.open("/dev/net/tun", os.O_RDWR | os.O_NONBLOCK))
        except OSError as error:
            raise RuntimeUnavailable(f"the emulated Pico W's network needs a TAP device: {error}") from None
        self._owned.callback(os.close, descriptor)
        request = struct.pack("16sH22x", name.encode(), _TAP_WITH_BARE_FRAMES)
        self.call(lambda: fcntl.ioctl(descriptor, _TUNSETIFF, request))
        self.ip(f"link set {name} addrgenmode none", f"link set {name} up")
        return descriptor

    def socket(self, kind: int = socket.SOCK_STREAM, device: str = "") -> socket.socket:
        """It never waits. With `device`, it may broadcast there."""
        made = self._owned.enter_context(self.call(lambda: socket.socket(socket.AF_INET, kind)))
        made.setblocking(False)
        if device:
            made.setsockopt(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, device.encode())
            made.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        return made

    def wait_for_listener(self, address: str, port: int, seconds: float = 60) -> None:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            with self.call(socket.socket) as caller:
                if not caller.connect_ex((address, port)):
                    return
            time.sleep(0.02)
        raise TimeoutError(f"nothing listens on port {port}")

    def start(self, *command: str | Path) -> "subprocess.Popen[bytes]":
        """The process ends with the namespace."""
        quiet = subprocess.DEVNULL
        process = self.call(lambda: subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet))
        self._owned.enter_context(process)
        self._owned.callback(process.kill)
        return process
