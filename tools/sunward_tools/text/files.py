"""Reads the files that users write, and writes files without risk to what was there."""

import codecs
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple

from sunward_tools.errors import InputError

_MOST_BYTES = 64 * 1024
_BOM = "\ufeff"
_CODE_PAGES = ["cp1252", "latin-1"]  # a guess, but one that gives every byte back
_STRAY_BYTES = "surrogateescape"
_LINE_END = re.compile(r"\r*\n|\r")


class TextFile(NamedTuple):
    """A file's text with plain line ends, and what it takes to write it back as it came."""

    text: str
    encoding: str
    mark: str
    line_end: str

    def encode(self, text: str) -> bytes:
        return (self.mark + text.replace("\n", self.line_end)).encode(self.encoding, _STRAY_BYTES)


def _encodings(data: bytes) -> list[str]:
    """Those that it may be in, the likeliest first."""
    marked = {
        codecs.BOM_UTF32_LE: "utf-32-le",
        codecs.BOM_UTF32_BE: "utf-32-be",
        codecs.BOM_UTF16_LE: "utf-16-le",
        codecs.BOM_UTF16_BE: "utf-16-be",
    }
    for mark, encoding in marked.items():
        if data.startswith(mark):
            return [encoding]
    if data.strip(b"\0").count(0) > len(data) // 4:  # every other byte of Latin letters in UTF-16
        return ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    return ["utf-8", *_CODE_PAGES]


def read_file(path: Path) -> TextFile:
    return _read_with_line_ends(path)[0]


def _read_with_line_ends(path: Path, most_bytes: int = _MOST_BYTES) -> tuple[TextFile, list[str]]:
    """A file that was edited on two systems has two kinds."""
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > most_bytes:
        raise InputError(f"{path} is larger than {most_bytes // 1024} KB: is it the right file?")
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding, _STRAY_BYTES if data.startswith(codecs.BOM_UTF8) else "strict")
        except UnicodeError:
            continue
        if "\0" in text:
            break
        ends = _LINE_END.findall(text)
        plain = _LINE_END.sub("\n", text.lstrip(_BOM).rstrip("\x1a"))  # DOS ends a file with Ctrl-Z
        return TextFile(plain, encoding, _BOM * text.startswith(_BOM), ends[0] if ends else "\n"), ends
    raise InputError(f"{path} is not a text file, or is cut short: save it as plain text")


def read_text(path: Path, most_bytes: int = _MOST_BYTES) -> str:
    return _read_with_line_ends(path, most_bytes)[0].text


def free_name(path: Path) -> Path:
    """The path, or if that is taken, one with a number added."""
    names = (path.with_stem(f"{path.stem}-{count}") if count > 1 else path for count in range(1, 10**6))
    return next(name for name in names if not name.exists())


@contextmanager
def output_file(path: Path, mode: str = "w") -> Iterator[IO[Any]]:
    """A file that takes the place of `path` only once it is complete."""
    target = path.resolve()  # a link stays a link
    device = path.exists() and not path.is_file()  # such as a pipe, which must not be replaced
    partial = path if device else target.with_name(target.name + ".part")
    try:
        with partial.open(mode, **({} if "b" in mode else {"encoding": "utf-8", "newline": ""})) as file:  # type: ignore[call-overload]
            if target.is_file():
                shutil.copymode(target, partial)  # it may hold a Wi-Fi password
            yield file
        if not device:
            partial.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if not device and partial.is_file():
            partial.unlink()
