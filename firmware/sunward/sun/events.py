"""Sunrise, transit, sunset and twilight of the observer's own day, with any method."""

from math import atan2, cos, degrees, radians, sin

from sunward.sun import Site, _check
from sunward.sun._steps import split_time

if False:
    from typing import Any

# Elevations of the sun's centre, without refraction.
HORIZON = -0.83337  # its radius, 0.26667, and the usual refraction, 0.5667
CIVIL = -6
NAUTICAL = -12
ASTRONOMICAL = -18


class Day:
    """The solar day around `seconds`, from one mean solar midnight at the site to the next.

    `method` is the module spa, kepler or noaa, and `options` go to its position().

    transit    Unix seconds at which the sun crosses the meridian
    rise, set  Unix seconds at which it climbs or sinks through `elevation`; None if it does not
    polar      "day" if it stays above that elevation, "night" if it stays below, or else None
    """

    def __init__(
        self, seconds: int, site: Site, method: "Any", elevation: float = HORIZON, **options: "Any"
    ) -> None:
        _check("elevation", elevation, -90, 90)
        airless = Site(site.latitude, site.longitude, site.altitude, 0)

        def is_up(moment: int) -> bool:
            return bool(method.position(moment, airless, **options)[1] > elevation)

        # The day goes by the sun and not by a date, so both sides of the date line agree.
        transit = int(seconds // 1) - (split_time(seconds)[1] + round(240 * site.longitude)) % 86400 + 43200
        for _ in range(2):
            azimuth, height = map(radians, method.position(transit, airless, **options))
            meridian = site._cos_latitude * sin(height) - site._sin_latitude * cos(height) * cos(azimuth)
            transit += round(240 * degrees(atan2(cos(height) * sin(azimuth), meridian)))
        self.transit = transit

        self.rise: int | None = None
        self.set: int | None = None
        # Each half of the day is searched for either event: at a pole, the sun may rise in the afternoon.
        for early, late in (transit - 43200, transit), (transit, transit + 43200):
            ends_up = is_up(late)
            if is_up(early) != ends_up:
                while late - early > 1:
                    middle = (early + late) // 2
                    if is_up(middle) == ends_up:
                        late = middle
                    else:
                        early = middle
                if ends_up:
                    self.rise = late
                else:
                    self.set = early
        self.polar = ("day" if ends_up else "night") if self.rise is None and self.set is None else None
