"""What [light] is for: it learns how the base stands, and lies flat under thick cloud.

The sensor never steers. It only corrects the numbers by which the computed sun is followed.
"""

if False:
    from sunward._schema import Settings
    from sunward.supervisor.light._watching import Light
    from sunward.supervisor.tracker import Tracker

SETTLE_MS = 120  # a photoresistor takes 30 to follow
FEWEST_SIGHTINGS = 4  # for a fit
ENOUGH_SIGHTINGS = 24
MOST_TILT = 15  # degrees, of a base


def build(settings: "Settings", tracker: "Tracker") -> "Light":
    from sunward.supervisor.light._watching import Light

    return Light(settings, tracker)
