"""`make endurance`: years of wear on the flash, of a small heap and of an actuator, and mixed faults."""

import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

from sunward._budget import expected_peak
from sunward_dev.bench import _flash_life
from sunward_dev.bench._flash_life import RATED_ERASES as RATED_ERASES
from sunward_dev.bench._flash_life import START
from sunward_dev.bench._flash_life import Wear as Wear
from sunward_dev.bench._flash_life import wear as wear
from sunward_dev.bench.tracker import heap_bytes
from sunward_dev.runtimes import MicroPython
from sunward_tools import config, virtual
from sunward_tools.install._pack import PACK, packed_firmware
from sunward_tools.install.bundle import compile_sources
from sunward_tools.install.stored import position_at_home, settings_files
from sunward_tools.simulation.run import observe
from sunward_tools.virtual.faults import FAULTS
from sunward_tools.virtual.rig import Rig

_SEQUENCES = 10_000
_PORTABLE = "__init__ board clock_chip faults hardware mechanics modules motors".split()
_PORTABLE += "_adc _pwm _servo _usb _waves _whole".split()
# Those that neither restart the board nor make an axis slip.
_SOAK_FAULTS = (
    "wind low-voltage stop clock-unplugged clock-stopped clock-lost wild-reading stuck-bus stuck-switch"
).split()


def soak(settings: dict[str, Any], days: int) -> dict[str, list[int]]:
    """What the soak printed, by name. No power is cut, because a restart would hide a leak."""
    kinds = ["typing"] * 3 + [
        name
        for name, (_, table, key) in FAULTS.items()
        if settings.get(table, {}).get(key) is not None and name in _SOAK_FAULTS
    ]
    harness = {
        f"sunward_tools/virtual/{name}.py": Path(virtual.__file__).with_name(f"{name}.py")
        for name in _PORTABLE
    }
    harness["soak.py"] = Path(__file__).parent / "on_board" / "soak.py"
    files = {PACK: packed_firmware(settings, None)} | compile_sources(harness, None)
    files |= {**settings_files(settings), "position.json": position_at_home(settings)}
    with tempfile.TemporaryDirectory() as folder:
        for path, data in files.items():
            Path(folder, path).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, path).write_bytes(data)

        def run(days: int, heap: str | None) -> str:
            code = f"import os, soak\nos.chdir({folder!r})\nsoak.run({START}, {days}, {kinds})"
            return MicroPython().run(code, heap=heap, paths=[folder], timeout=60 + 60 * days)

        # The virtual hardware lives in the same heap, so it gets what it takes on top.
        printed = run(days, str(expected_peak(settings) + int(run(0, None).split()[1])))
    figures = defaultdict(list)
    for line in printed.splitlines():
        figures[line.split()[0]].append(int(line.split()[1]))
    return figures


def actuator_days(kit: str, days: int) -> list[tuple[float, int]]:
    """For each day, the worst error while it tracks, and the motor's starts."""
    found, starts = [], 0
    with Rig(config.resolve({"board": kit, "site": config.GOLDEN}), START) as rig:
        for _ in range(days):
            (day,) = observe(rig, 1440)
            found.append((day.error[day.states == "tracking"].max(), rig.axes[0].motor.starts - starts))
            starts = rig.axes[0].motor.starts
    return found


def main() -> None:
    from sunward_dev.bench._sequences.batches import run_all  # only this needs hypothesis

    settings = config.load(None, **config.GOLDEN)
    _flash_life.main()
    print("A year with faults, on MicroPython in a heap as large as its expected peak...", flush=True)
    found = soak(settings, 365)
    print(", ".join(f"{name} {found[name][0]}" for name in ("faults", "steps", "miscounts")))
    heap = [used - found["harness"][0] for used in found["heap"]]
    print(f"heap: at most {max(heap[30:60])} B in the second month, {max(heap[-30:])} B in the last")
    print("A year of the actuator kit...", flush=True)
    errors, starts = zip(*actuator_days("pico-actuator", 365), strict=True)
    print(
        f"worst error {max(errors):.2f}, in the last week {max(errors[-7:]):.2f}; {max(starts)} starts a day"
    )
    actuator = config.resolve({"board": "pico-actuator", "site": config.GOLDEN})
    print(f"On the emulated Pico it holds {heap_bytes(settings=actuator)} B of heap.")
    print(f"{_SEQUENCES} sequences of faults, resets, commands and weather...", flush=True)
    if not run_all(_SEQUENCES, seed=1):
        raise SystemExit(1)


if __name__ == "__main__":
    main()
