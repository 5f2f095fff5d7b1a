"""Under thick cloud a flat panel sees more of the sky. The shadow of the wall tells when the sun is back."""

from sunward import const
from sunward._modules import only_borrowed
from sunward.supervisor.light import SETTLE_MS

if False:
    from sunward.motion import Job
    from sunward.supervisor.light._watching import Light

only_borrowed(__name__)

_HIGHEST_NORMAL = const(65)  # degrees; a panel that is nearly flat has nothing to gain
_PAUSE_SECONDS = const(900)  # on the sun, before it may lie flat again
_LONGEST_SECONDS = const(7200)
_LOOK_MS = const(30000)
# Changes of a level:
_SUN_IS_BACK = 0.12
_SUN_IS_OUT = 0.6  # from the level on the sun; more than unequal cells can make of a dull day
_ALIVE = 0.02  # a tilted pair has one cell toward the ground, so any sky gives this


def lie_flat(light: "Light") -> "Job":
    tracker, record, follower = light.tracker, light.record, light.tracker.follower
    began, tilted, pose = follower.clock.now(), light.levels, tracker.pose()
    flat = [at if angle is None else angle for at, angle in zip(pose, tracker.poses["stow"])]
    light.dull, light.pause_until = 0, began + _PAUSE_SECONDS
    pays = follower.mount.normal(pose)[1] < _HIGHEST_NORMAL and follower.mount.normal(flat)[1] > 75
    if not (pays and light.settings["light"]["flat_under_cloud"]):
        # Only a sighting can then tell cloud from a base that has been turned far off.
        light.astray = 3 * (_differ(tilted, record.centre) > _SUN_IS_OUT)
        light.pause_until = began + (0 if light.astray and not light.misses else _PAUSE_SECONDS)
        return
    tracker.enter("overcast")
    yield from tracker.move(flat)
    yield SETTLE_MS
    dull = light.read()
    if _differ(dull, record.centre) > _SUN_IS_OUT:
        light.due = min(light.due, began + 1)  # it saw no sun where the sun should be
        light.pause_until += 3 * _PAUSE_SECONDS
    elif dull and _differ(dull, tilted) < _ALIVE:
        light.complain("[light] sees no change as the panel turns: check its wires, and clean it")
        light.pause_until = began + 86400
    else:
        while dull:
            yield _LOOK_MS
            now = follower.clock.now()
            over = not 0 <= now - began < _LONGEST_SECONDS or not follower._is_up(now + 600)
            if over or not light.read() or _differ(light.levels, dull) > _SUN_IS_BACK:
                light.pause_until = now + (0 if now - began > _PAUSE_SECONDS else _PAUSE_SECONDS)
                break


def _differ(first: list[float], second: list[float]) -> float:
    return max([abs(a - b) for a, b in zip(first, second)] + [0])
