"""JPL's ephemeris as a second judge, which shares nothing with the SPA."""

from contextlib import closing
from importlib import resources

import numpy as np
from skyfield.api import load, load_file, wgs84
from support.true_sun import angle_between, board_positions, random_cases


def test_the_spa_in_single_floats_keeps_nrels_claim(micropython):
    cases = seconds, latitude, longitude = random_cases(1000, 1950, 2049)
    days, second = np.divmod(seconds, 86400)
    times = load.timescale(delta_t=69.0).ut1(1970, 1, 1 + days, 0, 0, second)
    with closing(load_file(str(resources.files("skyfield_data") / "data" / "de421.bsp"))) as bodies:
        observer = bodies["earth"] + wgs84.latlon(latitude, longitude)
        elevation, azimuth, _ = observer.at(times).observe(bodies["sun"]).apparent().altaz()
    found = board_positions(micropython, "spa", cases, "delta_t=69")
    assert angle_between(found, (azimuth.degrees, elevation.degrees)).max() < 0.0003
