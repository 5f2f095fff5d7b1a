"""The steps that the methods share: splitting the time, turning to the horizon, and refraction.

They share a file because each module costs the board a few hundred bytes.
"""

from math import atan2, degrees, radians, sqrt, tan

if False:
    from sunward.sun import Site


def split_time(seconds: int) -> "tuple[int, int]":
    """Unix time as (days since 1 January 2000, second of the UTC day)."""
    try:
        # A day is 675 ticks of 128 s, and over these years a count of ticks fits a small integer.
        long_ticks = seconds >> 7
    except TypeError:
        # A single float holds today's time in steps of 128 s. The test also stops NaN and infinity.
        if not (isinstance(seconds, float) and seconds + 0.5 > seconds):
            raise ValueError("seconds must be an integer, not %r" % (seconds,))
        return split_time(int(seconds // 1))
    # MicroPython keeps whatever comes from a long integer on the heap, however small it is. hash()
    # gives its low bits as a small integer. That fails for a huge number, and for -1 on CPython.
    ticks, low_bits = hash(long_ticks), hash(seconds)
    if ticks != long_ticks:
        ticks, low_bits = long_ticks, seconds
    if not -978_758_775 <= ticks < 993_797_775:
        raise ValueError("seconds must be in the years -2000 to 6000")
    return ticks // 675 - 10957, ticks % 675 * 128 + (low_bits & 127)


def to_horizon(
    meridian: float, west: float, pole: float, site: "Site", parallax: float = 0
) -> "tuple[float, float]":
    """(azimuth, apparent elevation) of a vector of any length, given in the site's equatorial frame.

    The axes point to where the equator crosses the meridian, to the west, and to the north pole.
    `parallax` is the earth's radius in the vector's unit.
    """
    sin_latitude = site._sin_latitude
    cos_latitude = site._cos_latitude
    south = meridian * sin_latitude - pole * cos_latitude
    up = meridian * cos_latitude + pole * sin_latitude
    if parallax:
        up -= parallax

    # atan2 for both angles: asin and acos lose half their digits at noon and near the zenith.
    azimuth = degrees(atan2(west, south)) + 180.0
    if not 0.0 <= azimuth < 360.0:
        azimuth = 0.0
    return azimuth, refracted(degrees(atan2(up, sqrt(south * south + west * west))), site)


def refracted(elevation: float, site: "Site", lowest: float = -0.83337) -> float:
    """The apparent elevation. Below `lowest` the whole disc has set, and there is no refraction."""
    if elevation < lowest:
        return elevation
    # Above 89.89 degrees the SPA's eq. 42 turns negative, so the result never passes 90.
    return elevation + site._refraction / tan(radians(elevation + 10.3 / (elevation + 5.11)))
