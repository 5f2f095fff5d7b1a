"""A TCP connection that never waits.

On a Pico W, even a non-blocking send waits up to 10 s once lwIP's one pool of 8000 bytes is full
(extmod/modlwip.c). So there a writer first claims its share, and keeps it until the peer has taken all.
"""

from time import ticks_diff, ticks_ms

from sunward import const

if False:
    from typing import Any

try:
    HAS_POOL = bool(__import__("lwip"))
except ImportError:
    HAS_POOL = False

SEGMENT = const(800)
_SEGMENTS_IN_POOL = const(9)
_SEGMENTS_IN_WINDOW = const(8)  # with so many unanswered, send itself refuses
_ABORTED_AFTER_MS = const(11000)  # lwIP goes on sending for 10 s after a close
_RESET = const(104)
_NOT_YET = 11, 115, 119  # EAGAIN, and EINPROGRESS in both of its numberings

_claims: "list[Connection]" = []


def is_early(error: OSError) -> bool:
    return bool(error.args) and error.args[0] in _NOT_YET


class Connection:
    def __init__(self, socket: "Any") -> None:
        socket.setblocking(False)
        self._socket = socket
        self._segments = 0
        self._closed_at: int | None = None

    def read(self, most: int) -> bytes:
        """What has come, which may be nothing. Raises EOFError at the end."""
        try:
            data: bytes = self._socket.recv(most)
        except OSError as error:
            self._raise_unless_early(error)
            return b""
        if not data:
            raise EOFError
        return data

    def write(self, data: bytes) -> bytes:
        """Gives what is still to be sent."""
        try:
            return data[self._socket.send(data) :]
        except OSError as error:
            self._raise_unless_early(error)
            return data

    def _raise_unless_early(self, error: OSError) -> None:
        if error.args and error.args[0] == _RESET:  # lwIP has dropped all that was on its way
            self.settle()
        if not is_early(error):
            raise error

    def claim(self, size: int) -> bool:
        """Whether so many bytes may be written now."""
        if not HAS_POOL:
            return True
        for other in _claims[:]:
            closed_at = other._closed_at
            if closed_at is not None and not 0 <= ticks_diff(ticks_ms(), closed_at) < _ABORTED_AFTER_MS:
                other.settle()
        wanted = min(_SEGMENTS_IN_WINDOW, self._segments + size // SEGMENT + 1)
        if wanted + sum(other._segments for other in _claims if other is not self) > _SEGMENTS_IN_POOL:
            return False
        if not self._segments:
            _claims.append(self)
        self._segments = wanted
        return True

    def settle(self) -> None:
        """Nothing that was written is in the pool any more."""
        if self._segments:
            self._segments = 0
            _claims.remove(self)

    def close(self) -> None:
        self._closed_at = ticks_ms()
        self._socket.close()
