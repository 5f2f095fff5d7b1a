"""Hands out each runtime: the user's own, the cached one, or one built now."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

import platformdirs
from filelock import FileLock

from . import _ports, _system, uf2
from .errors import BuildError, RuntimeUnavailable

_RP2040JS = "1.4.3"  # The emulator's scripts reach into this version's internals.
_OLDEST_NODE = 18


def _cache() -> Path:
    checkout = Path(__file__).resolve().parents[3]
    if chosen := os.environ.get("SUNWARD_BUILD_DIR"):
        return Path(chosen).resolve()
    if (checkout / "firmware/sunward").is_dir():
        return checkout / "build/runtimes"
    return platformdirs.user_cache_path("sunward") / "runtimes"


def _lock(name: str) -> FileLock:
    _cache().mkdir(parents=True, exist_ok=True)
    return FileLock(_cache() / f"{name}.lock")


def _store(path: Path, contents: bytes, mode: int = 0o644) -> None:
    # Readers take no lock, so they must never see half a file.
    partial = path.with_name(path.name + ".partial")
    partial.write_bytes(contents)
    partial.chmod(mode)
    partial.replace(path)


def _runtime(variable: str, name: str, compile_port: Callable[[Path], bytes], mode: int) -> Path:
    if chosen := os.environ.get(variable):
        if not Path(chosen).is_file():
            raise BuildError(f"{variable} names {chosen}, which is not a file")
        return Path(chosen).resolve()
    path = _cache() / name
    if path.exists():
        return path
    with _lock("compile"):
        if not path.exists():
            try:
                _store(path, compile_port(_cache()), mode)
            except RuntimeUnavailable as reason:
                raise RuntimeUnavailable(
                    f"cannot build {name}: {reason}. {variable} can name a file of your own."
                ) from None
    return path


def unix_binary() -> Path:
    """MicroPython's unix port with single floats, or the file that SUNWARD_MICROPYTHON names."""
    return _runtime("SUNWARD_MICROPYTHON", "micropython-f32", _ports.compile_unix, 0o755)


def pico_image() -> Path:
    """Plain MicroPython for the Pico, or the .bin or .uf2 file that SUNWARD_PICO_IMAGE names."""
    return _runtime("SUNWARD_PICO_IMAGE", "pico.bin", _ports.compile_pico, 0o644)


def build_pico_image(manifest: Path, output: Path) -> tuple[Path, Path]:
    """Build a Pico image that also freezes what `manifest` lists.

    Returns the two files written: `output` with the suffixes .bin and .uf2.
    """
    if not manifest.is_file():
        raise BuildError(f"the manifest {manifest} is not a file")
    binary, packed = output.with_suffix(".bin"), output.with_suffix(".uf2")
    with _lock("compile"):
        image = _ports.compile_pico(_cache(), manifest)
        output.parent.mkdir(parents=True, exist_ok=True)
        _store(binary, image)
        _store(packed, uf2.encode(image))
    return binary, packed


def _node_program(name: str, package: str) -> Path:
    if not shutil.which(name):
        _system.install_packages(package)
    if found := shutil.which(name):
        return Path(found)
    raise RuntimeUnavailable(f"the emulator needs {name} on the PATH")


def browser() -> Path:
    """Chromium or Chrome, for the test of the report."""
    with _lock("node"):  # apt runs one at a time
        if not (found := shutil.which("chromium") or shutil.which("google-chrome")):
            _system.install_packages("chromium")
    if found := found or shutil.which("chromium"):
        return Path(found)
    raise RuntimeUnavailable("the report's test needs chromium on the PATH")


def broker() -> Path:
    """mosquitto, for the tests of MQTT."""
    path = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin"])
    with _lock("node"):  # apt runs one at a time
        if not shutil.which("mosquitto", path=path):
            _system.install_packages("mosquitto")
    if found := shutil.which("mosquitto", path=path):
        return Path(found)
    raise RuntimeUnavailable("the tests of MQTT need mosquitto on the PATH")


def emulator_engine() -> tuple[Path, Path]:
    """Node.js, and the node_modules folder that holds rp2040js."""
    return _node_package("rp2040js", _RP2040JS, lock="node")


def _node_package(name: str, release: str, lock: str) -> tuple[Path, Path]:
    folder = _cache() / f"{name}-{release}"
    with _lock(lock):
        node = _node_program("node", "nodejs")
        version = _system.run(node, "--version").strip()
        if int(version.lstrip("v").split(".")[0]) < _OLDEST_NODE:
            raise RuntimeUnavailable(f"the emulator needs Node.js {_OLDEST_NODE} or later, not {version}")
        if not folder.exists():
            npm = _node_program("npm", "npm")
            _system.say(f"Installing {name} {release} with npm")
            partial = folder.with_name(f"{name}-partial")
            partial.mkdir(exist_ok=True)
            options = ["--ignore-scripts", "--no-audit", "--no-fund"]
            _system.run(npm, "install", "--prefix", partial, *options, f"{name}@{release}")
            partial.rename(folder)
    return node, folder / "node_modules"
