"""What holds for all three methods, on CPython and in single floats on MicroPython."""

import math

import numpy as np
import pytest
from pvlib import spa as pvlib_spa
from support.true_sun import angle_between, board_positions, pvlib_position, random_cases, year_start

from sunward.sun import Site, kepler, noaa, spa

METHODS = {"noaa": noaa, "kepler": kepler, "spa": spa}
WORST = {"noaa": 0.8, "kepler": 0.013, "spa": 0.0001}
pytestmark = pytest.mark.parametrize("name", METHODS)


def unix(text):
    return int(np.datetime64(text, "s").astype(np.int64))


def host_positions(name, cases, **air):
    air = air or {"pressure": 0}
    options = {"delta_t": 69} if name == "spa" else {}
    rows = zip(*np.broadcast_arrays(*cases), strict=True)
    return np.transpose([METHODS[name].position(t, Site(n, e, **air), **options) for t, n, e in rows])


@pytest.fixture(params=["cpython", "micropython"])
def positions(request, name):
    if request.param == "cpython":
        return lambda cases: host_positions(name, cases)
    micropython = request.getfixturevalue("micropython")
    return lambda cases: board_positions(micropython, name, cases, "delta_t=69" if name == "spa" else "")


def assert_right(name, found, cases):
    assert angle_between(found, pvlib_position(*cases)).max() < WORST[name]
    assert ((found[0] >= 0) & (found[0] < 360)).all()
    assert (np.abs(found[1]) <= 90).all()


def test_random_times_and_places_in_single_floats(name, micropython):
    cases = random_cases(10_000, 2000, 2100)
    assert_right(
        name, board_positions(micropython, name, cases, "delta_t=69" if name == "spa" else ""), cases
    )


def test_poles_and_date_line(name, positions):
    seconds = random_cases(20, 2000, 2100)[0]
    grid = np.meshgrid(seconds, [-90, -89.9999, 0, 89.9999, 90], [-180, -179.9999, 0, 179.9999, 180])
    cases = [axis.ravel() for axis in grid]
    assert_right(name, positions(cases), cases)


def test_zenith_nadir_and_solar_noon(name, positions):
    seconds = random_cases(40, 2000, 2100)[0]
    # From the north pole, the sun's elevation is its declination and its azimuth gives its longitude.
    azimuth, declination = pvlib_position(seconds, 90, 0)
    under, opposite = -azimuth % 360 - 180, (180 - azimuth) % 360 - 180
    latitude = np.concatenate([declination, -declination, declination + 30, declination - 30]).round(6)
    cases = np.tile(seconds, 4), latitude, np.concatenate([under, opposite, under, under]).round(6)
    assert pvlib_position(*cases)[1][:40].min() > 89.99
    assert_right(name, positions(cases), cases)


def test_seconds_around_the_unix_epoch_and_new_year(name, positions):
    edges = [0, -128, -86400, 2**30, 2**31, 2**32, unix("2001-01-01"), unix("2024-03-01"), unix("2100-03-01")]
    cases = np.add.outer(edges, [-1, 0, 1]).ravel(), 12.5, 170.25
    assert_right(name, positions(cases), cases)


@pytest.mark.parametrize(
    ("latitude", "longitude", "time", "axis", "expected"),
    [
        (51.5, 0, "2019-01-12T10:00", 0, 149.768),  # hours apart, which a single float loses
        (51.5, 0, "2019-01-12T12:00", 0, 178.005),
        (51.5, 0, "2019-01-12T14:00", 0, 206.535),
        (-33.868, 151.206, "2015-06-23T01:50", 0, 1.974),  # the azimuth passes north
        (-33.868, 151.206, "2015-06-23T02:05", 0, 357.886),
        (69.6496, 18.956, "2026-06-21T22:46", 1, 3.08),  # midnight sun
        (69.6496, 18.956, "2026-12-21T10:42", 1, -3.09),  # polar night
    ],
)
def test_field_cases(name, positions, latitude, longitude, time, axis, expected):
    rounding = (0.0005, 0.005)[axis]
    found = positions(([unix(time)], latitude, longitude))[axis][0]
    assert found == pytest.approx(expected, abs=WORST[name] + rounding)


def test_refraction_is_the_spas_and_stops_below_the_horizon(name):
    cases = unix("2026-03-20T05:30") + np.arange(0, 6 * 3600, 61), 10, 0
    airless = host_positions(name, cases)[1]
    lift = host_positions(name, cases, pressure=900, temperature=-10)[1] - airless
    expected = pvlib_spa.atmospheric_refraction_correction(900, -10, airless, 0.5667)
    assert (expected == 0).any() and expected.max() > 0.5
    assert lift == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    "seconds", [year_start(-2000) - 1, year_start(6001), 2**70, math.nan, math.inf, "noon", None]
)
def test_a_bad_time_is_named(name, seconds):
    with pytest.raises(ValueError, match="seconds"):
        METHODS[name].position(seconds, Site(0, 0))


def test_a_time_that_a_single_float_has_rounded_is_refused(name, micropython):
    code = f"""
from sunward.sun import Site, {name}
try:
    {name}.position(1066419030.0, Site(0, 0))
except ValueError as error:
    print(error)
"""
    assert "seconds must be an integer" in micropython.run(code)


def test_one_method_loads_no_other(name, micropython):
    code = f"""
import sys, sunward.sun
def loaded():
    print([method for method in {list(METHODS)} if "sunward.sun." + method in sys.modules])
loaded()
from sunward.sun import {name}
loaded()
"""
    assert micropython.run(code).split() == ["[]", f"['{name}']"]
