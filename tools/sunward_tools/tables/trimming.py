"""Chooses terms to leave out, by how far they move the sun together at many sample times."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from sunward_tools.tables.terms import DAYS_IN_TIME_UNIT, Term, published_motions

_OBLIQUITY = math.radians(23.44)
_ABERRATION_AND_PARALLAX = (20.4898 + 8.794) / 3600  # degrees at one astronomical unit
_RANKING_SAMPLES = 2000


def _levers(days: np.ndarray) -> dict[str, np.ndarray]:
    """Degrees that the sun moves in the sky for one unit of each series.

    The real part is along the ecliptic and the imaginary part across it.
    """
    earth = published_motions()["MEAN_LONGITUDE"]
    longitude = math.tau * (earth.start + 0.5 + earth.rate * days)
    along = np.full(len(days), 360 + 0j)
    tilt = 360j * np.sin(longitude)
    spin = 360 * (1j * math.sin(_OBLIQUITY) * np.cos(longitude) - math.cos(_OBLIQUITY))
    levers = {
        "LONGITUDE": along,
        "LATITUDE": -1j * along,
        "RADIUS": along / 360 * _ABERRATION_AND_PARALLAX,
        # It is in sidereal time too (eq. 29), which takes most of it back.
        "NUTATION_LONGITUDE": along + math.cos(_OBLIQUITY) * spin,
        "NUTATION_OBLIQUITY": tilt,
        "MEAN_OBLIQUITY": tilt,
        "SIDEREAL": spin,
    }
    return {name: lever.astype(np.complex64) for name, lever in levers.items()}


def trim(
    series: Mapping[str, Sequence[Term]], seconds: np.ndarray, allowed: float
) -> tuple[dict[str, list[Term]], np.ndarray]:
    """The terms to keep, and the degrees lost at each of these Unix times, none above `allowed`.

    Terms are tried from the weakest up. One that does not fit stays, and the search goes on, since over
    a few years a stronger one may cancel what is already lost.
    """
    days = seconds / 86400 - 10957.5
    levers = _levers(days)
    time = (days / DAYS_IN_TIME_UNIT).astype(np.float32)
    powers = {power: time**power for power in {term.power for terms in series.values() for term in terms}}

    def shift(name: str, term: Term, count: int | None = None) -> np.ndarray:
        turns = term.phase + term.rate * days[:count]
        # Once the whole turns are off, single floats are enough, and their cosine is much quicker.
        cosine = np.cos((turns - np.rint(turns)).astype(np.float32) * math.tau)
        return levers[name][:count] * (term.amplitude * powers[term.power][:count] * cosine)

    # A plain constant costs nothing, and the firmware divides by the radius.
    optional = [(name, term) for name, terms in series.items() for term in terms if term.rate or term.power]
    optional.sort(key=lambda pair: float(np.abs(shift(pair[0], pair[1], _RANKING_SAMPLES)).max()))
    kept = {name: list(terms) for name, terms in series.items()}
    lost = np.zeros(len(days), np.complex64)
    for name, term in optional:
        without = lost + shift(name, term)
        if np.abs(without).max() <= allowed:
            lost = without
            kept[name].remove(term)
    return kept, np.abs(lost)
