"""An OLED on the emulated Pico's bus."""

from typing import Any

from sunward_dev.emulator import EmulatedPico
from sunward_tools.virtual._displays import Oled


class Display:
    def __init__(self, pico: EmulatedPico, table: dict[str, Any]) -> None:
        self._process, self._table = pico._process, table
        self._process.ask("addDisplay", address=table["address"])

    def glass(self) -> Oled:
        """The stand-in, after all the bytes that the bus has carried."""
        glass = Oled(self._table["type"], self._table["height"])
        for transfer in self._process.ask("displayed"):
            glass.receive(bytes(transfer))
        return glass
