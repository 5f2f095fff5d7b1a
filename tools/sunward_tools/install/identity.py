"""What a board is, and whether it can run these settings."""

from typing import Any, NamedTuple

from sunward_tools.errors import BoardError
from sunward_tools.install._psram import check_image
from sunward_tools.install.connection import Connection
from sunward_tools.install.ports import INSTALL_MICROPYTHON

_OLDEST = (1, 25)
_MPY_VERSION, _MPY_NATIVE_VERSION = 6, 3  # of the files that the mpy-cross in pyproject.toml writes
# In the order of their numbers in sys.implementation._mpy (py/persistentcode.h).
_ARCHITECTURES = "- x86 x64 armv6 armv6m armv7m armv7em armv7emsp armv7emdp xtensa xtensawin rv32imc".split()
_FACTS = """
def _has(name, path):
    whole_path = sys.path[:]
    sys.path[:] = path
    try:
        __import__(name)
        return True
    except ImportError:
        return False
    finally:
        sys.path[:] = whole_path
        sys.modules.pop(name, None)
for _name in list(sys.modules):  # a boot.py may have imported the firmware that is about to be replaced
    if _name.split(".")[0] == "sunward":
        del sys.modules[_name]
_is = sys.implementation
_facts = (_is.name, _is.version[:3], sys.platform, getattr(_is, "_machine", ""), getattr(_is, "_mpy", 0))
_facts += _has("network", []), _has("sunward", [".frozen"])
"""


class Identity(NamedTuple):
    python: str
    version: tuple[int, ...]
    platform: str
    machine: str
    mpy: int
    has_network: bool
    frozen: bool  # Sunward is part of its MicroPython image

    def __str__(self) -> str:
        return f"{self.machine or self.platform}, MicroPython {'.'.join(map(str, self.version))}"

    @property
    def chip(self) -> str:
        """As system.chip names it."""
        model = self.machine.rpartition("with ")[2].lower().replace("-", "").removeprefix("esp32")[:2]
        variant = model[:1].isalpha() and model[1:].isdigit() and model[0] in "schp"
        return f"esp32-{model}" if self.platform == "esp32" and variant else self.platform

    @property
    def architecture(self) -> str | None:
        """What to compile viper code for, or None if the board can load only bytecode."""
        number = self.mpy >> 10 & 0x0F
        known = 0 < number < len(_ARCHITECTURES) and self.mpy >> 8 & 3 == _MPY_NATIVE_VERSION
        return _ARCHITECTURES[number] if known else None

    def check(self, settings: dict[str, Any]) -> None:
        """With no settings, it must be fit for the set-up page."""
        if self.python != "micropython" or self.version[:2] < _OLDEST:
            found = f"{self.python} {'.'.join(map(str, self.version))}"
            raise BoardError(
                f"the board runs {found}, and Sunward needs MicroPython 1.25 or later. {INSTALL_MICROPYTHON}"
            )
        if settings and self.chip != settings["system"]["chip"]:
            raise BoardError(
                f"the board is {self.machine or self.platform}, but the kit {settings['board']} is for "
                f"{settings['system']['chip']}: change the board in tracker.toml, or the port"
            )
        if self.mpy & 0xFF != _MPY_VERSION and not self.frozen:
            raise BoardError(f"{self} cannot load this release's files: update Sunward, or use version 1.25")
        wireless = [f"[{name}]" for name in ("ntp", "web", "mqtt", "wifi") if name in settings]
        if (wireless or not settings) and not self.has_network:
            part = wireless[0] if settings else "the set-up page"
            raise BoardError(f"{part} needs Wi-Fi, which this board or its MicroPython does not have")
        if settings:
            check_image(self.machine, settings)


def identify(board: Connection) -> Identity:
    board.run(_FACTS)
    return Identity(*board.value("_facts"))
