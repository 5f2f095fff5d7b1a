"""pvlib's SPA in doubles as the judge of the sun methods, and a way to run those on MicroPython."""

import numpy as np
from pvlib import spa


def year_start(year):
    return int(np.datetime64(year - 1970, "Y").astype("datetime64[s]").astype(np.int64))


def random_cases(count, first_year, last_year, seed=1):
    """(seconds, latitude, longitude), evenly over the years and over the globe's area."""
    random = np.random.default_rng(seed)
    return (
        random.integers(year_start(first_year), year_start(last_year + 1), count),
        np.degrees(np.arcsin(random.uniform(-1, 1, count))).round(6),
        random.uniform(-180, 180, count).round(6),
    )


def pvlib_position(
    seconds, latitude, longitude, altitude=0, pressure=0, temperature=12, delta_t=69, atmos_refract=0.5667
):
    """(azimuth, apparent elevation). Airless unless a pressure is given."""
    seconds = np.atleast_1d(np.asarray(seconds, dtype=float))
    result = spa.solar_position_numpy(
        seconds, latitude, longitude, altitude, pressure, temperature, delta_t, atmos_refract, 1
    )
    return result[4], result[2]


def angle_between(first, second):
    """Degrees between two directions, each (azimuth, elevation)."""

    def vector(direction):
        azimuth, elevation = np.radians(direction[0]), np.radians(direction[1])
        level = np.cos(elevation)
        return np.stack([level * np.sin(azimuth), level * np.cos(azimuth), np.sin(elevation)], axis=-1)

    return np.degrees(2 * np.arcsin(np.linalg.norm(vector(first) - vector(second), axis=-1) / 2))


def board_positions(micropython, method, cases, options=""):
    """Airless (azimuth, elevation) from a method on MicroPython. Floats come back as their bits."""
    code = f"""
import struct, sys
from sunward.sun import Site, {method}
for line in sys.stdin:
    seconds, latitude, longitude = line.split()
    site = Site(float(latitude), float(longitude), pressure=0)
    print(struct.pack("<ff", *{method}.position(int(seconds), site, {options})).hex())
"""
    rows = "".join(
        f"{t} {north:.6f} {east:.6f}\n" for t, north, east in zip(*np.broadcast_arrays(*cases), strict=True)
    )
    bits = bytes.fromhex(micropython.run(code, stdin=rows))
    return np.frombuffer(bits, "<f4").astype(float).reshape(-1, 2).T
