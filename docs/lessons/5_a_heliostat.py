"""Lesson 5: a mirror that keeps the sun on a window. It runs on a computer and on a board."""

from math import atan2, cos, degrees, radians, sin, sqrt

from sunward.civil import to_seconds
from sunward.sun import Site, kepler

SITE = Site(latitude=51.5, longitude=0)
WINDOW = 180, 10  # its azimuth and elevation, seen from the mirror
MIRROR_ERROR = 0.0  # degrees too high


def arrow(azimuth: float, elevation: float) -> list[float]:
    """East, north and up, with a length of 1."""
    level = cos(radians(elevation))
    return [level * sin(radians(azimuth)), level * cos(radians(azimuth)), sin(radians(elevation))]


def angles(east: float, north: float, up: float) -> tuple[float, float]:
    return degrees(atan2(east, north)) % 360, degrees(atan2(up, sqrt(east**2 + north**2)))


print("hour      sun (az, el)   mirror (az, el)     beam (az, el)")
for hour in range(8, 18, 2):
    sun_angles = kepler.position(to_seconds(2027, 6, 21, hour), SITE)
    sun, window = arrow(*sun_angles), arrow(*WINDOW)
    # The sum of two arrows of one length points halfway between them.
    azimuth, elevation = angles(*[sun[part] + window[part] for part in range(3)])
    mirror = arrow(azimuth, elevation + MIRROR_ERROR)
    # The law of reflection checks the answer.
    along = sum(sun[part] * mirror[part] for part in range(3))
    beam = angles(*[2 * along * mirror[part] - sun[part] for part in range(3)])
    print("%4d" % hour + (3 * " %10.1f %6.1f") % (sun_angles + (azimuth, elevation) + beam))
