"""The rp2 port with the real lwIP and socket module, on the board that the folder pico_w describes."""

import hashlib
import shutil
from pathlib import Path

from . import _ports, _source, _system, builder
from .errors import RuntimeUnavailable

_BOARD = Path(__file__).with_name("pico_w")


def image() -> Path:
    """It is built again whenever the board's files change."""
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(_BOARD.iterdir())))
    path = builder._cache() / f"pico-w-{digest.hexdigest()[:8]}.bin"
    if not path.exists():
        with builder._lock("compile"):
            if not path.exists():
                builder._store(path, _compile(builder._cache()))
    return path


def _compile(work: Path) -> bytes:
    _source.add_lwip(work)
    # CMake keeps the board's path, and the build may outlive this checkout.
    board = shutil.copytree(_BOARD, work / _BOARD.name, copy_function=shutil.copyfile, dirs_exist_ok=True)
    return _ports.compile_pico(work, board="EMULATED_PICO_W", board_folder=board)


def ip_command() -> Path:
    """iproute2's, which sets up the board's test network."""
    path = "/usr/sbin:/usr/bin:/sbin:/bin"
    with builder._lock("node"):  # apt runs one at a time
        if not shutil.which("ip", path=path):
            _system.install_packages("iproute2")
    if found := shutil.which("ip", path=path):
        return Path(found)
    raise RuntimeUnavailable("the emulated Pico W's network needs iproute2")
