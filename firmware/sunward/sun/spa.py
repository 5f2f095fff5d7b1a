"""NREL's Solar Position Algorithm, for the years -2000 to 6000.

Reda and Andreas, "Solar Position Algorithm for Solar Radiation Applications", NREL/TP-560-34302,
revised January 2008. Equation numbers are the report's.

Everything before the turn to the horizon is in integers: an angle is in 2**-30 turns, and "Qn" is a
number times 2**n. _kernel_viper.py explains the arithmetic.
"""

import sys

from sunward import const
from sunward.sun import _check, _spa_tables
from sunward.sun._delta_t import tenths_of_a_second
from sunward.sun._steps import split_time, to_horizon

try:
    if sys.implementation.name != "micropython":
        raise ImportError
    from sunward.sun._kernel_viper import angle_at, sum_series, times_cosine
except (ImportError, SyntaxError, ValueError):  # no native emitter, or an .mpy for another processor
    from sunward.sun._kernel_plain import angle_at, sum_series, times_cosine

if False:
    from sunward.sun import Site

_WITHIN_TURN = const(0x3FFFFFFF)
_HALF_TURN = const(0x20000000)
_TO_SINE = const(0x10000000)  # sin(angle) is cos(angle - _TO_SINE)
_ONE = const(0x20000000)  # Q29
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
    sin_apparent = times_cosine(_ONE, apparent - _TO_SINE)
    return (
        times_cosine(_ONE, apparent),
        times_cosine(sin_apparent, obliquity) + latitude * 125 // 100,
        times_cosine(sin_apparent, obliquity - _TO_SINE) - latitude * 288 // 100,
        sidereal,
        radius,
        longitude,
        latitude,
        nutation_longitude,
        nutation_obliquity,
        obliquity,
        apparent,
    )


def _locate(site: "Site") -> "tuple[int, int]":
    """x and y of eq. 34 to 36, Q14: the site's place in earth radii. Worked out once, and kept on it."""
    sine, cosine = site._sin_latitude, site._cos_latitude
    height = site.altitude / 6378140
    flattened = 0.99664719 * sine
    scale = (cosine * cosine + flattened * flattened) ** -0.5  # gives cos u and sin u with no tangent
    place = (
        round(16384 * (scale + height) * cosine),
        round(16384 * (0.99664719 * scale * flattened + height * sine)),
    )
    object.__setattr__(site, "_geocentric", place)
    return place


def _topocentric(sun: "tuple[int, ...]", site: "Site") -> "tuple[int, int, int]":
    """Steps 3.11 to 3.13: the vector that to_horizon takes, Q29. Its angles are H' and delta'."""
    x, y = sun[0], sun[1]
    # Eq. 32. A millionth of a degree is 2**30 / 360e6 = 3 - 1 / 57 + 1 / 6249 of an angle's units.
    east = site._microdegrees_east
    turned = sun[3] + (3 * east - east // 57 + east // 6249)
    from_axis, from_equator = site._geocentric or _locate(site)
    parallax = (22889 << 14) // (sun[4] >> 13)  # eq. 33: 8.794 arc seconds over R, in radians
    # Eq. 37 to 40 come to taking the observer's place from the sun's.
    return (
        times_cosine(x, turned) + times_cosine(y, turned - _TO_SINE) - (parallax * from_axis >> 14),
        times_cosine(x, turned - _TO_SINE) - times_cosine(y, turned),
        sun[2] - (parallax * from_equator >> 14),
    )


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
    meridian, west, pole = _topocentric(_geocentric(seconds, delta_t, delta_ut1, fraction), site)
    if atmos_refract is None:
        return to_horizon(meridian, west, pole, site)
    _check("atmos_refract", atmos_refract, -5, 5)
    # Eq. 42 has a pole just below -5 degrees.
    return to_horizon(meridian, west, pole, site, 0, max(-0.26667 - atmos_refract, -5))
