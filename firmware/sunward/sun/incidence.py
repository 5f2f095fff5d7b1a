"""The angle at which sunlight meets a surface: the SPA's eq. 47, for any method."""

from math import atan2, cos, degrees, radians, sin, sqrt

from sunward.sun import _check


def incidence(azimuth: float, elevation: float, surface_tilt: float, surface_azimuth: float) -> float:
    """Degrees between the sun and the surface's normal. Above 90, the sun is behind the surface.

    `surface_azimuth` is pvlib's, clockwise from north: the report's azimuth rotation plus 180.
    """
    _check("surface_tilt", surface_tilt, -360, 360)
    _check("surface_azimuth", surface_azimuth, -360, 540)
    aside, up, tilt = radians(azimuth - surface_azimuth), radians(elevation), radians(surface_tilt)
    ahead = cos(up) * cos(aside)
    # The sun along the normal, down the slope and across it. acos of the first alone would lose
    # small angles, which are the ones that a tracker cares about.
    along = sin(up) * cos(tilt) + ahead * sin(tilt)
    down = ahead * cos(tilt) - sin(up) * sin(tilt)
    across = cos(up) * sin(aside)
    return degrees(atan2(sqrt(down * down + across * across), along))
