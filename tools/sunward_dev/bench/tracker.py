"""What the whole default tracker costs the emulated Pico."""

import json
import tempfile
from pathlib import Path

from sunward_dev import runtimes
from sunward_dev.emulator import EmulatedPico
from sunward_dev.emulator._actuator import Actuator
from sunward_dev.emulator._display import Display
from sunward_dev.emulator.files import put_files, tracker_files
from sunward_tools import config
from sunward_tools.install.bundle import compile_sources
from sunward_tools.resources import MANIFEST

_NOON = 1792263600  # 2026-10-17 in Golden
_SETTINGS = config.load(None, **config.GOLDEN)
# Every command is typed first, because the names in them stay on the heap.
_HEAP = """
import gc, time
def measure():
    gc.collect()
    before = gc.mem_alloc()
    loop = __import__("sunward.app", None, None, ("",)).start()
    def until_it_rests():
        while (wait := loop.tracker.step()) < 20 or loop.tracker.moving or loop.tracker.state != "tracking":
            time.sleep_ms(min(100, wait))
    until_it_rests()
    hear = __import__("sunward.interfaces.console", None, None, ("",)).Console().hear
    for key in b"help\\rstatus\\rtime\\rmark\\rlog\\rjog 1 1\\rresume\\r":
        hear(key, loop)
    until_it_rests()
%s
    gc.collect()
    print(gc.mem_alloc() - before)
measure()
"""


def heap_bytes(image: Path | None = None, settings: config.Settings = _SETTINGS, then: str = "") -> int:
    """From sunward.mpy, or from an image with the firmware frozen in and no main.py. `then` runs last."""
    with EmulatedPico(image, paused=True) as pico:
        files = tracker_files(settings, frozen=bool(image))
        has_radio = "web" in settings or "mqtt" in settings
        if has_radio:
            files |= compile_sources({"no_radio.py": Path(__file__).parent / "on_board/no_radio.py"}, None)
        put_files(pico, {path: data for path, data in files.items() if path != "main.py"})
        if "display" in settings:
            Display(pico, settings["display"])
        if "supply" in settings:
            pico.set_volts(settings["supply"]["pin"], 3)
        if settings["axis1"]["output"] == "dc":
            Actuator(pico, settings["axis1"], settings["axis1"]["min"])
        pico.ds3231.set_time(_NOON)
        pico.power_cycle()
        pico.run_for(1)
        return int(pico.run("import no_radio" * has_radio + _HEAP % then, 300).split()[-1])


def frozen_heap_bytes(settings: config.Settings = _SETTINGS, then: str = "") -> int:
    with tempfile.TemporaryDirectory() as folder:
        manifest = Path(folder, "manifest.py")
        manifest.write_text(f"include({str(MANIFEST)!r}, main=False)\n", encoding="utf-8")
        return heap_bytes(runtimes.build_pico_image(manifest, Path(folder, "tracker"))[0], settings, then)


def awake_share() -> float:
    """Over an hour of tracking around noon, its first slew included, as the console's status gives it."""
    with EmulatedPico(paused=True) as pico:
        put_files(pico, tracker_files(_SETTINGS))
        pico.ds3231.set_time(_NOON)
        pico.power_cycle()
        pico.run_for(3600)
        pico.write("status json\r")
        pico.read_until("status json")
        return float(json.loads(pico.read_until("}"))["awake_share"])
