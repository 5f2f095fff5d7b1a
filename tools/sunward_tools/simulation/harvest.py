"""The light that a panel gathers in real weather, by pvlib's Perez model."""

from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from typing import Any

import numpy as np
import pandas as pd
import pvlib
from numpy.typing import NDArray
from scipy.optimize import minimize

from sunward_tools.simulation import truth
from sunward_tools.simulation.geometry import Array, directions, vectors
from sunward_tools.simulation.run import Stretch
from sunward_tools.virtual.sky import Sky

_ALBEDO = 0.2
_STRIDE = 3  # minutes between samples
_YEAR_STEP_SECONDS = 23 * 60  # not a part of an hour, so that the samples drift through it
_STOWED = "stowing", "stowed"


class _Light:
    """At those of the given times that have any."""

    def __init__(self, sky: Sky, seconds: NDArray[np.int64]) -> None:
        found = sky.over(seconds)
        self.lit = lit = (found.sun_elevation > 0) & (found.dni + found.dhi > 0)
        zenith = 90 - found.sun_elevation[lit]
        self.sun = vectors(found.sun_azimuth[lit], 90 - zenith)
        days = pd.to_datetime(seconds[lit], unit="s").dayofyear.to_numpy()
        self._inputs: dict[str, Any] = {
            "solar_zenith": zenith,
            "solar_azimuth": found.sun_azimuth[lit],
            "dni": found.dni[lit],
            "ghi": found.ghi[lit],
            "dhi": found.dhi[lit],
            "dni_extra": pvlib.irradiance.get_extra_radiation(days),
            "airmass": pvlib.atmosphere.get_relative_airmass(zenith),
        }

    def watts(self, normals: Array) -> Array:
        """On a square metre."""
        azimuth, elevation = directions(normals)
        with np.errstate(all="ignore"):  # the model divides by the diffuse light, which may be 0
            found = pvlib.irradiance.get_total_irradiance(
                90 - elevation, azimuth, albedo=_ALBEDO, model="perez", **self._inputs
            )
        return np.asarray(found["poa_direct"] + np.nan_to_num(found["poa_diffuse"]))


@dataclass(frozen=True)
class Month:
    """In kWh/m²."""

    tracker: float
    fixed: float
    perfect: float  # on two axes that always face the sun
    stowing: float  # lost, against a perfect tracker of its own kind
    overcast: float  # gained against the same, by lying flat


class Harvest:
    def __init__(self, settings: dict[str, Any], sky: Sky, start: int) -> None:
        assert sky.weather
        self._settings, self._sky, self._offset = settings, sky, sky.weather.utc_offset
        year = _Light(sky, np.arange(start, start + 365 * 86400, _YEAR_STEP_SECONDS))

        def loss(lean: Array) -> float:
            return -float(year.watts(np.array([*lean, 1])).mean())

        latitude = settings["site"]["latitude"]
        lean = minimize(
            loss, [0.01, -latitude / 60], method="Nelder-Mead", options={"xatol": 0.003, "fatol": 0.01}
        ).x
        self.fixed_normal = np.array([*lean, 1]) / np.linalg.norm([*lean, 1])  # the best for the whole year
        self._sums: dict[tuple[int, int], Array] = {}

    def add(self, stretch: Stretch) -> None:
        chosen = np.flatnonzero(stretch.seconds // 60 % _STRIDE == 1)
        light = _Light(self._sky, stretch.seconds[chosen]) if len(chosen) else None
        if light is None or not light.lit.any():
            return
        chosen = chosen[light.lit]
        states, tracker = stretch.states[chosen], light.watts(stretch.pointing[chosen])
        loss = light.watts(truth.ideal_normals(self._settings, light.sun)) - tracker
        columns = [tracker, light.watts(self.fixed_normal), light.watts(light.sun)]
        columns += [loss * np.isin(states, _STOWED), -loss * (states == "overcast")]
        months = (stretch.seconds[chosen] + self._offset).astype("datetime64[s]").astype("datetime64[M]")
        for month in np.unique(months):
            energy = np.array(columns)[:, months == month].sum(axis=1) * _STRIDE / 60000
            key = month.item().year, month.item().month
            self._sums[key] = self._sums.get(key, 0) + energy

    def months(self) -> dict[tuple[int, int], Month]:
        """By year and month."""
        return {key: Month(*sums) for key, sums in self._sums.items()}

    def facts(self) -> dict[str, str]:
        if not self._sums:
            return {"energy": "none: the sun is not up in this stretch of time"}
        total, (azimuth, elevation) = Month(*sum(self._sums.values())), directions(self.fixed_normal)  # type: ignore

        facing = f"tilted {90 - elevation:.0f} degrees toward {azimuth:.0f}"

        def gain(energy: float) -> str:
            return f"{energy:.1f} kWh/m², {energy / total.fixed - 1:+.1%} against the best fixed panel"

        facts = {
            "energy": gain(total.tracker),
            "best fixed": f"{total.fixed:.1f} kWh/m², {facing}",
            "perfect 2-axis": gain(total.perfect),
            "stowing cost": f"{total.stowing + 0:.1f} kWh/m², {total.stowing / total.tracker:.2%}",
        }
        if "wind" not in self._settings and not total.stowing:
            facts["stowing cost"] = "nothing: the settings have no [wind]"
        if "light" in self._settings:
            facts["flat in cloud"] = f"{total.overcast:+.1f} kWh/m², {total.overcast / total.tracker:+.2%}"
        return facts


def new_year(seconds: float, utc_offset: int) -> int:
    """The local midnight that began the year."""
    zone = timezone(timedelta(seconds=utc_offset))
    return int(datetime(datetime.fromtimestamp(seconds, zone).year, 1, 1, tzinfo=zone).timestamp())
