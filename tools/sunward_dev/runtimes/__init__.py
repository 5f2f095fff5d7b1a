"""Real MicroPython without a board: the single-float unix port, and the Pico's image."""

from .builder import broker, browser, build_pico_image, emulator_engine, pico_image, unix_binary
from .errors import BuildError, MicroPythonError, RuntimeUnavailable
from .unix_port import MicroPython

__all__ = [
    "BuildError",
    "MicroPython",
    "MicroPythonError",
    "RuntimeUnavailable",
    "broker",
    "browser",
    "build_pico_image",
    "emulator_engine",
    "pico_image",
    "unix_binary",
]
