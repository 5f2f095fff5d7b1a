"""Reads a typical year of weather, in TMY3 or EPW form. The content decides which, not the name."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pvlib import iotools

from sunward_tools.errors import InputError
from sunward_tools.text.files import read_text
from sunward_tools.virtual.sky import Weather

_MOST_BYTES = 16 * 1024 * 1024
_HOURS = 8760
_HEADER_LINES = {"TMY3": 2, "EPW": 8}
# pvlib's name: ours, the words for it, and the most that nature gives. A gap is marked with more, or below 0.
_COLUMNS = {
    "dni": ("dni", "direct irradiance", 1500),
    "dhi": ("dhi", "diffuse irradiance", 1200),
    "ghi": ("ghi", "global irradiance", 1600),
    "wind_speed": ("wind", "wind speed", 90),
}
_PLACE = {"latitude": (-90, 90), "longitude": (-180, 180), "altitude": (-500, 9000), "TZ": (-12, 14)}


def read_weather(path: Path) -> Weather:
    if zipfile.is_zipfile(path):
        raise InputError(f"{path} is a zip archive: unpack it, and name the .epw or .csv file in it")
    # A spreadsheet pads the short lines with empty cells.
    lines = [line.rstrip(" \t") for line in read_text(path, _MOST_BYTES).split("\n") if line.strip(" \t,;")]
    kind = _kind(path, lines)
    header = _HEADER_LINES[kind]
    _check_rows(path, kind, lines[header:], header)
    lines[0] = lines[0].rstrip(",")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            table, place = _parse(kind, "\n".join(lines))
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        cause = str(error).splitlines()[0][:120]
        raise InputError(
            f"{path} is a damaged {kind} file: its header or a date cannot be read ({cause})"
        ) from None
    for key, (low, high) in _PLACE.items():
        if not low <= place[key] <= high:
            raise InputError(f"{path} gives {place[key]:g} as its {key.replace('TZ', 'time zone')}")
    kept = _hours_in_order(path, kind, table, header)
    columns = {name: _column(path, table, key, header)[kept] for key, (name, _, _) in _COLUMNS.items()}
    if not columns["ghi"].any():
        raise InputError(f"{path} has no sunlight in any hour")
    name = str(place["Name" if kind == "TMY3" else "city"]).strip('" ')
    site = {key: float(place[key]) for key in ("latitude", "longitude", "altitude")}
    return Weather(name, **site, utc_offset=round(3600 * place["TZ"]), **columns)  # type: ignore[arg-type]


def _kind(path: Path, lines: list[str]) -> str:
    if not lines:
        raise InputError(f"{path} is empty")
    start = "\n".join(lines[:2])
    if re.match(r"(?i)location[;\t]|.*\nDate \(MM/DD/YYYY\)[;\t]", start):
        raise InputError(
            f"{path} was saved with semicolons or tabs for its commas: use it as it was downloaded"
        )
    if re.match(r"(?i)location,", start):
        return "EPW"
    if re.match(r'.*\n"?Date \(MM/DD/YYYY\)', start):
        return "TMY3"
    if lines[0].startswith("Date (MM/DD/YYYY)"):
        raise InputError(f"{path} lacks the first line of a TMY3 file, which has the place")
    hint = (
        "; it looks like TMY2, which is older" if re.match(r" \d{5} .* [NS] +\d+ +\d+ [EW] ", start) else ""
    )
    raise InputError(
        f"{path} is neither a TMY3 nor an EPW file{hint}. Sites that offer weather years have EPW"
    )


def _check_rows(path: Path, kind: str, rows: list[str], header: int) -> None:
    if len(rows) not in (_HOURS, _HOURS + 24):
        cause = (
            "it is cut short, or rows are missing" if len(rows) < _HOURS else "it must have one row an hour"
        )
        raise InputError(f"{path} has {len(rows):,} rows, and a year has {_HOURS:,}: {cause}")
    for number, row in enumerate(rows, header + 1):
        if row.count(",") != rows[0].count(","):
            cells = f"{row.count(',') + 1} cells, and the first row has {rows[0].count(',') + 1}"
            raise InputError(f"{path} is a damaged {kind} file: line {number} has {cells}")


def _parse(kind: str, text: str) -> tuple[pd.DataFrame, dict[str, Any]]:
    if kind == "EPW":
        return iotools.read_epw(io.StringIO(text))  # type: ignore[no-any-return]
    # pvlib splits the first line at each comma, those in a place's name too.
    first, rest = text.split("\n", 1)
    first = re.sub(r'"[^"]*"', lambda quoted: quoted[0].replace(",", ""), first)
    return iotools.read_tmy3(io.StringIO(f"{first}\n{rest}"), map_variables=True)  # type: ignore[no-any-return]


def _hours_in_order(path: Path, kind: str, table: pd.DataFrame, header: int) -> Any:
    """Which rows to keep: all but those of February 29."""
    if kind == "EPW":
        stamps = table[["month", "day", "hour"]].to_numpy()
    else:
        cells = (
            table["Date (MM/DD/YYYY)"].str.split("/").str[:2] + table["Time (HH:MM)"].str.split(":").str[:1]
        )
        stamps = np.array(cells.tolist(), dtype=int)
    year = pd.date_range("2001" if len(table) == _HOURS else "2004", periods=len(table), freq="h")
    wrong = (stamps != np.column_stack([year.month, year.day, year.hour + 1])).any(axis=1)
    wrong &= ~((year.hour == 23) & (stamps[:, 2] == 0))  # some files write 24:00 as the next day's 00:00
    if wrong.any():
        row = int(np.argmax(wrong))
        due = f"{year[row]:%B %d}, hour {year[row].hour + 1}"
        raise InputError(f"{path} is out of order: line {row + header + 1} should be {due}")
    return ~((year.month == 2) & (year.day == 29))


def _column(path: Path, table: pd.DataFrame, key: str, header: int) -> Any:
    _, words, most = _COLUMNS[key]
    if key not in table:
        raise InputError(f"{path} has no column for the {words}")
    values = pd.to_numeric(table[key], errors="coerce").to_numpy(dtype=float)
    bad = ~((values >= 0) & (values <= most))
    if bad.any():
        row = int(np.argmax(bad))
        found = f"{str(table[key].iloc[row])!r} on line {row + header + 1}"
        raise InputError(f"{path} lacks the {words} in {bad.sum():,} of its hours: it has {found}")
    return values
