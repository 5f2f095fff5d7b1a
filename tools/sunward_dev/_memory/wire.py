"""The computer's end of the messages with runtimes/heap_model/remote.c.

The model asks on its standard output, among what it prints: the byte FF, which no text has, and a length.
It asks for an attribute (g) or a call (c), or says that a callback is done (d). The answer is a value (v),
an exception (e), that the attribute is a method (m), or first a callback (c). Each value is a letter for its
type and a number of 32 bits, which for the longer ones is their length.
"""

import inspect
import os
import struct
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from sunward_tools.virtual.modules import Namespace

_TAGGED = struct.Struct("<ci")
_REQUEST = struct.Struct("<ciII")
_ANSWER = struct.Struct("<iqc")
_PASSED_ON = OSError, ValueError, TypeError, RuntimeError, AttributeError, OverflowError, MemoryError


class Wire:
    def __init__(
        self,
        pipes: tuple[int, int],
        computer: object,
        microseconds: Callable[[], int],
        on_text: Callable[[str], None],
        on_heap: Callable[[int, int], None],
    ) -> None:
        """`computer` is the first object that the model has. `on_heap` is told its failures and its peak."""
        self._from_model, self._to_model = pipes
        self._microseconds, self._on_text, self._on_heap = microseconds, on_text, on_heap
        self._objects: list[Any] = [computer]
        self._kinds: dict[object, int] = {None: 0}
        self._unread = b""

    def serve(self) -> None:
        """Until the model has ended, or has finished a callback."""
        while message := self._next_message():
            request, handle, failures, peak = _REQUEST.unpack_from(message)
            self._on_heap(failures, peak)
            if request == b"d":
                return
            values = list(self._values(memoryview(message)[_REQUEST.size :]))
            try:
                answer = (self._call if request == b"c" else self._get)(self._objects[handle], *values)
            except _PASSED_ON as error:
                if isinstance(error, NotImplementedError):  # a stand-in's own complaint
                    raise
                name = next(kind.__name__ for kind in _PASSED_ON if isinstance(error, kind))
                answer = b"e", self._encoded(name) + self._encoded(error.args[0] if error.args else "")
            self._send(*answer)

    def _get(self, owner: Any, name: str) -> tuple[bytes, bytes]:
        value = getattr(owner, name)
        return (b"m", b"") if inspect.ismethod(value) else (b"v", self._encoded(value))

    def _call(self, owner: Any, name: str, count: int, *words: Any) -> tuple[bytes, bytes]:
        keywords = dict(zip(words[count::2], words[count + 1 :: 2], strict=True))
        result = (getattr(owner, name) if name else owner)(*words[:count], **keywords)
        filled = b"".join(word for word in words[:count] if isinstance(word, bytearray))
        return b"v", self._encoded(result) + filled

    def _call_back(self, slot: int, argument: object) -> None:
        self._send(b"c", struct.pack("<i", slot) + self._encoded(argument))
        self.serve()

    def _send(self, answer: bytes, data: bytes) -> None:
        os.write(self._to_model, _ANSWER.pack(9 + len(data), self._microseconds(), answer) + data)

    def _next_message(self) -> bytes:
        while True:
            text, mark, rest = self._unread.partition(b"\xff")
            end = 4 + int.from_bytes(rest[:4], "little")
            if mark and len(rest) >= end:
                self._unread = rest[end:]
                break
            more = os.read(self._from_model, 65536)
            if not more:
                rest = b""
                break
            self._unread += more
        if text:
            self._on_text(text.decode(errors="replace"))
        return rest[4:end]

    def _values(self, data: memoryview) -> Iterator[Any]:
        at = 0

        def take() -> Any:
            nonlocal at
            tag, number = _TAGGED.unpack_from(data, at)
            at += _TAGGED.size
            if tag == b"i":
                return number
            if tag in b"sba":
                at += number
                raw = bytes(data[at - number : at])
                return raw.decode() if tag == b"s" else raw if tag == b"b" else bytearray(raw)
            if tag == b"t":
                return tuple(take() for _ in range(number))
            if tag == b"f":
                return struct.unpack_from("<f", data, at - 4)[0]
            if tag == b"r":
                return self._objects[number]
            if tag == b"c":
                return partial(self._call_back, number)
            return bool(number) if tag == b"?" else None

        while at < len(data):
            yield take()

    def _encoded(self, value: Any) -> bytes:
        if value is None or isinstance(value, bool):
            return _TAGGED.pack(b"n" if value is None else b"?", bool(value))
        if isinstance(value, int):
            return _TAGGED.pack(b"i", value)
        if isinstance(value, float):
            return struct.pack("<cf", b"f", value)
        if isinstance(value, str):
            return _TAGGED.pack(b"s", len(value.encode())) + value.encode()
        if isinstance(value, bytes):
            return _TAGGED.pack(b"b", len(value)) + value
        if isinstance(value, tuple | list):
            return _TAGGED.pack(b"t", len(value)) + b"".join(map(self._encoded, value))
        return self._as_remote(value)

    def _as_remote(self, value: object) -> bytes:
        if value is not self._objects[-1]:  # a pin that interrupts is handed over again and again
            self._objects.append(value)
        has_own_methods = inspect.isclass(value) or isinstance(value, Namespace)
        kind = self._kinds.setdefault(id(value) if has_own_methods else type(value), len(self._kinds))
        return _TAGGED.pack(b"r", len(self._objects) - 1) + struct.pack("<i", kind)
