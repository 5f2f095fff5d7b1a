"""pvlib.tracking.singleaxis is the judge, and the mount runs in single floats."""

import numpy as np
import pvlib
import pytest

from sunward.mounts.single_axis import SingleAxis

ON_THE_BOARD = """
import sys
from sunward.mounts.single_axis import SingleAxis
for line in sys.stdin:
    zenith, azimuth, tilt, toward, limit, backtrack, gcr, slope = map(float, line.split())
    mount = SingleAxis([(-limit, limit)], tilt, toward, backtrack, gcr, slope)
    print(mount.poses(azimuth, 90 - zenith)[0][0])
"""


def rotation(zenith, azimuth, *geometry):
    return pvlib.tracking.singleaxis(zenith, azimuth, *geometry)["tracker_theta"]


def test_random_geometries_agree_with_pvlib(micropython):
    random = np.random.default_rng(4)
    lines, expected, steady = [], [], []
    for _ in range(300):
        geometry = random.uniform([0, 0, 20, 0, 0.1, -25], [70, 360, 120, 1, 0.9, 25]).round(3)
        geometry[3] = geometry[3] > 0.25
        zenith, azimuth = random.uniform(0, 89.9, 30).round(3), random.uniform(0, 360, 30).round(3)
        lines += [" ".join(map(str, [*sun, *geometry])) for sun in zip(zenith, azimuth, strict=True)]
        exact = rotation(zenith, azimuth, *geometry)
        nudged = [rotation(zenith + a, azimuth + b, *geometry) for a in (-1e-4, 1e-4) for b in (-1e-4, 1e-4)]
        expected += list(exact)
        steady += list(np.abs(nudged - exact).max(axis=0) < 0.05)  # elsewhere pvlib's own result jumps
    found = np.array(micropython.run(ON_THE_BOARD, stdin="\n".join(lines)).split(), dtype=float)
    assert np.mean(steady) > 0.998
    assert np.abs(found - expected)[steady].max() < 0.01


def test_a_low_sun_behind_a_tilted_axis(micropython):
    assert float(micropython.run(ON_THE_BOARD, stdin="80 338 30 180 60 1 0.35 0")) == 60


@pytest.mark.parametrize(("tilt", "toward", "angle"), [(0, 180, 30), (35, 180, -50), (20, 15, 70)])
def test_the_normal_is_pvlibs_surface(tilt, toward, angle):
    surface = pvlib.tracking.calc_surface_orientation(angle, tilt, toward)
    normal = SingleAxis([(-90, 90)], tilt, toward).normal([angle])
    assert normal == pytest.approx((surface["surface_azimuth"].item(), 90 - surface["surface_tilt"].item()))
