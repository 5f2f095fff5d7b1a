"""Where each thing lies in sunward.mpy. on_board/reader.py finds it there."""

import struct
from binascii import crc32

_INDEX_AT, _SLOTS, _FOLDER = 2048, 512, 1
_SLOT = struct.Struct("<3I")
CONTENTS_AT = _INDEX_AT + _SLOTS * _SLOT.size


def laid_out(reader: bytes, texts: bytes, pieces: list[bytes], files: dict[str, bytes]) -> bytes:
    places: dict[str, tuple[int, int]] = {}
    contents = bytearray(texts)
    starts = []
    for piece in pieces:
        starts.append(CONTENTS_AT + len(contents))
        contents += piece
    starts.append(CONTENTS_AT + len(contents))
    files = {"sunward/pieces": struct.pack(f"<{len(starts)}I", *starts)} | files
    for path, data in files.items():
        inside = path.removeprefix("sunward")
        places |= {inside[:at] or "/": (_FOLDER, 0) for at, letter in enumerate(inside) if letter == "/"}
        places[inside] = CONTENTS_AT + len(contents), len(data)
        contents += data
    assert len(reader) <= _INDEX_AT
    return reader.ljust(_INDEX_AT, b"\0") + _index(places) + contents


def _index(places: dict[str, tuple[int, int]]) -> bytes:
    """A hash table. A key has 29 bits, so that the board needs no long integer for it."""
    keys = {crc32(path.encode()) >> 3: place for path, place in places.items()}
    assert len(keys) == len(places) < 0.8 * _SLOTS
    slots = [bytes(_SLOT.size)] * _SLOTS
    for key, place in keys.items():
        slot = key
        while any(slots[slot % _SLOTS]):
            slot += 1
        slots[slot % _SLOTS] = _SLOT.pack(key, *place)
    return b"".join(slots)
