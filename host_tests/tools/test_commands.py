import csv
import json
from pathlib import Path

import pytest
from support.command import SITE, sunward
from support.trackers import settings

from sunward_tools.install.bundle import compiled_firmware, needed_sources


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_check_shows_the_file_over_its_kit():
    Path("tracker.toml").write_text(SITE + "[axis1]\nspeed = 300\n")
    checked = json.loads(sunward("check", "tracker.toml", "--json"))
    assert (checked["axis1"]["speed"], checked["axis1"]["coil_pins"]) == (300, [6, 7, 8, 9])
    assert (checked["sun"]["method"], checked["tracking"]["tolerance"]) == ("kepler", 0.25)


def test_simulate_prints_draws_and_writes_a_row_a_minute():
    printed = sunward(
        "simulate", "--lat", 51.5, "--lon", 0, "--start", "2019-01-12T00:00Z", "--csv", "out.csv"
    )
    assert all(word in printed for word in ("steps", "moves", "mean 0.1", "worst 0.2"))
    assert Path("simulation.png").read_bytes().startswith(b"\x89PNG")
    with open("out.csv") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 1440
    assert (rows[600]["time"], rows[600]["state"]) == ("2019-01-12T10:00:00Z", "tracking")
    assert float(rows[600]["pointing_azimuth"]) == pytest.approx(149.768, abs=0.3)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("position --lat 95 --lon 0", "latitude"),
        ("position --lat nan --lon 0", "latitude"),
        ("position --lat 0 --lon 0 --time 2026-01-01T10:00", "zone"),
        ("position --lat 0 --lon 0 --pressure -1", "pressure"),
        ("simulate --lat 10", "longitude"),
        ("simulate --days 0", "days"),
        ("simulate --start 1999-01-01T00:00Z", "2000 to 2099"),
        ("simulate --csv missing/out.csv", "cannot write"),
        ("check absent.toml", "absent.toml"),
        ("flash absent.toml --port none", "absent.toml"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(command, cause):
    assert cause in sunward(*command.split(), status=2)
    assert not list(Path().iterdir())


def test_only_what_the_settings_need_is_copied():
    names = {Path(path).stem for path in needed_sources(settings())}
    assert {"kepler", "coils", "ds3231"} <= names
    assert not names & {"spa", "_spa_tables", "noaa", "step_direction", "switch", "homing"}


def test_a_budget_installs_smaller_tables():
    full, trimmed = (
        compiled_firmware(settings(sun={"method": "spa", **budget}), "armv6m")
        for budget in ({}, {"budget": 0.003})
    )
    tables = "sunward/sun/_spa_tables.mpy"
    assert len(trimmed.pop(tables)) < len(full.pop(tables)) / 2
    assert trimmed == full and "sunward/sun/_kernel_plain.mpy" not in full
