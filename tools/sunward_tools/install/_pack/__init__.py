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
from sunward_tools.install._pack.layout import laid_out
from sunward_tools.install._pack.modules import nodes_in
from sunward_tools.install._pack.padding import padded
from sunward_tools.install._pack.rewriting import rewritten

PACK = "sunward.mpy"

_READER = Path(__file__).parent / "on_board/reader.py"


def packed_firmware(settings: dict[str, Any], architecture: str | None, chip: str | None = None) -> bytes:
    """Of the settings, only the SPA's budget and the chip count: the page may change all the others.

    `chip` is for when there are no settings. With neither, the pack runs on any board.
    """
    is_for_esp32 = (chip or settings.get("system", {}).get("chip", "rp2")) != "rp2"
    return _pack(bundle.trimmed_tables(settings), bundle.usable(architecture), is_for_esp32)


@lru_cache(maxsize=8)
def _pack(tables: str | None, architecture: str | None, is_for_esp32: bool) -> bytes:
    sources, files = firmware_sources(), bundle.page_files()
    if tables:
        sources[bundle.SPA_TABLES] = tables
    sources[bundle.unused_kernel(architecture)] = "raise ImportError"
    inputs = sources, files, architecture, is_for_esp32
    return cached(lambda: _built(*inputs), *inputs)


def firmware_sources() -> dict[str, str]:
    """By their paths. The reader takes the place of the package's own file, and has the same names."""
    paths = bundle.needed_sources({}) | {"sunward/__init__.py": _READER}
    return {path: source.read_text("utf-8") for path, source in paths.items()}


def _built(
    sources: dict[str, str], files: dict[str, bytes], architecture: str | None, is_for_esp32: bool
) -> bytes:
    named, pieces, texts = rewritten(sources, is_for_esp32)
    paths = [path.removesuffix(".py") + ".mpy" for path in named]
    files = dict(zip(paths, _compiled(named.values(), architecture), strict=True)) | files
    reader = files.pop("sunward/__init__.mpy")
    return laid_out(reader, texts, _compiled(pieces, architecture), files)


def _compiled(trees: Iterable[ast.Module], architecture: str | None) -> list[bytes]:
    """With no name of a source file in them, since that too would stay on the heap."""
    with tempfile.TemporaryDirectory() as folder:
        sources = {}
        for number, tree in enumerate(trees):
            source = sources[f"{number}.py"] = Path(folder, f"{number}.py")
            source.write_text(_source_of(tree), encoding="utf-8")
        return [padded(module) for module in bundle.compile_sources(sources, architecture).values()]


def _source_of(tree: ast.Module) -> str:
    """With the brackets that ast.unparse adds, `a, b = c, d` makes a tuple, which an interrupt may not."""
    for node in nodes_in(tree, ast.Assign):
        sides = *node.targets, node.value
        if len(sides) == 2 and all(isinstance(side, ast.Tuple) for side in sides):
            node.targets[0], node.value = (ast.Name(ast.unparse(side)[1:-1]) for side in sides)
    return ast.unparse(tree)
