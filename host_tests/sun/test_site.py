import math

import pytest

from sunward.sun import Site


def test_a_site_needs_only_its_coordinates():
    site = Site(51.5, -0.1)
    assert (site.latitude, site.longitude) == (51.5, -0.1)
    assert (site.altitude, site.pressure, site.temperature) == (0, 1013.25, 12)  # pvlib's defaults


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("latitude", 90.01),
        ("latitude", -91),
        ("latitude", math.nan),
        ("latitude", "51.5"),
        ("longitude", 180.5),
        ("longitude", -math.inf),
        ("longitude", None),
        ("altitude", -7e6),
        ("pressure", -1),
        ("pressure", 101325),
        ("temperature", -273),
        ("temperature", 6001),
    ],
)
def test_bad_input_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        Site(**{"latitude": 0, "longitude": 0, name: value})


def test_a_change_is_refused_rather_than_ignored():
    with pytest.raises(AttributeError, match="cannot be changed"):
        Site(0, 0).pressure = 0
