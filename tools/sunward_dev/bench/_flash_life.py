"""How long the flash lasts. `make endurance` prints it, and so does this module when it is run."""

from typing import Any, NamedTuple

from sunward_dev._file_system import LAYOUTS, file_system
from sunward_dev._memory.trackers import OPTIONS, settings_of
from sunward_dev.bench._full_flash import most_erases
from sunward_tools import config
from sunward_tools.install._pack import PACK, packed_firmware
from sunward_tools.resources import MAIN_PY
from sunward_tools.simulation.geometry import Alignment
from sunward_tools.simulation.panel import place
from sunward_tools.virtual.littlefs_flash import LittleFlash
from sunward_tools.virtual.rig import Rig

RATED_ERASES = 100_000  # of a sector of the Pico's W25Q16JV
START = 2146867200  # 2038-01-12, a week before the end of 32-bit time
_BUSIEST_KIT = "pico-stepdir"  # it saves its position most often
_MIDSUMMER = 1813557600  # 2027-06-21, at midnight in Golden


class Wear(NamedTuple):
    writes: int
    erases: int
    most_erases: int  # of any one sector


def wear(settings: dict[str, Any], days: int, start: int = START) -> Wear:
    with Rig(settings, start, flash=LittleFlash) as rig:
        assert isinstance(rig.flash, LittleFlash)
        place(rig, Alignment())  # for a light sensor
        # Sectors that hold the firmware take no share of the wear.
        rig.flash.write(PACK, packed_firmware(settings, "armv6m"))
        rig.flash.write("main.py", MAIN_PY.read_bytes())
        rig.flash.chip.erases.clear()
        rig.run(86400 * days)
        return Wear(rig.flash.writes, rig.flash.chip.erases.total(), max(rig.flash.chip.erases.values()))


def yearly_erases_with_every_option() -> int:
    """A year with them is too slow to simulate. So a plain year grows by what they add to a long day."""
    plain, equipped = settings_of(_BUSIEST_KIT), settings_of(_BUSIEST_KIT, *OPTIONS)
    without, with_them = (wear(settings, 1, _MIDSUMMER).erases for settings in (plain, equipped))
    return wear(plain, 365).erases * with_them // without


def years_on_a_pico_w(yearly_erases: int, copies: int = 1) -> int:
    """With so many copies of the firmware on it all the time."""
    return RATED_ERASES // most_erases(yearly_erases, copies=copies)


def main() -> None:
    print("A year of the default kit on littlefs...", flush=True)
    year = wear(config.load(None, **config.GOLDEN), 365)
    print(f"{year.writes} writes, {year.erases} erases, at most {year.most_erases} of one sector")
    print(f"That sector lasts {RATED_ERASES // year.most_erases} years.")
    system = file_system(LAYOUTS["pico-w"])
    print(f"The firmware takes {system.used_block_count} of a Pico W's {system.block_count} blocks.")
    erases = yearly_erases_with_every_option()
    print(f"With every option, {_BUSIEST_KIT} makes {erases} erases in a year.")
    print(f"A Pico W's flash then lasts {years_on_a_pico_w(erases)} years.")
    print(f"With a second copy of the firmware on it, it lasts {years_on_a_pico_w(erases, 2)} years.")


if __name__ == "__main__":
    main()
