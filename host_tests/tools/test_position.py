import csv
import json

import pytest
from support.command import sunward

GOLDEN = "position --lat 39.742476 --lon -105.1786".split()


def test_shows_all_of_nrels_example():
    flags = "--altitude 1830.14 --pressure 820 --temperature 11 --method SPA --delta-t 67 --surface-tilt 30"
    command = *GOLDEN, *flags.split(), "--surface-azimuth", 170, "--time", "2003-10-17T12:30:30-07:00"
    result = json.loads(sunward(*command, "--json"))
    table = {"azimuth": 194.34024, "zenith": 50.11162, "incidence": 25.187, "right_ascension": 202.22741}
    assert {name: result[name] for name in table} == pytest.approx(table, abs=1e-5)
    assert result["transit"] == "2003-10-17T11:46:05-07:00"
    assert result["sunset"].startswith("2003-10-17T17:18:")
    assert result["ut_day_sunset"] == "2003-10-17T00:20:19Z"
    assert "civil dawn" in sunward(*command)


@pytest.mark.parametrize("method", ["noaa", "kepler"])
@pytest.mark.parametrize("time", ["2026-06-01T00:05", "2026-06-01T23:55"])
def test_events_are_those_of_the_local_date(method, time):
    kiritimati = "position --lat 1.87 --lon -157.4 --tz pacific/kiritimati".split()
    result = json.loads(sunward(*kiritimati, "--time", time, "--method", method, "--json"))
    assert {result[name][:10] for name in ("sunrise", "transit", "sunset")} == {"2026-06-01"}


def test_a_range_crosses_a_change_of_the_clocks(tmp_path):
    times = "--tz America/Denver --time 2026-03-08T00:00 --end 2026-03-08T04:00 --step 1h".split()
    sunward(*GOLDEN, *times, "--csv", tmp_path / "sun.csv")
    rows = list(csv.DictReader((tmp_path / "sun.csv").read_text().splitlines()))
    assert [row["time"][11:] for row in rows] == [
        "00:00:00-07:00",
        "01:00:00-07:00",
        "03:00:00-06:00",
        "04:00:00-06:00",
    ]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--tz America/Denver --time 2026-03-08T02:30", "does not exist"),
        ("--tz America/Denver --time 2026-11-01T01:30", "comes twice"),
        ("--tz CST", "not a time zone"),
        ("--time 7000-01-01T00:00Z", "6000"),
        ("--time 2026-01-02T00:00Z --end 2026-01-01T00:00Z", "before"),
        ("--step 0", "--step"),
        ("--delta-t 67", "--method spa"),
    ],
)
def test_refusals(flags, cause):
    assert cause in sunward(*GOLDEN, *flags.split(), status=2)
