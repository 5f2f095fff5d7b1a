"""The whole firmware as one file, sunward.mpy, in the form that takes the least heap.

The sources stay plain. Here their private names are shortened, and their long texts and functions are left
in flash until they are needed.
"""

import ast
import struct
import tempfile
from binascii import crc32
from functools import lru_cache
from pathlib import Path
from typing import Any

from sunward_tools.install import bundle
from sunward_tools.install._pack.modules import parsed
from sunward_tools.install._pack.names import shorten
from sunward_tools.install._pack.pages import Pages
from sunward_tools.install._pack.texts import Texts

PACK = "sunward.mpy"

_READER = Path(__file__).parent / "on_board/reader.py"
# As the reader has them.
_INDEX_AT, _SLOTS, _FOLDER = 2048, 512, 1
_SLOT = struct.Struct("<3I")
_CONTENTS_AT = _INDEX_AT + _SLOTS * _SLOT.size


def packed_firmware(settings: dict[str, Any], architecture: str | None) -> bytes:
    """Of the settings, only the SPA's budget counts: the page or an editor may change all the others."""
    return _pack(bundle.trimmed_tables(settings), bundle.usable(architecture))


@lru_cache(maxsize=8)
def _pack(tables: str | None, architecture: str | None) -> bytes:
    sources = {path: source.read_text("utf-8") for path, source in bundle.needed_sources({}).items()}
    if tables:
        sources[bundle.SPA_TABLES] = tables
    # The reader takes the place of the package's own file, whose one name it imports too.
    sources["sunward/__init__.py"] = _READER.read_text("utf-8")
    modules = parsed(sources)
    texts = Texts(_CONTENTS_AT)
    for module in modules.values():
        if module.name != "sunward":
            texts.take_from(module)
    unused = bundle.unused_kernel(architecture)
    pages = Pages(modules)
    paths = shorten(modules)
    page_trees = {f"{number}.py": tree for number, tree in enumerate(pages.take_out())}
    trees = {paths[name]: module.tree for name, module in modules.items() if module.path != unused}
    files = _compiled(trees, architecture) | bundle.page_files()
    reader = files.pop("sunward/__init__.mpy")
    return _laid_out(reader, bytes(texts.contents), list(_compiled(page_trees, None).values()), files)


def _compiled(trees: dict[str, ast.Module], architecture: str | None) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        sources = {path: Path(folder, f"{number}.py") for number, path in enumerate(trees)}
        for path, source in sources.items():
            source.write_text(ast.unparse(trees[path]), encoding="utf-8")
        return bundle.compile_sources(sources, architecture)


def _laid_out(reader: bytes, texts: bytes, pages: list[bytes], files: dict[str, bytes]) -> bytes:
    places, contents = {}, bytearray(texts)
    starts = []
    for page in pages:
        starts.append(_CONTENTS_AT + len(contents))
        contents += page
    starts.append(_CONTENTS_AT + len(contents))
    files = {"sunward/pages": struct.pack(f"<{len(starts)}I", *starts)} | files
    for path, data in files.items():
        inside = path.removeprefix("sunward")
        places |= {inside[:at] or "/": (_FOLDER, 0) for at, letter in enumerate(inside) if letter == "/"}
        places[inside] = _CONTENTS_AT + len(contents), len(data)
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
