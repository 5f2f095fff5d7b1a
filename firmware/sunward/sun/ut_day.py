"""Sunrise, transit and sunset as the SPA's appendix A.2 gives them: within one UT day.

Far from Greenwich the three belong to different local days, and can be out of order. The events
module gives those of the observer's own day.
"""

from math import acos, asin, cos, degrees, radians, sin

from sunward.sun import _check
from sunward.sun.almanac import Almanac

if False:
    from sunward.sun import Site


def _signed(angle: float) -> float:
    return angle - 360 * round(angle / 360)


def _between(three_days: "list[float]", day: float) -> float:
    """Eq. A9 and A10: a parabola through yesterday, today and tomorrow."""
    before, after = _signed(three_days[1] - three_days[0]), _signed(three_days[2] - three_days[1])
    return three_days[1] + day * (before + after + (after - before) * day) / 2


def rise_transit_set(
    seconds: int, site: "Site", delta_t: "float | None" = None, atmos_refract: float = 0.5667
) -> "tuple[float | None, float, float | None]":
    """Seconds after 0 UT of the day that holds `seconds`. Rise and set are None in polar day and night."""
    _check("atmos_refract", atmos_refract, -5, 5)
    midnight = seconds - seconds % 86400
    at_midnight = Almanac(midnight, delta_t)
    suns = [Almanac(midnight + 86400 * day, 0) for day in (-1, 0, 1)]
    ascensions, declinations = [sun.right_ascension for sun in suns], [sun.declination for sun in suns]
    sidereal = at_midnight.sidereal_time + site.longitude
    sin_latitude, cos_latitude = site._sin_latitude, site._cos_latitude
    horizon = -0.26667 - atmos_refract

    def hour_angle_and_declination(day: float) -> "tuple[float, float]":
        ephemeris = day + at_midnight.delta_t / 86400  # eq. A8
        hour_angle = _signed(sidereal - _between(ascensions, ephemeris) + 360.985647 * day)  # eq. A7, A11
        return hour_angle, _between(declinations, ephemeris)

    def crossing(day: float) -> float:
        hour_angle, declination = map(radians, hour_angle_and_declination(day))
        across = cos_latitude * cos(declination)
        altitude = degrees(asin(sin_latitude * sin(declination) + across * cos(hour_angle)))  # eq. A12
        return 86400 * (day + (altitude - horizon) / (360 * across * sin(hour_angle)))  # eq. A14

    noon = (ascensions[1] - sidereal) / 360 % 1  # eq. A3
    transit = 86400 * (noon - hour_angle_and_declination(noon)[0] / 360)  # eq. A13
    dividend = sin(radians(horizon)) - sin_latitude * sin(radians(declinations[1]))
    divisor = cos_latitude * cos(radians(declinations[1]))
    if abs(dividend) >= divisor:
        return None, transit, None
    half_day = degrees(acos(dividend / divisor)) / 360  # eq. A4
    return crossing((noon - half_day) % 1), transit, crossing((noon + half_day) % 1)
