"""Builds the model of a chip's heap: the unix port, with the files in heap_model/."""

import hashlib
import platform
import shutil
from pathlib import Path

from . import _ports, _system, builder
from ._source import source_tree
from .errors import RuntimeUnavailable

_VARIANT = Path(__file__).with_name("heap_model")


def heap_model() -> Path:
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(_VARIANT.iterdir())))
    path = builder._cache() / f"heap-model-{digest.hexdigest()[:8]}"
    if not path.exists():
        with builder._lock("compile"):
            if not path.exists():
                builder._store(path, _compile(builder._cache()), 0o755)
    return path


def _compile(work: Path) -> bytes:
    if platform.machine() != "x86_64":
        raise RuntimeUnavailable("the model of the heap needs 32-bit pointers, and so an x86-64 computer")
    _system.install_packages("gcc-multilib")
    port = source_tree(work) / "ports/unix"
    _system.say("Building the model of a chip's heap")
    shutil.copytree(_VARIANT, port / "variants/model", dirs_exist_ok=True)
    _system.run("make", _ports._JOBS, "VARIANT=model", f"BUILD={work / 'model'}", cwd=port)
    return (work / "model/micropython").read_bytes()
