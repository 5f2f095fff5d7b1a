"""The page and the kits, which lie beside the code, or are frozen in with it."""

import io
import json
import sys

from sunward.radio.connection import PIECE

if False:
    from typing import Any, Iterator

    from sunward._schema import Settings

FOLDER = "sunward/interfaces/web/"
PAGE, KITS = "page.html", "kits.txt"


def opened(name: str) -> "Any":
    for top in sys.path:
        try:
            return open((top + "/" if top else "") + FOLDER + name, "rb")
        except OSError:
            pass
    try:
        return io.BytesIO(__import__("_sunward_files").FILES[name])  # manifest.py makes that module
    except ImportError:
        raise ValueError("the board lacks %s: install the firmware again" % name)


def page() -> "tuple[int, Iterator[bytes]]":
    """As a reply's body."""
    file = opened(PAGE)
    length = file.seek(0, 2)
    return length, pieces_of(file, 0, length)


def pieces_of(file: "Any", start: int, length: int) -> "Iterator[bytes]":
    """So many bytes of an open file. It is closed at their end, or else by the garbage collector."""
    with file:
        file.seek(start)
        for left in range(length, 0, -PIECE):
            yield file.read(min(left, PIECE))


def kit(name: object) -> "Settings | None":
    """A line of the file is a kit's name, its chip, and its tables."""
    with opened(KITS) as file:
        for line in file:
            words = line.decode().split(" ", 2)
            if words[0] == name:
                return json.loads(words[2])  # type: ignore[no-any-return]
    return None


def kit_names(chip: str) -> list[str]:
    with opened(KITS) as file:
        return [words[0] for words in (line.decode().split(" ", 2) for line in file) if words[1] == chip]
