"""Gets MicroPython's source, and the libraries that the Pico needs, from Debian's packages."""

import getpass
import os
import re
import shutil
from pathlib import Path

from . import _system
from .errors import BuildError, RuntimeUnavailable

VERSION = "1.25.0"
NEWER_VERSION = "1.26.1"
_SUITES = {VERSION: "trixie", NEWER_VERSION: "sid"}
_LIBRARY_SUITE = "trixie"  # It has Pico SDK 2.1.1, which both releases were made with.
_KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
_LIBRARIES = ("pico-sdk", "tinyusb")

# Debian leaves mbedtls out of the source, so the Pico goes without TLS and the ciphers built on it.
# Its compiler is also not the one that upstream keeps free of warnings.
_EDITS = (
    ("ports/rp2/CMakeLists.txt", r"(set\(MICROPY_SSL_MBEDTLS) ON", r"\1 OFF"),
    ("ports/rp2/CMakeLists.txt", r"^.*(mbedtls_port\.c|micropy_lib_mbedtls).*\n", ""),
    ("ports/rp2/CMakeLists.txt", r"^ +-Werror\n", ""),
    (
        "ports/rp2/mpconfigport.h",
        r"^(#define MICROPY_(SSL_MBEDTLS|PY_CRYPTOLIB|PY_HASHLIB_SHA1)) .*",
        r"\1 (0)",
    ),
    # The qemu port has no board with floating-point hardware, which is off until CPACR allows it.
    (
        "ports/qemu/mcu/arm/startup.c",
        r"^void _start\(void\) \{$",
        r"\g<0>\n#ifdef __ARM_FP\n*(volatile uint32_t *)0xE000ED88 |= 0xF << 20;\n#endif",
    ),
)


def _configured_mirrors() -> list[str]:
    fields = ["Origin: Debian", "Label: Debian"]  # The label rules out the security archive.
    return _system.run("apt-get", "indextargets", "--format", "$(REPO_URI)", *fields).split()


def _mirror() -> str:
    if chosen := os.environ.get("SUNWARD_DEBIAN_MIRROR"):
        return chosen
    if not _configured_mirrors():
        _system.say("Running apt-get update, to find this system's Debian mirror")
        _system.update_package_lists()
    if mirrors := _configured_mirrors():
        return mirrors[0]
    raise RuntimeUnavailable("apt knows no Debian mirror: set SUNWARD_DEBIAN_MIRROR to the address of one")


def _private_apt(folder: Path, source_suite: str) -> list[str]:
    """An apt-get command with a state of its own, so that the system's sources stay as they are."""
    origin = f"[signed-by={_KEYRING}] {_mirror()}"
    for name in ("lists/partial", "cache/archives/partial"):
        (folder / name).mkdir(parents=True)
    sources = f"deb {origin} {_LIBRARY_SUITE} main\ndeb-src {origin} {source_suite} main\n"
    (folder / "sources.list").write_text(sources)
    settings = {
        "Dir::Etc::SourceList": folder / "sources.list",
        "Dir::Etc::SourceParts": "-",
        "Dir::State::Lists": folder / "lists",
        "Dir::Cache": folder / "cache",
        "APT::Sandbox::User": getpass.getuser(),
        "Acquire::Languages": "none",
        "Acquire::Retries": 3,
    }
    apt = ["apt-get", *(f"-o{name}={value}" for name, value in settings.items())]
    _system.run(*apt, "update")
    return apt


def _download(folder: Path, version: str) -> None:
    apt = _private_apt(folder, _SUITES[version])
    _system.run(*apt, "source", "--download-only", "micropython", cwd=folder)
    _system.run(*apt, "download", *(f"{name}-source" for name in _LIBRARIES), cwd=folder)


def _unpack(downloads: Path, tree: Path, version: str) -> None:
    archive = next(downloads.glob(f"micropython_{version}*.orig.tar.xz"), None)
    if archive is None:
        raise BuildError(f"Debian {_SUITES[version]} did not supply MicroPython {version}")
    tree.mkdir()
    _system.run("tar", "--extract", "--no-same-owner", "--strip-components=1", "--file", archive, cwd=tree)
    for name in _LIBRARIES:
        _system.run("dpkg-deb", "--extract", next(downloads.glob(f"{name}-source_*.deb")), downloads / name)
        (tree / "lib" / name).rmdir()
        (downloads / name / "usr/src" / name).rename(tree / "lib" / name)
    # Freezing refuses to start without this file, though it needs nothing from that library.
    (tree / "lib/micropython-lib/README.md").touch()
    for name, pattern, replacement in _EDITS:
        text, count = re.subn(pattern, replacement, (tree / name).read_text(), flags=re.MULTILINE)
        if not count:
            raise BuildError(f"{name} has no line like {pattern}")
        (tree / name).write_text(text)


def source_tree(work: Path, version: str = VERSION) -> Path:
    """The source, ready to build. It takes its final name only when whole."""
    tree = work / "source"
    if not tree.exists():
        _system.install_packages("build-essential", "debian-archive-keyring", "python3", "xz-utils")
        _system.say(f"Downloading the source of MicroPython {version}")
        downloads = work / "downloads"
        shutil.rmtree(downloads, ignore_errors=True)
        _download(downloads, version)
        _unpack(downloads, downloads / "source", version)
        (downloads / "source").rename(tree)
        shutil.rmtree(downloads)
    return tree


def add_lwip(work: Path) -> None:
    """Debian leaves lwIP out of MicroPython's source, and has it as a package of its own."""
    target = source_tree(work) / "lib/lwip"
    if (target / "src").exists():
        return
    _system.say("Downloading the source of lwIP")
    downloads = work / "downloads"
    shutil.rmtree(downloads, ignore_errors=True)
    _system.run(*_private_apt(downloads, _LIBRARY_SUITE), "source", "--download-only", "lwip", cwd=downloads)
    archive = next(downloads.glob("lwip_*.orig.tar.*"))
    _system.run(
        "tar", "--extract", "--no-same-owner", "--strip-components=1", "--file", archive, cwd=downloads
    )
    (downloads / "src").rename(target / "src")
    shutil.rmtree(downloads)
