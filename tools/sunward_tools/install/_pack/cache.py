"""Keeps the last few packs in the user's cache, since each takes some seconds to build."""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import platformdirs

from sunward_tools.install import bundle

_MOST_KEPT = 16
_DIGEST_BYTES = 32


def cached(build: Callable[[], bytes], *inputs: object) -> bytes:
    """Each is kept with its hash, so that a damaged one is built again and never reaches a board."""
    sources = *sorted(Path(__file__).parent.glob("*.py")), Path(bundle.__file__)
    builders = [source.read_bytes() for source in sources]
    name = hashlib.sha256(repr((inputs, builders, version("mpy-cross"))).encode()).hexdigest()
    path = platformdirs.user_cache_path("sunward") / "packs" / name
    with suppress(OSError):
        kept = path.read_bytes()
        if kept[:_DIGEST_BYTES] == hashlib.sha256(kept[_DIGEST_BYTES:]).digest():
            return kept[_DIGEST_BYTES:]
    pack = build()
    with suppress(OSError):  # without a cache it is only slower
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(hashlib.sha256(pack).digest() + pack)
        for old in sorted(path.parent.iterdir(), key=os.path.getmtime)[:-_MOST_KEPT]:
            old.unlink()
    return pack
