"""NREL's Solar Position Algorithm, for the years -2000 to 6000.

Reda and Andreas, "Solar Position Algorithm for Solar Radiation Applications", NREL/TP-560-34302,
revised January 2008. Equation numbers are the report's.

Everything before refraction is in integers: an angle is in 2**-30 turns, and "Qn" is a
number times 2**n. _kernel_viper.py explains the arithmetic.
"""

import sys

from sunward import const
from sunward.sun import _check, _spa_tables
from sunward.sun._delta_t import tenths_of_a_second
from sunward.sun._steps import refracted, split_time

try:
    if sys.implementation.name != "micropython":
        raise ImportError
    from sunward.sun._kernel_viper import along, angle_at, direction, sum_series, times_cosine
except (ImportError, SyntaxError, ValueError):  # no native emitter, or an .mpy for another processor
    from sunward.sun._kernel_plain import along, angle_at, direction, sum_series, times_cosine

if False:
    from sunward.sun import Site

_WITHIN_TURN = const(0x3FFFFFFF)
_HALF_TURN = const(0x20000000)
_QUARTER_TURN = const(0x10000000)  # sin(angle) is cos(angle - _QUARTER_TURN)
_LAST_AZIMUTH = const(0x3FFFFFDF)  # above this, a single float would round to 360 degrees
_ONE = const(0x20000000)  # Q29
_DEGREES = 180 / _HALF_TURN  # in an angle's unit; exact in a single float
_DAY_PER_SECOND = 12427.567  # Q30


def _geocentric(
    seconds: int, delta_t: "float | None", delta_ut1: float, fraction: float
) -> "tuple[int, ...]":
    """The sun from the earth's centre: steps 3.1 to 3.10.

    Returns (x, y, z, nu, R, Theta, B, delta psi, delta epsilon, epsilon, lambda). x, y, z is the unit vector
    to the sun, Q29, with x to the equinox and z to the north pole: its angles are alpha and delta.
    R is in astronomical units, Q27. The rest are angles, not all reduced to one turn.
    """
    days, second = split_time(seconds)
    if isinstance(seconds, float):
        fraction += seconds % 1

    # Eq. 3 to 8. Universal time is a fraction of a day from noon, Q30: 12427 + 383 / 675 a second.
    second -= 43200
    universal = second * 12427 + second * 383 // 675
    if delta_ut1 or fraction:
        universal += round((delta_ut1 + fraction) * _DAY_PER_SECOND)
    if delta_t is None:
        tenths = tenths_of_a_second(days)
        ephemeris = universal + tenths * 1243 - tenths // 4
    else:
        _check("delta_t", delta_t, -8000, 8000)
        ephemeris = universal + int(delta_t * _DAY_PER_SECOND)
    day = days + (ephemeris >> 30)
    part = ephemeris & _WITHIN_TURN
    time = days * 367 + days * 468 // 1000  # JME / 4, Q29

    tables = _spa_tables
    longitude = angle_at(tables.MEAN_LONGITUDE, day, part) - _HALF_TURN  # eq. 13
    longitude += sum_series(tables.LONGITUDE, day, part, time)  # eq. 9 to 11
    latitude = sum_series(tables.LATITUDE, day, part, time)
    radius = sum_series(tables.RADIUS, day, part, time)

    # Eq. 15 to 25. The nutation tables have three more bits than an angle.
    nutation_longitude = (sum_series(tables.NUTATION_LONGITUDE, day, part, time) + 4) >> 3
    nutation_obliquity = (sum_series(tables.NUTATION_OBLIQUITY, day, part, time) + 4) >> 3
    obliquity = sum_series(tables.MEAN_OBLIQUITY, day, part, time) + nutation_obliquity

    aberration = (16976 << 14) // (radius >> 13)  # eq. 26: 20.4898 arc seconds over R
    apparent = longitude + nutation_longitude - aberration  # eq. 27

    # Eq. 28 and 29. The table leaves out the one whole turn a day, which is `universal` itself. The two
    # half turns cancel; they keep the sums within a small integer.
    sidereal = angle_at(tables.MEAN_SIDEREAL, days + (universal >> 30), universal & _WITHIN_TURN)
    sidereal = ((sidereal - _HALF_TURN + universal) & _WITHIN_TURN) - _HALF_TURN
    sidereal += sum_series(tables.SIDEREAL, day, part, time)
    sidereal += times_cosine(nutation_longitude, obliquity)

    # Eq. 14, 30 and 31 as a rotation. Beta is about an arc second, so it is its own sine: in radians,
    # Q29, that is pi times the angle. Its factors, pi sin(epsilon) and pi cos(epsilon), need two digits.
    sin_apparent = times_cosine(_ONE, apparent - _QUARTER_TURN)
    return (
        times_cosine(_ONE, apparent),
        times_cosine(sin_apparent, obliquity) + latitude * 125 // 100,
        times_cosine(sin_apparent, obliquity - _QUARTER_TURN) - latitude * 288 // 100,
        sidereal,
        radius,
        longitude,
        latitude,
        nutation_longitude,
        nutation_obliquity,
        obliquity,
        apparent,
    )


def _to_angle(degrees: float) -> int:
    # The fraction is scaled apart, since a single float cannot hold nine digits. A degree is
    # 2,982,616 + 8 / 45 units.
    whole = int(degrees)
    return whole * 2_982_616 + whole * 8 // 45 + round((degrees - whole) * 2_982_616)


def _locate(site: "Site") -> "tuple[int, int, int, int]":
    """Latitude and longitude as angles, then x and y of eq. 34 to 36 in earth radii, Q14.

    Worked out once, and kept on the site.
    """
    sine, cosine = site._sin_latitude, site._cos_latitude
    height = site.altitude / 6378140
    flattened = 0.99664719 * sine
    scale = (cosine * cosine + flattened * flattened) ** -0.5  # gives cos u and sin u with no tangent
    place = (
        _to_angle(site.latitude),
        _to_angle(site.longitude),
        round(16384 * (scale + height) * cosine),
        round(16384 * (0.99664719 * scale * flattened + height * sine)),
    )
    object.__setattr__(site, "_geocentric", place)
    return place


def _topocentric(sun: "tuple[int, ...]", site: "Site") -> "tuple[int, int, int]":
    """Steps 3.11 to 3.13: the sun from the site, Q29. The vector's angles are H' and delta'.

    Its axes point to where the equator crosses the meridian, to the west, and to the north pole.
    """
    _, east, from_axis, from_equator = site._geocentric or _locate(site)
    x, y = sun[0], sun[1]
    turned = ((sun[3] + east) & _WITHIN_TURN) - _QUARTER_TURN  # eq. 32, as the direction of the west
    parallax = (22889 << 14) // (sun[4] >> 13)  # eq. 33: 8.794 arc seconds over R, in radians
    # Eq. 37 to 40 come to taking the observer's place from the sun's.
    return (
        -along(x, y, turned - _QUARTER_TURN) - (parallax * from_axis >> 14),
        along(x, y, turned),
        sun[2] - (parallax * from_equator >> 14),
    )


def _horizontal(vector: "tuple[int, int, int]", site: "Site") -> "tuple[int, int]":
    """Eq. 41, 45 and 46: the azimuth and airless elevation of that vector, as angles."""
    meridian, west, pole = vector
    latitude = (site._geocentric or _locate(site))[0]
    north, east = along(meridian, pole, latitude + _QUARTER_TURN), -west
    azimuth = direction(north, east)
    # At the zenith, rounding could make the level part negative or the elevation pass 90 degrees.
    elevation = direction(abs(along(north, east, azimuth)), along(meridian, pole, latitude))
    if not -_QUARTER_TURN <= elevation <= _QUARTER_TURN:
        elevation = _QUARTER_TURN if elevation > 0 else -_QUARTER_TURN
    return azimuth & _WITHIN_TURN, elevation


def position(
    seconds: int,
    site: "Site",
    delta_t: "float | None" = None,
    delta_ut1: float = 0,
    fraction: float = 0,
    atmos_refract: "float | None" = None,
) -> "tuple[float, float]":
    """(azimuth, apparent elevation) in degrees, at a Unix time plus `fraction` of a second.

    `delta_t` is TT - UT1 in seconds, by default from a table, and `delta_ut1` is UT1 - UTC.
    `atmos_refract` is the refraction at sunrise in degrees, by default 0.5667.
    """
    if delta_ut1:
        _check("delta_ut1", delta_ut1, -1, 1)
    if fraction:
        _check("fraction", fraction, 0, 1)
    sun = _geocentric(seconds, delta_t, delta_ut1, fraction)
    azimuth, elevation = _horizontal(_topocentric(sun, site), site)
    if azimuth > _LAST_AZIMUTH:
        azimuth = 0
    if atmos_refract is None:
        return azimuth * _DEGREES, refracted(elevation * _DEGREES, site)
    _check("atmos_refract", atmos_refract, -5, 5)
    # Eq. 42 has a pole just below -5 degrees.
    return azimuth * _DEGREES, refracted(elevation * _DEGREES, site, max(-0.26667 - atmos_refract, -5))
