"""Takes one sighting, and says when the next is due."""

from math import cos, radians

from sunward import const
from sunward._modules import only_borrowed
from sunward.mounts import nearest
from sunward.supervisor.light import ENOUGH_SIGHTINGS, FEWEST_SIGHTINGS, MOST_TILT, _sweeps

if False:
    from typing import Generator

    from sunward.motion import Job
    from sunward.supervisor.light._watching import Light

only_borrowed(__name__)

_LOWEST_SUN = const(6)  # degrees; lower down, lamps can outshine it
_LOWEST_SUN_FOR_A_MIRROR = const(40)  # the beam goes twice as far down as the sweep
_SOON_SECONDS, _EACH_SECONDS, _CHECK_SECONDS = 360, 1200, 3 * 86400
_MISSES_TO_COMPLAIN = const(30)


def take_sighting(light: "Light") -> "Job":
    follower, record = light.tracker.follower, light.record
    now = follower.clock.now()
    light.astray, light.due = 0, now + _SOON_SECONDS
    light.pause_until = max(light.pause_until, light.due)
    if (
        follower.sun(now)[1] < (_LOWEST_SUN_FOR_A_MIRROR if follower.route else _LOWEST_SUN)
        or not light.read()
    ):
        return
    try:
        sighting = yield from _sight(light, now)
    except _sweeps.OutOfReach:
        return
    except _sweeps.NoSighting:
        light.misses += 1
        hours = 6 if light.misses > _MISSES_TO_COMPLAIN or record.taken >= ENOUGH_SIGHTINGS else 1
        light.due = now + min(3600 * hours, _SOON_SECONDS * light.misses)
        light.pause_until = now + min(3600, _SOON_SECONDS * light.misses)
        if light.misses == _MISSES_TO_COMPLAIN:
            light.complain("[light] has not seen the sun for days: check its wires and its shade")
        return
    light.misses, light.problem = 0, ""
    from sunward.supervisor.light._learning import learn

    yield from learn(light, sighting)
    record.checked = now
    if record.fit and not light.stray and record.taken >= FEWEST_SIGHTINGS and record.uncertainty < MOST_TILT:
        light.due = now + (_EACH_SECONDS if record.taken < ENOUGH_SIGHTINGS else _CHECK_SECONDS)
    record.save()


def _sight(light: "Light", now: int) -> "Generator[int, None, list[float]]":
    tracker, record, follower = light.tracker, light.record, light.tracker.follower
    shade, sun = light.settings["light"]["shade_degrees"], follower.sun(now)
    pose = yield from _likeliest_pose(light, sun)
    shades = _shades(light, pose, sun)
    is_found = bool(record.sightings)
    room = [
        min(at - axis.limits[0], axis.limits[1] - at) / each
        for axis, at, each in zip(tracker.axes, pose, shades)
    ]
    if is_found and not light.misses and min(room) < 1.1 or shades[0] > 4 * shade:
        raise _sweeps.OutOfReach
    off_centre = max([abs(a - b) for a, b in zip(light.levels, record.centre)] + [0])
    tracker.enter("aligning")
    try:
        if not (is_found or follower.route):
            raise _sweeps.NoSighting
        yield from follower.slew(tracker, pose)
        for index, each in enumerate(shades):
            yield from _sweeps.locate(light, pose, index, 2 * each, each)
    except _sweeps.NoSighting:
        # A mirror must not sweep its beam around. With a fit, only a shadow on the cells is worth a search.
        if follower.route or record.taken >= FEWEST_SIGHTINGS and off_centre < 0.6 and light.misses % 8 < 7:
            raise
        pose = yield from _search(light, shade)
        shades = _shades(light, pose, sun)
    began, centre, slope = follower.clock.now(), [], 0.0
    for index, each in enumerate(shades):
        # Each way in turn, so that slack in the gears averages out; for coarse ones, within a sighting.
        way = 1 if record.taken % 2 else -1
        level, rise = yield from _sweeps.measure(light, pose, index, each, way)
        if light.play():
            first = pose[index]
            level = (level + (yield from _sweeps.measure(light, pose, index, each, -way))[0]) / 2
            pose[index] = (first + pose[index]) / 2
        centre.append(level)
        slope += rise / shade / len(shades)
    record.centre, record.slope = centre, max(slope, 0.9 * record.slope)
    return list(follower.sun((began + follower.clock.now()) // 2)) + pose


def _likeliest_pose(light: "Light", sun: tuple[float, float]) -> "Generator[int, None, list[float]]":
    from sunward.supervisor.light._learning import likeliest_mount  # it is off the heap during the sweeps

    mount = yield from likeliest_mount(light)
    return list(nearest(mount.poses(*sun), light.tracker.pose()))


def _shades(light: "Light", pose: list[float], sun: tuple[float, float]) -> list[float]:
    """For each axis, the turn that puts a whole cell in the shadow."""
    shade, mount = light.settings["light"]["shade_degrees"], light.settings["mount"]
    if len(pose) > 1:
        return [shade / max(0.1, abs(cos(radians(pose[1])))), shade]
    if mount["type"] == "vertical-axis":
        return [shade * cos(radians(sun[1] + mount["surface_tilt"] - 90)) / max(0.1, cos(radians(sun[1])))]
    return [shade]


def _search(light: "Light", shade: float) -> "Generator[int, None, list[float]]":
    """Axis 1's wall has the sun in its plane at one angle, wherever axis 2 stands, if that is not behind."""
    axes, stow = light.tracker.axes, light.tracker.poses["stow"]
    if len(axes) == 1:
        pose = [sum(axes[0].limits) / 2]
        yield from _sweeps.locate(light, pose, 0, 190, shade)
        return pose
    best, found = 0.0, [0.0]
    for lift in ([20] if stow[0] is None else [0]) + [160] * (axes[1].limits[1] > 120):
        pose = [sum(axes[0].limits) / 2, lift]
        try:
            contrast = yield from _sweeps.locate(light, pose, 0, 190, shade)
            best, found = max((best, found), (contrast, pose))
        except _sweeps.NoSighting:
            pass
    if not best:
        raise _sweeps.NoSighting
    yield from _sweeps.locate(light, found, 1, 180, shade)
    return found
