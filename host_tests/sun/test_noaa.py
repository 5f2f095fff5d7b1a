from datetime import datetime, timezone

import numpy as np
import pytest
from pvlib import solarposition
from support.true_sun import pvlib_position, random_cases

from sunward.sun import Site, noaa


def unix(*fields):
    return int(datetime(*fields, tzinfo=timezone.utc).timestamp())


@pytest.mark.parametrize(
    ("year", "length"), [(1900, 365), (2000, 366), (2023, 365), (2024, 366), (2100, 365)]
)
def test_the_series_are_spencers(year, length):
    elapsed = np.linspace(0, length * 86400 - 1, 500).astype(int)
    seconds = (unix(year, 1, 1) + elapsed).tolist()
    day = 1 + (elapsed / 86400 - 0.5) * 365 / length  # pvlib's years all have 365 days
    declination = np.degrees(solarposition.declination_spencer71(day))
    # pvlib's constant term is 0.0000075 where NOAA prints 0.000075.
    minutes = solarposition.equation_of_time_spencer71(day) + 229.18 * (0.000075 - 0.0000075)
    assert [noaa.declination(t) for t in seconds] == pytest.approx(declination, abs=1e-4)
    assert [noaa.equation_of_time(t) for t in seconds] == pytest.approx(minutes, abs=5e-4)


def test_pvlib_finds_the_sun_on_the_horizon_and_the_meridian_at_the_times_given():
    seconds, latitude, longitude = random_cases(300, 2000, 2030)
    latitude *= 0.7
    sites = [Site(*place) for place in zip(latitude, longitude, strict=True)]
    rise, noon, set_ = (
        np.array([event(t, site) for t, site in zip(seconds.tolist(), sites, strict=True)])
        for event in (noaa.sunrise, noaa.solar_noon, noaa.sunset)
    )
    assert ((rise < noon) & (noon < set_)).all()
    assert np.abs(noon - seconds).max() < 43200 + 17 * 60
    for times in (rise, set_):
        assert pvlib_position(times, latitude, longitude)[1] == pytest.approx(-0.833, abs=0.6)
    assert (pvlib_position(noon - 90, latitude, longitude)[0] < 180).all()
    assert (pvlib_position(noon + 90, latitude, longitude)[0] > 180).all()


def test_golden_gets_its_own_days_events_in_single_floats(micropython):
    code = """
from sunward.sun import Site, noaa
for seconds in (1066374300, 1066419030, 1066459800):  # 00:05, 12:30 and 23:50 on the site's clocks
    for event in (noaa.sunrise, noaa.solar_noon, noaa.sunset):
        print(event(seconds, Site(39.742476, -105.1786)))
"""
    by_the_spa = [
        unix(2003, 10, 17, 13, 12, 43),
        unix(2003, 10, 17, 18, 46, 5),
        unix(2003, 10, 18, 0, 18, 51),
    ]
    assert [int(line) for line in micropython.run(code).split()] == pytest.approx(by_the_spa * 3, abs=120)


@pytest.mark.parametrize("latitude", [69.6496, 90, -90])
@pytest.mark.parametrize("month", [6, 12])
def test_polar_day_and_night_are_results(latitude, month):
    site, seconds = Site(latitude, 18.956), unix(2026, month, 21, 10)
    assert noaa.sunrise(seconds, site) is None
    assert noaa.sunset(seconds, site) is None


def test_both_sides_of_the_date_line_have_the_same_sunrise():
    seconds = unix(2026, 4, 1, 3)
    assert noaa.sunrise(seconds, Site(-17, 180)) == noaa.sunrise(seconds, Site(-17, -180))


@pytest.mark.parametrize("event", [noaa.sunrise, noaa.solar_noon, noaa.sunset])
def test_a_bad_time_is_named(event):
    with pytest.raises(ValueError, match="seconds"):
        event("today", Site(0, 0))
