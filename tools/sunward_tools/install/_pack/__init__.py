"""The whole firmware as one file, sunward.mpy, in the form that takes the least heap.

The sources stay plain. Here their private names are shortened, and their long texts and functions are left
in flash until they are needed.
"""

import ast
import tempfile
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

from sunward_tools.install import bundle
from sunward_tools.install._pack.cache import cached
from sunward_tools.install._pack.imports import Imports
from sunward_tools.install._pack.layout import CONTENTS_AT, laid_out
from sunward_tools.install._pack.modules import parsed
from sunward_tools.install._pack.names import shorten
from sunward_tools.install._pack.pages import Pages
from sunward_tools.install._pack.texts import Texts

PACK = "sunward.mpy"

_READER = Path(__file__).parent / "on_board/reader.py"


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
    files = bundle.page_files()
    return cached(lambda: _built(sources, files, architecture), sources, files, architecture)


def _built(sources: dict[str, str], files: dict[str, bytes], architecture: str | None) -> bytes:
    modules = parsed(sources)
    pages = Pages(modules)
    texts = Texts(CONTENTS_AT, modules.values())
    for module in modules.values():
        if module.name != "sunward":
            texts.take_from(module)
    shorten(modules)
    imports = Imports(modules, texts.in_flash)
    numbers = imports.numbers
    for module in modules.values():
        imports.change(module)
        if module.path == bundle.unused_kernel(architecture):
            module.tree.body = ast.parse("raise ImportError").body
    pieces = [modules[name].tree for name in numbers]
    pieces += pages.take_out(len(pieces))
    public = {
        module.path.removesuffix(".py") + ".mpy": module.tree
        for module in modules.values()
        if module.name not in numbers
    }
    files = dict(zip(public, _compiled(public.values(), architecture), strict=True)) | files
    reader = files.pop("sunward/__init__.mpy")
    return laid_out(reader, bytes(texts.contents), _compiled(pieces, architecture), files)


def _compiled(trees: Iterable[ast.Module], architecture: str | None) -> list[bytes]:
    """With no name of a source file in them, since that too would stay on the heap."""
    with tempfile.TemporaryDirectory() as folder:
        sources = {}
        for number, tree in enumerate(trees):
            source = sources[f"{number}.py"] = Path(folder, f"{number}.py")
            source.write_text(ast.unparse(tree), encoding="utf-8")
        return list(bundle.compile_sources(sources, architecture).values())
