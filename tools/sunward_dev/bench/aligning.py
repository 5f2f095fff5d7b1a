"""`make aligning`: self-alignment on 100 seeded bases and sites, and once on the emulated Pico."""

import re
from concurrent.futures import ProcessPoolExecutor
from random import Random
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from sunward_dev.bench.tracker import heap_bytes
from sunward_dev.emulator import EmulatedPico
from sunward_dev.emulator.files import put_files, tracker_files
from sunward_dev.emulator.watch import Mechanics
from sunward_tools import config
from sunward_tools.simulation import geometry, truth
from sunward_tools.simulation.panel import place
from sunward_tools.simulation.run import observe
from sunward_tools.virtual.light_sensor import LightSensor
from sunward_tools.virtual.rig import Rig
from sunward_tools.virtual.sky import Sky

_NEW_YEAR = 1798761600  # 2027
_MORNING = 1792252800  # 2026-10-17T16:00Z, in Golden
_SIGHTED_FROM = 8  # degrees over the base's own horizon: lower, axis 2 meets its limit in a sweep
_CASES = 100
# A main.py that says whenever the tracker, standing still in a sighting or a fit, holds more than ever.
_MEASURING = b"""
import gc
gc.collect()
before, most = gc.mem_alloc(), 0
loop = __import__("sunward.app", None, None, ("",)).start()
tracker, plain_step = loop.tracker, loop.tracker.step
def step():
    global most
    wait = plain_step()
    if tracker.state == "aligning" and not tracker.moving:
        gc.collect()
        if gc.mem_alloc() - before > most:
            most = gc.mem_alloc() - before
            print("heap:", most)
    return wait
tracker.step = step
loop.run()
"""


class Outcome(NamedTuple):
    minutes: int  # from the first sun that it can sight, until it stays within 2 degrees
    from_sunrise: int
    second_day: float  # the worst error


def trial(seed: int) -> Outcome:
    """Two clear days from midnight. The error counts wherever the sun is within the mount's limits."""
    chance = Random(seed)
    site = {"latitude": chance.uniform(-55, 55), "longitude": chance.uniform(-180, 180)}
    base = geometry.Alignment(chance.uniform(0, 10), chance.uniform(0, 360), chance.uniform(-180, 180))
    start = _NEW_YEAR + 86400 * chance.randrange(365) - 60 * round(4 * site["longitude"])
    with Rig(config.resolve({"site": site, "light": {}}), start) as rig:
        rig.light = LightSensor(rig, seed)
        (days,) = observe(rig, 2880, base)
    over_base = geometry.directions(base.base().apply(days.sun, inverse=True))[1]
    error = np.where((days.states == "tracking") & (over_base > 0), days.error, 0)
    settled = int(np.flatnonzero(error > 2).max(initial=0)) + 1
    elevation = geometry.directions(days.sun)[1]
    first = int(np.argmax((over_base > _SIGHTED_FROM) & (elevation > 0)))
    return Outcome(settled - first, settled - int(np.argmax(elevation > 0)), float(error[1440:].max()))


def on_the_pico(minutes: int) -> float:
    """The error after so long, on a base that is turned by 70 degrees and leans by 5."""
    return _align_the_pico(minutes, {})[0]


def _align_the_pico(minutes: int, files: dict[str, bytes]) -> tuple[float, str]:
    """The error, and all that it printed."""
    settings, base = config.resolve({"site": config.GOLDEN, "light": {}}), geometry.Alignment(5, 0, 70)
    with EmulatedPico(paused=True) as pico:
        put_files(pico, tracker_files(settings) | files)
        pico.ds3231.set_time(_MORNING)
        pico.power_cycle()
        mechanics, board = Mechanics(pico, settings), SimpleNamespace(analogue={}, now=0)
        rig: Any = SimpleNamespace(
            settings=settings, board=board, angles=mechanics.angles, sky=Sky(settings["site"])
        )
        place(rig, base)
        LightSensor(rig)
        rig.seconds, state = _MORNING, ""
        while rig.seconds < _MORNING + 60 * minutes or state != "tracking":
            # The cells are read 0.12 s after a move, which also ends with a flash write.
            pico.run_for(0.1)
            rig.seconds, board.now = pico.ds3231.time(), board.now + 1
            for pin, volts in board.analogue.items():
                pico.set_volts(pin, sum(volts() for _ in range(16)) / 16)
            state = [state, *re.findall(r"sunward: (\w+)", pico.read())][-1]
        facing = geometry.normals(settings, np.array([mechanics.angles()]), base)
        error = geometry.angle_between(facing, truth.true_sun(rig.seconds, settings["site"]))[0]
        return float(error), pico.output


def main() -> None:
    with ProcessPoolExecutor() as pool:
        outcomes = np.array(list(pool.map(trial, range(_CASES))))
    for name, column, bound in zip(Outcome._fields, outcomes.T, (120, 120, 0.5), strict=True):
        within = f"{(column <= bound).sum()} of {_CASES} within {bound}"
        print(f"{name}: median {np.median(column):.2f}, worst {column.max():.2f}; {within}", flush=True)
    error, printed = _align_the_pico(45, {"main.py": _MEASURING})
    print(f"On the emulated Pico, after 45 minutes: {error:.2f} degrees off", flush=True)
    most = int(re.findall(r"heap: (\d+)", printed)[-1])
    print(f"While it sights and fits, it holds up to {most - heap_bytes()} B more than the default kit")


if __name__ == "__main__":
    main()
