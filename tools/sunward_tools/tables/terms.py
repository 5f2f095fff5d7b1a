"""The SPA's series, all in one form: a sum of amplitude * time**power * cos(phase + rate * days).

Time is in units of 4000 years from J2000, so it is at most 1 over the SPA's range and a term's amplitude
is the most that it can add. The CSV files are tables A4.2 and A4.3 of NREL/TP-560-34302 (January 2008).
"""

import cmath
import csv
import math
from dataclasses import dataclass
from importlib import resources

import numpy as np
from numpy.polynomial import polynomial

_MILLENNIA = 4  # in a unit of time
_CENTURIES = 10 * _MILLENNIA
DAYS_IN_TIME_UNIT = 365250 * _MILLENNIA
_ARC_SECONDS = 360 * 3600  # in a turn

# Eq. 15 to 19, in degrees, by power of the Julian ephemeris century.
_NUTATION_ARGUMENTS = {
    "elongation": (297.85036, 445267.111480, -0.0019142, 1 / 189474),
    "sun_anomaly": (357.52772, 35999.050340, -0.0001603, -1 / 300000),
    "moon_anomaly": (134.96298, 477198.867398, 0.0086972, 1 / 56250),
    "moon_latitude": (93.27191, 483202.017538, -0.0036825, 1 / 327270),
    "node": (125.04452, -1934.136261, 0.0020708, 1 / 450000),
}
# Eq. 24, in arc seconds, by power of 10,000 years.
OBLIQUITY = (84381.448, -4680.93, -1.55, 1999.25, -51.38, -249.67, -39.05, 7.12, 27.87, 5.79, 2.45)
# Expanding the nutation's arguments gives terms without end. They stop at a thousandth of an arc second.
_SMALLEST_DERIVED = 0.001 / _ARC_SECONDS


@dataclass(frozen=True)
class Term:
    """One term. The amplitude is in turns, or astronomical units for the radius. Rate 0 is a constant."""

    power: int
    amplitude: float
    phase: float = 0.0  # turns
    rate: float = 0.0  # turns a day


@dataclass(frozen=True)
class Motion:
    """An angle that grows evenly."""

    start: float  # turns
    rate: float  # turns a day


def csv_rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(resources.files(__package__).joinpath(name).read_text().splitlines()))


def _earth(quantity: str, unit: float) -> list[Term]:
    return [
        Term(
            int(row["power"]),
            float(row["amplitude"]) * unit * _MILLENNIA ** int(row["power"]),
            float(row["phase"]) / math.tau,
            float(row["frequency"]) / math.tau / 365250,
        )
        for row in csv_rows("earth_terms.csv")
        if row["quantity"] == quantity
    ]


def _is_mean_motion(term: Term) -> bool:
    return term.rate == 0 and term.power < 2


def _nutation(constant: str, slope: str, shift: float) -> list[Term]:
    """Eq. 20 or 21. The square and cube in each argument become terms with higher powers of time."""
    terms = []
    for row in csv_rows("nutation_terms.csv"):
        multiples = [int(row[name]) for name in _NUTATION_ARGUMENTS]
        argument = np.dot(multiples, list(_NUTATION_ARGUMENTS.values())) / 360
        bend = 1j * math.tau * argument * [0, 0, _CENTURIES**2, _CENTURIES**3]
        exponential: np.ndarray = np.zeros(1)
        for order in range(4):
            taylor_term = polynomial.polypow(bend, order) / math.factorial(order)
            exponential = polynomial.polyadd(exponential, taylor_term)
        amplitude = np.array([float(row[constant]), float(row[slope]) * _CENTURIES]) / 1e4 / _ARC_SECONDS
        for power, factor in enumerate(polynomial.polymul(amplitude, exponential)):
            if abs(factor) > (0 if power < 2 else _SMALLEST_DERIVED):
                phase = argument[0] + shift + cmath.phase(factor) / math.tau
                terms.append(Term(power, float(abs(factor)), float(phase), float(argument[1]) / 36525))
    return terms


def published_series() -> dict[str, list[Term]]:
    """Every series, by its name in the firmware's table module."""
    return {
        "LONGITUDE": [term for term in _earth("L", 1e-8 / math.tau) if not _is_mean_motion(term)],
        "LATITUDE": _earth("B", 1e-8 / math.tau),
        "RADIUS": _earth("R", 1e-8),
        "NUTATION_LONGITUDE": _nutation("a", "b", shift=-0.25),  # a sine
        "NUTATION_OBLIQUITY": _nutation("c", "d", shift=0),
        "MEAN_OBLIQUITY": [
            Term(power, value / _ARC_SECONDS * (_MILLENNIA / 10) ** power)
            for power, value in enumerate(OBLIQUITY)
        ],
        "SIDEREAL": [  # the end of eq. 28
            Term(2, 0.000387933 / 360 * _CENTURIES**2),
            Term(3, -(_CENTURIES**3) / 38710000 / 360),
        ],
    }


def published_motions() -> dict[str, Motion]:
    """The two angles that run through thousands of turns, and so are kept out of the series."""
    start, gain = (term.amplitude for term in _earth("L", 1e-8 / math.tau) if _is_mean_motion(term))
    return {
        "MEAN_LONGITUDE": Motion(start, gain / _MILLENNIA / 365250),
        "MEAN_SIDEREAL": Motion(280.46061837 / 360, 0.98564736629 / 360),  # eq. 28, less a turn a day
    }
