"""`sunward calibrate`: the base's alignment, from sightings of the sun."""
