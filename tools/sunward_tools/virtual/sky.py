"""The light and the wind at a site: from a year of weather, or else pvlib's clear sky in still air."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd
import pvlib
from numpy.typing import ArrayLike, NDArray

from sunward_tools.virtual.true_sun import Array, sun_angles

_Value = TypeVar("_Value", float, Array)

_BLOCK_MINUTES = 2 * 1440  # worked out at once, when one of them is first asked for
_SECONDS_A_DEGREE = 240
_FEBRUARY_29 = 59  # days after January 1
_MOST_DNI = 1100.0


@dataclass(frozen=True)
class Weather:
    """A year without a leap day. Each array has the means of its 8,760 hours, in local standard time."""

    place: str
    latitude: float
    longitude: float
    altitude: float
    utc_offset: int  # seconds
    dni: Array
    dhi: Array
    ghi: Array
    wind: Array


@dataclass
class Conditions(Generic[_Value]):
    """Irradiances in W/m², the wind in m/s, and where the sun appears, in degrees."""

    dni: _Value
    dhi: _Value
    ghi: _Value
    wind: _Value
    sun_azimuth: _Value
    sun_elevation: _Value


class Sky:
    def __init__(self, site: dict[str, Any], weather: Weather | None = None) -> None:
        """`site` is the settings' table. A year of weather repeats, and February 28 serves for the 29th."""
        self._site = site
        self.weather = weather
        self._block = lru_cache(maxsize=4)(self._work_out_block)
        self._ahead = 0  # of UTC, the clock by which the weather is looked up
        if weather:
            # At another longitude it keeps to solar time, or its noon could fall in the night.
            east = (site["longitude"] - weather.longitude + 180) % 360 - 180
            self._ahead = weather.utc_offset + 60 * round(east * _SECONDS_A_DEGREE / 60)

    def at(self, seconds: float) -> Conditions[float]:
        """At a Unix time. It takes microseconds, if the last call was for a time nearby."""
        minute, share = divmod(seconds / 60, 1)
        number, row = divmod(int(minute), _BLOCK_MINUTES)
        rows = self._block(number)
        dni, dhi, ghi, wind, azimuth, elevation = rows[row]
        next_azimuth, next_elevation = rows[row + 1][4:]
        azimuth += share * ((next_azimuth - azimuth + 180) % 360 - 180)
        return Conditions(
            dni, dhi, ghi, wind, azimuth % 360, elevation + share * (next_elevation - elevation)
        )

    def over(self, seconds: ArrayLike) -> Conditions[Array]:
        """At many Unix times, in whole seconds."""
        times = np.asarray(seconds, dtype=np.int64)
        azimuth, elevation = sun_angles(times, self._site)
        if not self.weather:
            return Conditions(*self._clear(times, elevation), np.zeros(len(times)), azimuth, elevation)
        weather, hours = self.weather, self._hours(times)
        # An hour's mean counts its dark minutes too, so at sunrise and sunset the others are brighter.
        gain = (elevation > 0) / self._sunlit_share(times)
        dni = np.minimum(gain * weather.dni[hours], np.maximum(_MOST_DNI, weather.dni[hours]))
        dhi, ghi = gain * weather.dhi[hours], gain * weather.ghi[hours]
        return Conditions(dni, dhi, ghi, weather.wind[hours], azimuth, elevation)

    def wind(self, seconds: int) -> tuple[float, int]:
        """Its speed, and the seconds for which it stays so."""
        speed = float(self.weather.wind[self._hours(np.array([seconds]))[0]]) if self.weather else 0.0
        return speed, 3600 - (seconds + self._ahead) % 3600

    def _work_out_block(self, number: int) -> list[list[float]]:
        minutes = self.over(60 * (number * _BLOCK_MINUTES + np.arange(_BLOCK_MINUTES + 1)))
        return list(np.column_stack(list(vars(minutes).values())).tolist())

    def _clear(self, times: NDArray[np.int64], elevation: Array) -> tuple[Array, Array, Array]:
        """By the Ineichen model, with pvlib's map of the turbidity."""
        site, index = self._site, pd.to_datetime(times, unit="s", utc=True)
        place = pvlib.location.Location(site["latitude"], site["longitude"], altitude=site["altitude"])
        zenith = 90 - elevation
        sun = pd.DataFrame(
            {"apparent_zenith": zenith, "zenith": zenith, "apparent_elevation": elevation}, index
        )
        light = place.get_clearsky(index, solar_position=sun).fillna(0)
        return light["dni"].to_numpy(), light["dhi"].to_numpy(), light["ghi"].to_numpy()

    def _hours(self, times: NDArray[np.int64]) -> NDArray[np.int64]:
        """The weather's row for each time."""
        local = (times + self._ahead).astype("datetime64[s]")
        year = local.astype("datetime64[Y]")
        hours = (local - year).astype(np.int64) // 3600
        leap = year.astype(np.int64) % 4 == 2  # counted from 1970, and true until 2100
        return np.asarray(hours - 24 * (leap & (hours >= 24 * _FEBRUARY_29)))

    def _sunlit_share(self, times: NDArray[np.int64]) -> Array:
        """Of the weather's hour that holds each time; a minute at least."""
        starts, which = np.unique(times - (times + self._ahead) % 3600, return_inverse=True)
        minutes = np.add.outer(starts, np.arange(0, 3600, 60))
        up = sun_angles(minutes.ravel(), self._site)[1].reshape(minutes.shape) > 0
        return np.asarray(np.maximum(1, up.sum(axis=1))[which] / 60)
