"""What [light] is for: it learns how the base stands, and lies flat under thick cloud.

The sensor never steers. It only corrects the numbers by which the computed sun is followed.
"""

if False:
    from sunward._schema import Settings
    from sunward.motion import Job
    from sunward.supervisor.light._watching import Light
    from sunward.supervisor.tracker import Tracker

SETTLE_MS = 120  # a photoresistor takes 30 to follow
FEWEST_SIGHTINGS = 4  # for a fit
ENOUGH_SIGHTINGS = 24
MOST_TILT = 15  # degrees, of a base


def build(settings: "Settings", tracker: "Tracker") -> "Light":
    from sunward.supervisor.light._watching import Light

    return Light(settings, tracker, _errand)


def _errand(light: "Light") -> "Job | None":
    """The code of each is loaded only when it is due."""
    if light.wants_to_lie_flat():
        from sunward.supervisor.light._overcast import lie_flat

        return lie_flat(light)
    if light.wants_a_sighting():
        from sunward.supervisor.light._aligning import take_sighting

        return take_sighting(light)
    return None
