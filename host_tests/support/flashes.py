"""The flash of an emulated Pico that has files from the start."""

from littlefs import LittleFS
from littlefs.context import UserContext

from sunward_dev import _file_system, runtimes
from sunward_dev.runtimes import uf2
from sunward_tools.virtual.littlefs_flash import _PICO

_LAYOUT = _file_system.LAYOUTS["pico-w"]._replace(size=1408 * 1024)


def flash_with(files=None, free_blocks=None):
    """As MicroPython's UF2 and then `make files`'s would leave it, in a plain Pico's layout.

    With `free_blocks`, a file named ballast takes all the others.
    """
    if free_blocks is not None:
        system = _file_system.file_system(_LAYOUT, files)
        spare = system.block_count - system.used_block_count - free_blocks
        files = files | {"ballast": bytes(spare * 4088)}  # littlefs has two links in a block, on average
    flash = bytearray(uf2.decode(_file_system.as_uf2(_LAYOUT, files)))
    program = uf2.read_image(runtimes.pico_image())
    flash[: len(program)] = program
    return bytes(flash)


def files_in(flash):
    """What a Pico with this flash would find after a power cut, by path."""
    system = LittleFS(UserContext(buffer=bytearray(flash[-_LAYOUT.size :])), mount=False, **_PICO)
    system.mount()
    files = {}
    for folder, _, names in system.walk("/"):
        for path in (f"{folder}/{name}".lstrip("/") for name in names):
            with system.open(path, "rb") as file:
                files[path] = file.read()
    return files
