"""The commands that change the settings."""

from sunward import storage
from sunward.interfaces import _change
from sunward.interfaces._commands.moves import _number

if False:
    from sunward.interfaces import Running


def set_site(loop: "Running", north: str, east: str) -> str:
    latitude, longitude = _number(north), _number(east)
    if abs(latitude) > 90 or abs(longitude) > 180:
        raise ValueError("the latitude goes from -90 to 90, and the longitude from -180 to 180")
    settings = _change.stored()
    site = settings.setdefault("site", {})
    if settings.get("gps", {}).get("site") and storage.load("site"):
        raise ValueError("the site comes from the GPS")
    site["latitude"], site["longitude"] = latitude, longitude
    earlier = loop.tracker.follower.site
    _change.save(loop.tracker, settings, False)
    answer = "ok: the site is %.4f %.4f, after a restart" % (latitude, longitude)
    if earlier and (earlier.latitude < 0) != (latitude < 0):
        answer += "; the limits and home stay those of the other hemisphere"
    return answer


def calibrate(loop: "Running") -> str:
    from sunward.interfaces._calibrating import begin

    return begin(loop.tracker)
