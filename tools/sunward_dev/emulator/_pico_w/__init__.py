"""An emulated Pico W with the real lwIP, in a network of its own that has no way out."""

from .board import EmulatedPicoW
from .clients import Client, Phone
from .router import BOARD_ADDRESS, ROUTER_ADDRESS

__all__ = ["BOARD_ADDRESS", "ROUTER_ADDRESS", "Client", "EmulatedPicoW", "Phone"]
