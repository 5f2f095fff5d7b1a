"""A file as commands for MicroPython's prompt.

It goes deflated and in base64, which takes a third of the bytes that mpremote's own copy sends. That counts
on an ESP32, whose port carries 11 KB a second. Every MicroPython that has the firmware's crc32 has deflate.
"""

import zlib
from base64 import b64encode

_PIECE = 4096  # bytes; a board needs about five times as much heap for one
_WINDOW_BITS = 12
_OPEN = """
import binascii, deflate, io
_target = open({path!r}, "wb")
def _add(text):
    _target.write(deflate.DeflateIO(io.BytesIO(binascii.a2b_base64(text)), deflate.RAW, {bits}).read())
"""


def commands_to_write(path: str, data: bytes) -> list[str]:
    commands = [f"_add({_encoded(data[at : at + _PIECE])!r})\n" for at in range(0, len(data), _PIECE)] or [""]
    commands[0] = _OPEN.format(path=path, bits=_WINDOW_BITS) + commands[0]
    commands[-1] += "_target.close()"
    return commands


def _encoded(piece: bytes) -> bytes:
    deflater = zlib.compressobj(zlib.Z_BEST_COMPRESSION, wbits=-_WINDOW_BITS)
    return b64encode(deflater.compress(piece) + deflater.flush())
