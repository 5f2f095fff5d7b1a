"""Fills in the report's page."""

import base64
import hashlib
import json
from collections.abc import Iterable
from datetime import datetime, timezone, tzinfo
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from sunward.sun import Site, kepler, noaa, spa
from sunward_tools.report import charts
from sunward_tools.report._view import VIEW, panel_corners
from sunward_tools.simulation.energy import ClearSky
from sunward_tools.simulation.geometry import (
    EAST,
    NORTH,
    UP,
    Alignment,
    angle_between,
    attitudes,
    directions,
    vectors,
)
from sunward_tools.simulation.harvest import Harvest
from sunward_tools.simulation.run import Stretch
from sunward_tools.simulation.truth import target_of

_HERE = Path(__file__).parent
_METHODS: dict[str, Any] = {"NOAA": noaa, "Kepler": kepler, "SPA": spa}
_CLEAR_SKY = """<h2>Clear-sky energy</h2>
<p>The light that falls on the panel or mirror under pvlib's Ineichen clear sky. Clouds lower the gain.</p>
"""
_REAL_WEATHER = """<h2>Energy in real weather</h2>
<p>The light that falls on the panel, in kWh/m², by pvlib's Perez model with an albedo of 0.2.</p>
"""


def page(
    settings: dict[str, Any],
    errors: Alignment,
    trace: Stretch,
    title: str,
    facts: dict[str, str],
    minutes: int,
    zone: tzinfo = timezone.utc,
    harvest: Harvest | None = None,
) -> str:
    script = (_HERE / "mount.js").read_text(encoding="utf-8")
    return Template((_HERE / "page.html").read_text(encoding="utf-8")).substitute(
        title=escape(title),
        facts=_table(facts.items()),
        sky=charts.sky(trace),
        angles=charts.angles_and_error(trace, zone),
        methods=_methods(settings, trace, zone),
        energy=_real_energy(harvest)
        if harvest
        else _CLEAR_SKY + _energy(settings, trace, minutes / 60, zone),
        scene=escape(json.dumps(_scene(settings, errors, trace, zone), separators=(",", ":"))),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _table(rows: Iterable[Iterable[str]], head: Iterable[str] = ()) -> str:
    def row(cells: Iterable[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    return f"<table>{row(head, 'th') if head else ''}{''.join(row(cells, 'td') for cells in rows)}</table>"


def _scene(settings: dict[str, Any], errors: Alignment, trace: Stretch, zone: tzinfo) -> dict[str, Any]:
    """What mount.js draws. The points are projected here, so the page needs no geometry."""

    def flat(points: Any) -> Any:
        return (100 * np.asarray(points) @ VIEW.T * [1, -1]).round(1).tolist()

    turned, ground = attitudes(settings, trace.angles, errors), -1.0 * UP
    corners = np.stack([turned.apply(1.3 * corner) for corner in panel_corners(settings)], axis=1)
    heliostat = settings["mount"]["type"] == "heliostat"
    return {
        "foot": flat(ground),
        "compass": flat([ground + 0.9 * way for way in (NORTH, EAST, -NORTH, -EAST)]),
        "target": flat(1.4 * target_of(settings["mount"])) if heliostat else None,
        "times": [f"{datetime.fromtimestamp(at, zone):%Y-%m-%d %H:%M %Z}" for at in trace.seconds.tolist()],
        "states": trace.states.tolist(),
        "angles": trace.angles.round(2).tolist(),
        "corners": flat(corners),
        "faceSeen": (trace.pointing @ np.cross(*VIEW) > 0).tolist(),
        "normal": flat(trace.pointing),
        "sun": flat(1.4 * trace.sun),
        "sunHeight": directions(trace.sun)[1].round(1).tolist(),
    }


def _methods(settings: dict[str, Any], trace: Stretch, zone: tzinfo) -> str:
    site, up = Site(**settings["site"]), directions(trace.sun)[1] > 1  # lower down, refraction switches off
    if not up.any():
        return "<p>The sun is not up in this stretch of time.</p>"
    highest = int(np.argmax(trace.sun[up, 2]))
    series, rows = {}, []
    for name, method in _METHODS.items():
        found = np.array([method.position(int(seconds), site) for seconds in trace.seconds[up]])
        error = angle_between(vectors(*found.T), trace.sun[up])
        series[name] = np.full(len(up), np.nan)
        series[name][up] = error
        rows.append([name, *(f"{value:.6f}°" for value in (*found[highest], error.mean(), error.max()))])
    head = "method", "azimuth, sun highest", "elevation, sun highest", "mean error", "worst error"
    return _table(rows, head) + charts.lines(trace, series, "error (°)", logarithmic=True, zone=zone)


def _energy(settings: dict[str, Any], trace: Stretch, hours: float, zone: tzinfo) -> str:
    sky = ClearSky(settings["site"], trace.seconds)
    series = {"this tracker": sky.watts(trace.pointing)}
    tracked = series["this tracker"].mean()
    if not sky.watts(UP).any():
        return "<p>The sun is not up in this stretch of time.</p>"
    rows = [["this tracker", "", "", f"{tracked * hours / 1000:.2f}", ""]]
    year = ClearSky.for_a_year(settings["site"], int(trace.seconds[0]))
    for name, normal in (
        ("fixed, best for this time", sky.best_fixed()),
        ("fixed, best for a year", year.best_fixed()),
    ):
        series[name], (azimuth, elevation) = sky.watts(normal), directions(normal)
        fixed = series[name].mean()
        facing = f"{90 - elevation:.0f}°", f"{azimuth:.0f}°"
        rows.append([name, *facing, f"{fixed * hours / 1000:.2f}", f"{tracked / fixed - 1:+.1%}"])
    head = "panel", "tilt", "azimuth", "kWh/m²", "the tracker's gain"
    return _table(rows, head) + charts.lines(trace, series, "irradiance (W/m²)", zone=zone)


def _real_energy(harvest: Harvest) -> str:
    if not (months := harvest.months()):
        return _REAL_WEATHER + "<p>The sun is not up in this stretch of time.</p>"
    rows = [
        [f"{year}-{number:02}", f"{month.tracker:.1f}", f"{month.fixed:.1f}"]
        + [f"{month.tracker / month.fixed - 1:+.1%}", f"{month.stowing:.1f}"]
        for (year, number), month in months.items()
    ]
    head = "month", "this tracker", "the best fixed panel", "the tracker's gain", "lost to stowing"
    return _REAL_WEATHER + charts.by_month(months) + _table(rows, head)
