"""Decides what to make of a sighting."""

from sunward import const
from sunward._modules import only_borrowed
from sunward.mounts import _fit, separation
from sunward.supervisor.light import ENOUGH_SIGHTINGS, FEWEST_SIGHTINGS, MOST_TILT
from sunward.supervisor.light._applying import apply, carrier_of

if False:
    from typing import Generator

    from sunward.motion import Job
    from sunward.mounts import Mount
    from sunward.supervisor.light._watching import Light

only_borrowed(__name__)

_KEPT = const(16)  # sightings
# A fit is taken only within these, in degrees.
_MOST_UNCERTAINTY = 0.7
_MOST_NOISE = 1.2
_MOVED_DEGREES = 0.4


def likeliest_mount(light: "Light") -> "Generator[int, None, Mount]":
    """By the sightings so far, even if they are too few for a fit to be taken."""
    record = light.record
    if not record.sightings:
        return carrier_of(light, record.alignment())
    sightings = [light.stray] if light.stray else record.sightings
    return (yield from _fit.solve(carrier_of(light, None), sightings, record.fit)).mount()


def _miss(light: "Light", sighting: list[float]) -> float:
    """By the fit in force."""
    mount = _fit.aligned(carrier_of(light, None), light.record.fit)
    if separation(mount.normal(sighting[2:]), (sighting[0], sighting[1])) > 90:
        return 90
    return max(abs(miss) for miss, _ in _fit.equations(mount, sighting))


def learn(light: "Light", sighting: list[float]) -> "Job":
    tracker, record = light.tracker, light.record
    is_settled = record.fit and record.taken >= FEWEST_SIGHTINGS
    if is_settled and _miss(light, sighting) > _MOVED_DEGREES + 3 * record.uncertainty + light.play():
        if not light.stray:
            light.stray = sighting  # one alone may be a reflection, or the edge of a cloud
            return
        tracker.note("the base has moved, and is aligned anew")
        record.sightings, record.taken = [light.stray], 1
        record.uncertainty = max(MOST_TILT, round(_miss(light, sighting)))  # any new fit is better
    light.stray = []
    record.sightings.append([round(angle, 3) for angle in sighting])
    record.taken += 1
    if len(record.sightings) > _KEPT:
        record.sightings.remove(
            min(record.sightings[:-1], key=lambda row: _nearest_other(record.sightings, row))
        )
    if len(record.sightings) < FEWEST_SIGHTINGS:
        return
    fit = yield from _fit.solve(carrier_of(light, None), record.sightings, record.fit)
    now, alignment = tracker.follower.clock.now(), fit.alignment()
    suns = [sun for sun in map(tracker.follower.sun, range(now, now + 86400, 5400)) if sun[1] > 0]
    uncertainty = fit.uncertainty(suns)
    # It need only be good for the next hour or so: further sightings follow.
    is_determined = fit.uncertainty([tracker.follower.sun(now + 3600)]) < _MOST_UNCERTAINTY + light.play()
    if fit.noise > _MOST_NOISE or max(alignment[0], abs(alignment[4])) > MOST_TILT or fit.cost > 1e6:
        # No base explains them: that was a lamp or a reflection. The oldest goes, so the sun can take over.
        record.sightings.pop(0)
        record.taken = len(record.sightings)
        return
    is_outdated = record.fit and min(_miss(light, row) for row in record.sightings[-2:]) > 3 * fit.noise
    if is_determined and (not record.fit or is_outdated or uncertainty < record.uncertainty):
        if not record.fit or record.taken == ENOUGH_SIGHTINGS:
            tracker.note("aligned by the light, within %.2f degrees" % uncertainty)
        record.fit, record.uncertainty = [round(angle, 3) for angle in alignment], round(uncertainty, 3)
        apply(light)
    if not record.fit:
        record.taken = min(record.taken, ENOUGH_SIGHTINGS - 1)


def _nearest_other(sightings: list[list[float]], row: list[float]) -> float:
    return min(separation((row[0], row[1]), (other[0], other[1])) for other in sightings if other is not row)
