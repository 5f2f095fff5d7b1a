"""What is really so: where the sun is, where a mount faces, and where it should face.

Directions are rows of east, north and up. Nothing here comes from the firmware.
"""

from typing import Any

import numpy as np
import pandas as pd
import pvlib
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def vectors(azimuth: ArrayLike, elevation: ArrayLike) -> Array:
    around, up = np.broadcast_arrays(np.radians(azimuth), np.radians(elevation))
    return np.stack([np.cos(up) * np.sin(around), np.cos(up) * np.cos(around), np.sin(up)], axis=-1)


def directions(rows: Array) -> tuple[Array, Array]:
    """Azimuths and elevations."""
    east, north, up = np.moveaxis(rows, -1, 0)
    return np.degrees(np.arctan2(east, north)) % 360 % 360, np.degrees(np.arctan2(up, np.hypot(east, north)))


def angle_between(first: Array, second: Array) -> Array:
    across = np.linalg.norm(np.cross(first, second), axis=-1)
    return np.asarray(np.degrees(np.arctan2(across, np.sum(first * second, axis=-1))))


def true_sun(seconds: ArrayLike, site: dict[str, Any]) -> Array:
    table = pvlib.solarposition.spa_python(
        pd.to_datetime(np.atleast_1d(seconds), unit="s", utc=True),
        site["latitude"],
        site["longitude"],
        site["altitude"],
        pressure=100 * site["pressure"],
        temperature=site["temperature"],
        delta_t=69.0,
    )
    return vectors(table["azimuth"].to_numpy(), table["apparent_elevation"].to_numpy())


def normals(settings: dict[str, Any], angles: Array) -> Array:
    """The panel's normal for each row of axis angles."""
    return vectors(angles[:, 0], angles[:, 1])


def ideal_normals(settings: dict[str, Any], sun: Array) -> Array:
    """Where a perfect tracker of this kind would face."""
    return sun
