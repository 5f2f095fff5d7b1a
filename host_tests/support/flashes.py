"""The flash of an emulated Pico that has files from the start."""

from sunward_dev import _file_system, runtimes
from sunward_dev.runtimes import uf2


def flash_with(files=None):
    """As MicroPython's UF2 and then `make files`'s would leave it, in a plain Pico's layout."""
    layout = _file_system.LAYOUTS["pico-w"]._replace(size=1408 * 1024)
    flash = bytearray(uf2.decode(_file_system.as_uf2(layout, files)))
    program = uf2.read_image(runtimes.pico_image())
    flash[: len(program)] = program
    return bytes(flash)
