"""Compiles MicroPython's unix, rp2 and qemu ports. All builds are incremental."""

import os
import platform
import shutil
from pathlib import Path

from . import _system
from ._source import VERSION, source_tree

_JOBS = f"-j{os.environ.get('SUNWARD_BUILD_JOBS') or os.cpu_count() or 1}"
_PICO_FOLDERS = {"RPI_PICO": "rp2", "RPI_PICO2": "rp2-pico2", "EMULATED_PICO_W": "rp2-pico-w"}
_PICO_PACKAGES = ("cmake", "gcc-arm-none-eabi", "libnewlib-arm-none-eabi", "libstdc++-arm-none-eabi-newlib")
# The official image's modules, less its sensor drivers, which are not in the source package.
_STOCK_MANIFEST = 'include("$(MPY_DIR)/extmod/asyncio")\nfreeze("$(PORT_DIR)/modules")\n'
# The port's own MPS2 board has a Cortex-M3, which would refuse code compiled for a Pico 2.
_CORTEX_M4_BOARD = """\
QEMU_ARCH = arm
QEMU_MACHINE = mps2-an386
CFLAGS += -mthumb -mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard
CFLAGS += -DQEMU_SOC_MPS2 -DMICROPY_HW_MCU_NAME='"Cortex-M4"'
LDSCRIPT = mcu/arm/mps2.ld
SRC_BOARD_O = shared/runtime/gchelper_native.o shared/runtime/gchelper_thumb2.o
"""
_QEMU_COMPILERS = {
    "armv7emsp": ("gcc-arm-none-eabi", "libnewlib-arm-none-eabi"),
    "rv32imc": ("gcc-riscv64-unknown-elf", "picolibc-riscv64-unknown-elf"),
}


def compile_unix(work: Path, version: str = VERSION) -> bytes:
    flags = ["-DMICROPY_FLOAT_IMPL=MICROPY_FLOAT_IMPL_FLOAT", "-Wno-error"]
    options = [f"MICROPY_{name}=0" for name in ("PY_BTREE", "PY_FFI", "PY_SSL", "SSL_MBEDTLS")]
    if platform.machine() == "x86_64":
        _system.install_packages("gcc-multilib")
        options.append("MICROPY_FORCE_32BIT=1")  # For a chip's 31-bit small integers and object sizes.
        flags += ["-msse2", "-mfpmath=sse"]  # The x87 unit would round less often than a chip does.
    port = source_tree(work, version) / "ports/unix"
    _system.say(f"Building MicroPython {version}'s unix port with single floats")
    options += [f"BUILD={work / 'unix'}", "FROZEN_MANIFEST=", f"CFLAGS_EXTRA={' '.join(flags)}"]
    _system.run("make", _JOBS, *options, cwd=port)
    return (work / "unix/micropython").read_bytes()


def compile_pico(
    work: Path,
    extra_manifest: Path | None = None,
    version: str = VERSION,
    board: str = "RPI_PICO",
    board_folder: Path | None = None,
) -> bytes:
    """`board_folder` is for a board that MicroPython does not know."""
    _system.install_packages(*_PICO_PACKAGES)
    source = source_tree(work, version)
    _system.say(f"Building MicroPython {version} for {board}")
    _system.run("make", _JOBS, cwd=source / "mpy-cross")

    build, manifest = work / _PICO_FOLDERS[board], work / "manifest.py"
    extra = f"include({str(extra_manifest.resolve())!r})\n" if extra_manifest else ""
    manifest.write_text(_STOCK_MANIFEST + extra)
    if not (build / "Makefile").exists():
        options = [
            f"-DMICROPY_BOARD={board}",
            f"-DMICROPY_FROZEN_MANIFEST={manifest}",
            "-DPICO_NO_PICOTOOL=1",
        ]
        if board_folder:
            options.append(f"-DMICROPY_BOARD_DIR={board_folder}")
        _system.run("cmake", "-G", "Unix Makefiles", "-S", source / "ports/rp2", "-B", build, *options)
    # Freezing goes by file dates alone, and would keep a module that was dropped or swapped.
    shutil.rmtree(build / "frozen_mpy", ignore_errors=True)
    (build / "frozen_content.c").unlink(missing_ok=True)
    _system.run("make", _JOBS, cwd=build)
    return (build / "firmware.bin").read_bytes()


def compile_qemu(work: Path, version: str, architecture: str) -> bytes:
    """An ELF file for qemu that takes .mpy files of `architecture`, as mpy-cross names it."""
    _system.install_packages(*_QEMU_COMPILERS[architecture])
    port, build = source_tree(work, version) / "ports/qemu", work / f"qemu-{architecture}"
    _system.say(f"Building MicroPython {version} for qemu as {architecture}")
    options = [f"BUILD={build}", "FROZEN_MANIFEST=", "CFLAGS_EXTRA=-Wno-error"]
    if architecture == "rv32imc":
        # GCC 12 finds no 32-bit libraries under the port's name for the processor, rv32imac_zicsr.
        options += ["BOARD=VIRT_RV32", "LIBS=-march=rv32imac"]
    else:
        board = work / "cortex-m4"
        board.mkdir(exist_ok=True)
        (board / "mpconfigboard.mk").write_text(_CORTEX_M4_BOARD)
        options += ["BOARD=MPS2_AN386", f"BOARD_DIR={board}"]
    _system.run("make", _JOBS, *options, cwd=port)
    return (build / "firmware.elf").read_bytes()
