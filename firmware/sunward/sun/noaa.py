"""NOAA's "General Solar Position Calculations", as published: within 0.8 degrees over 2000-2100.

The error is the method's own: it takes every calendar year to be alike. All times are Unix seconds.
"""

from math import acos, cos, degrees, sin, tan

from sunward.sun._steps import split_time, to_horizon

if False:
    from sunward.sun import Site


def _new_year(year: int) -> int:
    """Days from 1 January 2000 to 1 January of the year 2000 + year."""
    return 365 * year + (year + 3) // 4 - (year + 99) // 100 + (year + 399) // 400


def _series(days: int, second: int) -> "tuple[float, float]":
    """(equation of time, declination), both in radians."""
    year = (days + 2) * 400 // 146_097  # the year, or in its last days the next one
    start = _new_year(year)
    if start > days:
        end, start = start, _new_year(year - 1)
    else:
        end = _new_year(year + 1)
    # The fractional year. The division leaves seconds of a 86400-second "year", kept to 1/32.
    turn = ((days - start) * 86400 + second - 43200) * 32 // (end - start)
    gamma = turn * 2.2725641e-6  # 2 pi / (86400 * 32)

    cos1, sin1 = cos(gamma), sin(gamma)
    multiple = gamma + gamma
    cos2, sin2 = cos(multiple), sin(multiple)
    multiple += gamma
    return (
        0.000075 + 0.001868 * cos1 - 0.032077 * sin1 - 0.014615 * cos2 - 0.040849 * sin2,
        0.006918
        - 0.399912 * cos1
        + 0.070257 * sin1
        - 0.006758 * cos2
        + 0.000907 * sin2
        - 0.002697 * cos(multiple)
        + 0.00148 * sin(multiple),
    )


def position(seconds: int, site: "Site") -> "tuple[float, float]":
    """(azimuth, apparent elevation) in degrees."""
    days, second = split_time(seconds)
    time_offset, sun_declination = _series(days, second)
    # Mean solar time from noon, in millionths of a degree: 15 degrees an hour, plus the longitude.
    mean_time = (second - 43200) * 12500 // 3 + site._microdegrees_east
    hour_angle = mean_time * 1.7453293e-8 + time_offset
    return to_horizon(cos(hour_angle), sin(hour_angle), tan(sun_declination), site)


def equation_of_time(seconds: int) -> float:
    """True solar time less mean solar time, in minutes."""
    return 229.18 * _series(*split_time(seconds))[0]


def declination(seconds: int) -> float:
    """The sun's declination in degrees."""
    return degrees(_series(*split_time(seconds))[1])


def solar_noon(seconds: int, site: "Site") -> int:
    """Solar noon of the site's own day, which runs from one mean solar midnight to the next."""
    since_midnight = (split_time(seconds)[1] + round(240 * site.longitude)) % 86400
    mean_noon = int(seconds // 1) - since_midnight + 43200
    return mean_noon - round(60 * equation_of_time(mean_noon))


def _crossing(seconds: int, site: "Site", side: int) -> "int | None":
    noon = solar_noon(seconds, site)
    sun_declination = _series(*split_time(noon))[1]
    # The hour angle's cosine is kept as a fraction, since its divisor is zero at the poles.
    dividend = -0.014538 - site._sin_latitude * sin(sun_declination)  # cos(90.833 degrees)
    divisor = site._cos_latitude * cos(sun_declination)
    if abs(dividend) >= divisor:
        return None
    return noon + side * round(240 * degrees(acos(dividend / divisor)))


def sunrise(seconds: int, site: "Site") -> "int | None":
    """Sunrise before that day's solar noon, or None in polar day and polar night."""
    return _crossing(seconds, site, -1)


def sunset(seconds: int, site: "Site") -> "int | None":
    """Sunset after that day's solar noon, or None in polar day and polar night."""
    return _crossing(seconds, site, 1)
