"""pvlib's word on where the sun is."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from pvlib import solarposition, spa
from scipy.interpolate import CubicSpline

Array = NDArray[np.float64]

_DELTA_T = 69.0
_HORIZON_REFRACTION = 0.5667
_NODE_SECONDS = 3 * 3600


def sun_angles(seconds: ArrayLike, site: dict[str, Any]) -> tuple[Array, Array]:
    """Azimuths and apparent elevations, by the SPA."""
    times = np.atleast_1d(np.asarray(seconds, dtype=float))
    if len(times) and len(times) > 10 * (np.ptp(times) / _NODE_SECONDS + 5):
        return _at_close_times(times, site)
    table = solarposition.spa_python(
        pd.to_datetime(np.atleast_1d(seconds), unit="s", utc=True),
        site["latitude"],
        site["longitude"],
        site["altitude"],
        pressure=100 * site["pressure"],
        temperature=site["temperature"],
        delta_t=_DELTA_T,
    )
    return table["azimuth"].to_numpy(), table["apparent_elevation"].to_numpy()


def _at_close_times(times: Array, site: dict[str, Any]) -> tuple[Array, Array]:
    """The steps of pvlib.spa. The long series change slowly, so they are summed only every few hours."""
    nodes = np.arange(times.min() - 2 * _NODE_SECONDS, times.max() + 3 * _NODE_SECONDS, _NODE_SECONDS)
    sidereal, ascension, declination = spa.solar_position(nodes, 0, 0, 0, 0, 0, _DELTA_T, 0, sst=True)
    distance = spa.earthsun_distance(nodes, _DELTA_T, 1)
    slow = sidereal - _mean_sidereal(nodes), np.unwrap(ascension, period=360), declination, distance
    nutation, ascension, declination, distance = CubicSpline(nodes, slow, axis=1)(times)

    latitude, altitude = site["latitude"], site["altitude"]
    hour_angle = spa.local_hour_angle(_mean_sidereal(times) + nutation, site["longitude"], ascension)
    parallax, u = spa.equatorial_horizontal_parallax(distance), spa.uterm(latitude)
    x, y = spa.xterm(u, latitude, altitude), spa.yterm(u, latitude, altitude)
    shift = spa.parallax_sun_right_ascension(x, parallax, hour_angle, declination)
    declination = spa.topocentric_sun_declination(declination, x, y, parallax, shift, hour_angle)
    hour_angle = spa.topocentric_local_hour_angle(hour_angle, shift)
    elevation = spa.topocentric_elevation_angle_without_atmosphere(latitude, declination, hour_angle)
    lift = spa.atmospheric_refraction_correction(
        site["pressure"], site["temperature"], elevation, _HORIZON_REFRACTION
    )
    from_south = spa.topocentric_astronomers_azimuth(hour_angle, declination, latitude)
    return spa.topocentric_azimuth_angle(from_south), elevation + lift


def _mean_sidereal(times: Array) -> Array:
    day = spa.julian_day(times)
    return np.asarray(spa.mean_sidereal_time(day, spa.julian_century(day)))
