"""Lesson 4: a year of direct sunlight on three panels. It runs on a computer and on a board."""

from math import cos, radians, sin

from sunward.civil import to_seconds
from sunward.sun import Site, kepler
from sunward.sun.incidence import incidence

SITE = Site(latitude=39.74, longitude=-105.18)
TILT, FACING = 40, 180
STEP_HOURS = 5  # not a divisor of 24, so every hour of the day has its turn

energy = {"flat": 0.0, "tilted": 0.0, "tracking": 0.0}
for hour in range(0, 365 * 24, STEP_HOURS):
    azimuth, elevation = kepler.position(to_seconds(2027, 1, 1) + 3600 * hour, SITE)
    if elevation > 0:
        # Meinel's rule for a clear sky: low sunlight crosses more air, and less of it arrives.
        air_mass = 1 / sin(radians(elevation))
        kilowatts = 1.353 * 0.7 ** (air_mass**0.678)
        angles = {
            "flat": 90 - elevation,
            "tilted": incidence(azimuth, elevation, TILT, FACING),
            "tracking": 0,
        }
        for panel, angle in angles.items():
            energy[panel] += STEP_HOURS * kilowatts * max(0, cos(radians(angle)))

print("panel     kWh a square metre  against tilted")
for panel in "flat", "tilted", "tracking":
    print("%-9s %18.0f %14.0f%%" % (panel, energy[panel], 100 * energy[panel] / energy["tilted"]))
