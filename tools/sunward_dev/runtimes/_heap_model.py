"""Builds the model of a chip's heap: the unix port, with the files in heap_model/."""

import hashlib
import platform
import shutil
from pathlib import Path

from sunward_tools.resources import FIRMWARE_PACKAGE, MANIFEST

from . import _ports, _system, builder
from ._source import source_tree
from .errors import RuntimeUnavailable

_VARIANT = Path(__file__).with_name("heap_model")


def heap_model(is_frozen: bool = False) -> Path:
    """With `is_frozen`, the firmware as it is today is built into it."""
    sources = sorted(_VARIANT.iterdir()) + sorted(FIRMWARE_PACKAGE.rglob("*.py")) * is_frozen
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources))
    path = builder._cache() / f"heap-model-{digest.hexdigest()[:8]}"
    if not path.exists():
        with builder._lock("compile"):
            if not path.exists():
                builder._store(path, _compile(builder._cache(), is_frozen), 0o755)
    return path


def _compile(work: Path, is_frozen: bool) -> bytes:
    if platform.machine() != "x86_64":
        raise RuntimeUnavailable("the model of the heap needs 32-bit pointers, and so an x86-64 computer")
    _system.install_packages("gcc-multilib")
    source, build = source_tree(work), work / ("frozen-model" if is_frozen else "model")
    _system.say("Building the model of a chip's heap")
    shutil.copytree(_VARIANT, source / "ports/unix/variants/model", dirs_exist_ok=True)
    options = ["VARIANT=model", f"BUILD={build}"]
    if is_frozen:
        _system.run("make", _ports._JOBS, cwd=source / "mpy-cross")
        manifest = work / "frozen-model.py"
        manifest.write_text(f"include({str(MANIFEST)!r}, viper=False, main=False)\n")
        options.append(f"FROZEN_MANIFEST={manifest}")
    _system.run("make", _ports._JOBS, *options, cwd=source / "ports/unix")
    return (build / "micropython").read_bytes()
