"""The start of sunward.mpy. It mounts the rest of that file, so that `import` finds the modules there.

MicroPython reads a .mpy file only as far as its code goes. That lets other things follow this code, and
lets a module be imported straight from its place among them. docs/formats.md gives the layout.
"""
# mypy: disable-error-code="attr-defined"

import builtins
import io
import os
import sys
from binascii import crc32
from struct import unpack

from micropython import const  # type: ignore[import-not-found]

if False:
    from typing import Any

_INDEX_AT = const(2048)
_SLOTS = const(512)
_ENOENT = const(2)
_MOST_PAGE_BYTES = const(6000)  # in flash; more than a tracker at rest goes through in a step

__path__ = "/.sw"  # type: ignore[assignment]  # short, since each module's path stays on the heap
_place = __file__ if __file__[0] == "/" else os.getcwd().rstrip("/") + "/" + __file__
_file = open(_place, "rb")
_pages: "dict[int, Any]" = {}  # the functions that were read lately, by their numbers
_page_bytes = 0
_wanted = 0, 0  # the start and the size of the page that is being read
_home = None  # and the globals of the module that it belongs to


def _text(place: int) -> str:
    """The build puts a call of this in the place of each long text, which then takes no heap until used."""
    _file.seek(place >> 10)
    return str(_file.read(place & 1023), "utf-8")


def _page(number: int, home: "Any") -> "Any":
    """The build puts a call of this in the place of each long function that no move needs."""
    global _wanted, _home, _page_bytes
    function = _pages.get(number)
    if not function or function.__globals__["_home"] is not home:
        _file.seek(_pages_at + 4 * number)
        start, end = unpack("<2I", _file.read(8))
        if _page_bytes + end - start > _MOST_PAGE_BYTES:
            _forget_pages()
        _page_bytes += end - start
        _wanted, _home = (start, end - start), home
        try:
            __import__("sunward._page_")
        finally:
            _home = None
        function = _pages[number] = sys.modules.pop("sunward._page_").run
        del globals()["_page_"]
    return function


def _forget_pages() -> None:
    """A page keeps its whole module on the heap."""
    global _page_bytes
    _page_bytes = 0
    _pages.clear()


def _find(path: str) -> tuple[int, int]:
    """Where the file begins, and its size. A folder begins at 1."""
    if path.startswith("/_page_"):  # every page has this name, since each new name would stay on the heap
        if not path.endswith(".mpy"):
            raise OSError(_ENOENT)
        return _wanted
    key = crc32(path.encode()) >> 3
    slot = key
    while True:
        _file.seek(_INDEX_AT + 12 * (slot % _SLOTS))
        found, start, size = unpack("<3I", _file.read(12))
        if not start:
            raise OSError(_ENOENT)
        if found == key:
            return start, size
        slot += 1


class _Pack:
    """As much of a file system as imports need."""

    def mount(self, *options: bool) -> None:
        pass

    umount = mount

    def ilistdir(self, path: str) -> object:
        return iter(())

    def stat(self, path: str) -> tuple[int, ...]:
        start, size = _find(path)
        return 0x4000 if start == 1 else 0x8000, 0, 0, 0, 0, 0, size, 0, 0, 0

    def open(self, path: str, mode: str) -> "Any":
        """Other files follow it, so read no more than stat says."""
        start, size = _find(path)
        if path.startswith("/_page_"):  # opening the file anew would take longer than all the rest
            _file.seek(start)
            return io.BytesIO(_file.read(size))
        file = open(_place, "rb")
        file.seek(start)
        return file


_pages_at = _find("/pages")[0]
builtins._sunward_text, builtins._sunward_page = _text, _page
try:
    os.umount(__path__)  # from an earlier import
except OSError:
    pass
os.mount(_Pack(), __path__)
