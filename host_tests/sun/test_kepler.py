import numpy as np
import pytest
from support.true_sun import angle_between, board_positions, pvlib_position, random_cases, year_start

from sunward.sun import Site, kepler

LATITUDE, LONGITUDE = 37.1, -2.36


@pytest.fixture(scope="module")
def paper_grid():
    """Every day of 2020, 160 times from 7:12 solar time, with pvlib's positions."""
    solar_time = 7.2 * 3600 + 216 * np.arange(160)
    days = year_start(2020) + 86400 * np.arange(366)
    seconds = np.add.outer(days, solar_time - 240 * LONGITUDE).round().astype(np.int64).ravel()
    return (seconds, LATITUDE, LONGITUDE), np.array(pvlib_position(seconds, LATITUDE, LONGITUDE))


def mean_milliradians(found, expected):
    return (1000 * np.radians(np.abs(found - expected)).mean(axis=1)).round(3)


@pytest.mark.parametrize(("nutation", "elevation", "azimuth"), [(True, 0.031, 0.042), (False, 0.037, 0.048)])
def test_the_papers_errors_in_single_floats(micropython, paper_grid, nutation, elevation, azimuth):
    cases, expected = paper_grid
    found = board_positions(micropython, "kepler", cases, f"nutation={nutation}, parallax=False")
    errors = mean_milliradians(found, expected)
    assert errors[0] <= azimuth
    assert errors[1] <= elevation


def test_parallax_lowers_the_elevation_error_by_a_third(paper_grid):
    cases, expected = paper_grid
    site = Site(LATITUDE, LONGITUDE, pressure=0)
    found = np.transpose([kepler.position(seconds, site) for seconds in cases[0].tolist()])
    assert mean_milliradians(found, expected)[1] <= 0.021


def test_without_nutation_over_the_century(micropython):
    cases = random_cases(10_000, 2000, 2100, seed=2)
    found = board_positions(micropython, "kepler", cases, "nutation=False")
    assert angle_between(found, pvlib_position(*cases)).max() < 0.013
