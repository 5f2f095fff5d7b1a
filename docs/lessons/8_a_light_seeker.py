"""Lesson 8: a light seeker beside this tracker, on a cloudy day. It runs on a computer and on a board."""

from math import cos, radians

from sunward.civil import to_seconds
from sunward.mounts import separation
from sunward.sun import Site, kepler

SUNNY_HOURS = (7, 8, 14, 16)  # in the others there is thick cloud
BRIGHT_CLOUD = (50, 35)  # the azimuth and elevation of the brightest patch
SEEKER_SPEED = 2  # degrees a minute, on each axis
SEEKER_VIEW = 80  # it sees nothing that is further off than this

site = Site(51.5, 0)
seeker = list(kepler.position(to_seconds(2027, 6, 21, 7), site))

print("hour  sunny  the seeker's degrees off  its share of the direct light, in %")
for hour in range(7, 18):
    caught = 0
    for minute in range(60):
        sun = kepler.position(to_seconds(2027, 6, 21, hour, minute), site)
        sees_sun = hour in SUNNY_HOURS and separation(seeker, sun) < SEEKER_VIEW
        brightest = sun if sees_sun else BRIGHT_CLOUD
        for axis in 0, 1:
            seeker[axis] += max(-SEEKER_SPEED, min(SEEKER_SPEED, brightest[axis] - seeker[axis]))
        caught += max(0, cos(radians(separation(seeker, sun))))
    print("%4d %6d %25.1f %12.0f" % (hour, hour in SUNNY_HOURS, separation(seeker, sun), caught / 0.6))
print("The calculating tracker faces the sun in each hour, and gets all of it.")
