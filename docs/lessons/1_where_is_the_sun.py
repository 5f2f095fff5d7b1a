"""Lesson 1: the sun's direction through a day. It runs on a computer and on a board."""

from sunward.civil import to_seconds
from sunward.sun import Site, kepler

LONDON = Site(latitude=51.5, longitude=0)
YEAR, MONTH, DAY = 2019, 1, 12

print("hour (UTC)  azimuth  elevation")
for hour in range(6, 20, 2):
    azimuth, elevation = kepler.position(to_seconds(YEAR, MONTH, DAY, hour), LONDON)
    bar = "#" * round(elevation) if elevation > 0 else "below the horizon"
    print("%10d %8.1f %10.1f  %s" % (hour, azimuth, elevation, bar))
