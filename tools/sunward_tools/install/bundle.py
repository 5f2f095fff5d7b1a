"""The firmware's modules, and their compiled form."""

import ast
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import mpy_cross

from sunward_tools.errors import BoardError, InputError
from sunward_tools.resources import FIRMWARE_PACKAGE, source_of

SPA_TABLES = "sunward/sun/_spa_tables.py"


def _module_at(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


def _imported(node: ast.AST, in_function: bool = False) -> Iterator[str]:
    """Every name that might be a module which this code imports whatever the settings are."""
    if isinstance(node, ast.If) and isinstance(node.test, ast.Constant) and not node.test.value:
        return  # for the type checker alone
    if isinstance(node, ast.If) and in_function:
        return  # only some callers need it
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module:
        yield node.module
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    for child in ast.iter_child_nodes(node):
        yield from _imported(child, in_function or isinstance(node, ast.FunctionDef))


@cache
def _imports_of(code: str) -> tuple[str, ...]:
    return tuple(_imported(ast.parse(code)))


def sources_for(modules: Iterable[str]) -> dict[str, Path]:
    """These modules and all that they import, by their paths on the board."""
    found: dict[str, Path] = {}
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        source = source_of(name) if name.split(".")[0] == "sunward" else None
        if source is not None and source not in found.values():
            found[source.relative_to(FIRMWARE_PACKAGE.parent).as_posix()] = source
            waiting.append(name.rpartition(".")[0])
            waiting.extend(_imports_of(source.read_text(encoding="utf-8")))
    return dict(sorted(found.items()))


def page_files() -> dict[str, bytes]:
    """The files of the phone page that are no code, by their paths on the board."""
    paths = [f"sunward/interfaces/web/{name}" for name in ("kits.txt", "page.html")]
    return {path: (FIRMWARE_PACKAGE.parent / path).read_bytes() for path in paths}


def needed_sources(settings: dict[str, Any]) -> dict[str, Path]:
    """Every board gets them all, since its settings can be changed there. It loads only what they name."""
    sources = sorted(FIRMWARE_PACKAGE.rglob("*.py"))
    return {source.relative_to(FIRMWARE_PACKAGE.parent).as_posix(): source for source in sources}


def compiled_firmware(settings: dict[str, Any], architecture: str | None) -> dict[str, bytes]:
    """A file for each module, with its names as written. Without an architecture, all is bytecode."""
    architecture = usable(architecture)
    sources = needed_sources(settings)
    del sources[unused_kernel(architecture)]
    with tempfile.TemporaryDirectory() as folder:
        if tables := trimmed_tables(settings):
            trimmed = sources[SPA_TABLES] = Path(folder, "tables.py")
            trimmed.write_text(tables, encoding="utf-8")
        return compile_sources(sources, architecture) | page_files()


def usable(architecture: str | None) -> str | None:
    """None in the place of one for which this mpy-cross makes viper code that crashes."""
    return None if architecture == "rv32imc" and _compiler_version() < (1, 26, 1) else architecture


def unused_kernel(architecture: str | None) -> str:
    return "sunward/sun/_kernel_plain.py" if architecture else "sunward/sun/_kernel_viper.py"


def _compiler_version() -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", version("mpy-cross"))[:3]))


def trimmed_tables(settings: dict[str, Any]) -> str | None:
    """The source of the SPA's tables within the settings' budget, if they have one."""
    sun = settings.get("sun", {})
    if sun.get("budget") is None:
        return None
    from sunward_tools.tables.budget import trimmed_module

    try:
        return trimmed_module(sun["budget"], *map(int, sun["years"].split(":")))
    except ValueError as error:
        raise InputError(f"sun.budget: {error}") from None


def compile_sources(sources: dict[str, Path], architecture: str | None) -> dict[str, bytes]:
    """The .mpy files, by their paths on the board."""
    compiled = {}
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out.mpy")
        for path, source in sources.items():
            # Line numbers and file names would stay on the heap for tracebacks alone.
            flags = ["-O3", "-s", _module_at(path) if "/" in path else ""] + (
                [f"-march={architecture}"] if architecture else []
            )
            process = mpy_cross.run(*flags, "-o", str(output), str(source), stderr=subprocess.PIPE)
            complaint = process.communicate()[1].decode(sys.getfilesystemencoding(), "replace")
            if process.returncode:
                raise BoardError(f"mpy-cross cannot compile {path} for {architecture}: {complaint}")
            compiled[path.removesuffix(".py") + ".mpy"] = output.read_bytes()
    return compiled
