"""The sun from Kepler's equation: within 0.013 degrees over 2000-2100.

Huang and Liu, "Solar Position Algorithm Based on the Kepler Equation", Applied Sciences 12 (2022),
5449. Equation numbers are the paper's; docs/sun-methods.md lists where this departs from it.

Angles that grow with time are integers, in millionths of a degree, until they are within one turn.
A single float would lose their fractions.
"""

from array import array
from math import atan2, cos, sin

from sunward import const
from sunward.sun._steps import split_time, to_horizon

if False:
    from sunward.sun import Site

_TURN = const(360_000_000)
_RADIANS = 1.7453293e-8  # in a millionth of a degree

# Nutation is below 0.005 degrees, so its sines need only two digits. This holds 100 sin(x), for the
# middle of every two degrees. The cosine is found three quarters of a turn back.
_SINE_STEP = const(2_000_000)
_TO_COSINE = const(-135)
_SINE = array("b", bytes(180))
for _step in range(180):
    _SINE[_step] = round(100 * sin((_step + 0.5) * _SINE_STEP * _RADIANS))


def position(
    seconds: int, site: "Site", nutation: bool = True, parallax: bool = True
) -> "tuple[float, float]":
    """(azimuth, apparent elevation) in degrees, at a Unix time."""
    days, second = split_time(seconds)
    second -= 43200  # the paper counts from noon

    # Eq. 1, 2 and 5. The mean longitude gains 360 / 365.24218968 = 0.985 647 360 degrees a day,
    # multiplied here three digits at a time so that every product stays a small integer. The mean
    # anomaly gains 0.985 600 282, which is 47.078 millionths less.
    gain = (days * 985 % 360_000 * 1000 + days * 647 + days * 360 // 1000 + second * 11408 // 1000) % _TURN
    mean_longitude = (280_466_450 + gain) % _TURN
    mean_anomaly = (357_529_100 + gain - days * 47 - days * 78 // 1000) % _TURN

    eccentricity = (16_708_617 - days * 1151 // 1000) * 1e-9  # eq. 6
    m = mean_anomaly * _RADIANS
    eccentric_anomaly = atan2(sin(m), cos(m) - eccentricity)  # eq. 8
    # Eq. 9 without its half angles. The factor is sqrt(1 - eccentricity ** 2).
    true_anomaly = atan2(0.9998604 * sin(eccentric_anomaly), cos(eccentric_anomaly) - eccentricity)

    perigee = mean_longitude - mean_anomaly - 5690  # eq. 10 and 13: L0 - m, less the aberration
    obliquity = 23_439_291 - days * 356 // 1000  # eq. 16
    # Eq. 17, before the right ascension is taken off. The earth turns 12500 / 3 millionths a second.
    sidereal = mean_longitude - 5718 + second * 12500 // 3 + site._microdegrees_east

    if nutation:
        node = (125_045 - days * 53 + days * 44 // 1000) % 360_000 // 2000  # eq. 12, from thousandths
        twice_longitude = 2 * mean_longitude % _TURN // _SINE_STEP
        sine = _SINE
        perigee -= 4780 * sine[node] // 100  # eq. 11
        obliquity += (2556 * sine[node + _TO_COSINE] + 158 * sine[twice_longitude + _TO_COSINE]) // 100
        sidereal -= (4778 * sine[node] + 367 * sine[twice_longitude]) // 100

    # Eq. 14 and 15 as a unit vector: x points to the equinox and z to the north pole.
    longitude = perigee * _RADIANS + true_anomaly
    tilt = obliquity * _RADIANS
    sin_longitude = sin(longitude)
    x = cos(longitude)
    y = cos(tilt) * sin_longitude
    z = sin(tilt) * sin_longitude

    # Turning the vector with the earth finishes eq. 17; to_horizon is eq. 18 to 20.
    turned = sidereal % _TURN * _RADIANS
    sin_turned = sin(turned)
    cos_turned = cos(turned)
    meridian = x * cos_turned + y * sin_turned
    west = x * sin_turned - y * cos_turned
    return to_horizon(meridian, west, z, site, 4.2635e-5 if parallax else 0)  # 8.794 arc seconds
