"""The one rotation from which every leaning mount is built."""

from math import atan2, cos, degrees, radians, sin, sqrt


def vector(azimuth: float, elevation: float) -> tuple[float, float, float]:
    """East, north and up."""
    around, up = radians(azimuth), radians(elevation)
    level = cos(up)
    return level * sin(around), level * cos(around), sin(up)


def direction(east: float, north: float, up: float) -> tuple[float, float]:
    """Azimuth and elevation of a vector of any length."""
    return degrees(atan2(east, north)) % 360 % 360, degrees(atan2(up, sqrt(east * east + north * north)))


def lean(azimuth: float, elevation: float, tilt: float, toward: float = 0) -> tuple[float, float]:
    """A direction as seen from a platform whose upright leans by `tilt` toward the azimuth `toward`."""
    aside, ahead, up = vector(azimuth - toward, elevation)
    cosine, sine = cos(radians(tilt)), sin(radians(tilt))
    azimuth, elevation = direction(aside, ahead * cosine - up * sine, ahead * sine + up * cosine)
    return (azimuth + toward) % 360 % 360, elevation
