"""One run of the benchmark, as data and as text."""

import tempfile
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path
from typing import Any

from sunward_dev.bench import tracker
from sunward_dev.bench.accuracy import measure_accuracy
from sunward_dev.bench.costs import frozen_residents, measure_costs, method_sources
from sunward_dev.bench.textbook import textbook_sources
from sunward_dev.bench.workbench import workbench
from sunward_dev.emulator import EmulatedPico

_CASES, _CASES_ON_BOARD = 100_000, 300


def measure(port: str | None, accuracy: bool) -> dict[str, Any]:
    """Measure on the board at `port`, or with None on the emulated Pico."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        address = port or stack.enter_context(EmulatedPico()).port
        bench = stack.enter_context(workbench(address, {**method_sources(), **textbook_sources(folder)}))
        machine, release = bench.fresh().value("(os.uname().machine, os.uname().release)")
        costs = measure_costs(bench)
        errors = measure_accuracy(bench, _CASES, _CASES_ON_BOARD) if accuracy else []
    frozen = {} if port else frozen_residents()
    return {
        "board": f"{'' if port else 'emulated '}{machine}, MicroPython {release}",
        "methods": {
            name: {
                **asdict(cost),
                "speed": costs["textbook"].microseconds / cost.microseconds,
                "resident_frozen": frozen.get(name),
            }
            for name, cost in costs.items()
        },
        "tracker": None if port else _tracker(),
        "errors": [asdict(row) for row in errors],
    }


def _tracker() -> dict[str, float]:
    return {
        "resident": tracker.heap_bytes(),
        "resident_frozen": tracker.frozen_heap_bytes(),
        "awake_share": tracker.awake_share(),
    }


def _table(*rows: tuple[str, ...]) -> list[str]:
    return ["", *(row[0].ljust(8) + "".join(cell.rjust(14) for cell in row[1:]) for row in rows)]


def as_text(report: dict[str, Any]) -> str:
    lines = [report["board"]]
    lines += _table(
        ("method", "time", "speed", "garbage", "from .mpy", "frozen"),
        *(
            (
                name,
                f"{cost['microseconds'] / 1000:.2f} ms",
                f"{cost['speed']:.1f}x",
                f"{cost['garbage']} B",
                f"{cost['resident']} B",
                "-" if cost["resident_frozen"] is None else f"{cost['resident_frozen']} B",
            )
            for name, cost in report["methods"].items()
        ),
    )
    if report["tracker"]:
        text = "The default tracker holds {resident} B from sunward.mpy and {resident_frozen} B frozen."
        lines += ["", (text + " It is awake for {awake_share:.2%} of an hour.").format(**report["tracker"])]
    if report["errors"]:
        lines += _table(
            ("method", "years", "mean error", "worst error", "on the board"),
            *(
                (
                    row["method"],
                    f"{row['first_year']}..{row['last_year']}",
                    *(f"{row[figure]:.6f}" for figure in ("mean", "worst", "worst_on_board")),
                )
                for row in report["errors"]
            ),
        )
        lines.append(f"Degrees, over {_CASES:,} cases on the unix port and {_CASES_ON_BOARD} on the board.")
    return "\n".join(lines)
