"""Puts an alignment in force while the tracker runs."""

from sunward._modules import only_borrowed
from sunward.mounts import _build

if False:
    from typing import Any

    from sunward._schema import Table
    from sunward.supervisor.light._watching import Light

only_borrowed(__name__)


def _parts(light: "Light", table: "Table") -> "tuple[Table, Any, float]":
    return table, [axis.limits for axis in light.tracker.axes], light.settings["site"]["latitude"]


def carrier_of(light: "Light", alignment: "Table | None") -> "Any":
    """The mount that faces the sun itself: with no mirror, and no backtracking."""
    return _build.carrier(*_parts(light, dict(light.settings["mount"], backtrack=False)), alignment)


def apply(light: "Light") -> None:
    tracker, parts, alignment = (
        light.tracker,
        _parts(light, light.settings["mount"]),
        light.record.alignment(),
    )
    tracker.follower.mount = mount = _build.build(*parts, alignment)
    tracker.follower.route = getattr(mount, "route", None)
    tracker.calibrate_stow = _build.calibrated_stow(*parts, alignment)


def command(light: "Light", word: str) -> str:
    record = light.record
    if word == "forget":
        record.forget()
        apply(light)
    elif word == "start":
        record.sightings, record.taken = [], 0
    if word == "stop" or word == "forget" and record.written:
        record.stopped = True
    elif word == "start":
        record.stopped = False
    light.due = light.misses = 0
    light.stray = []
    light.tracker.note("align " + word)
    light.tracker.reconsider()
    answer = "ok: it takes no sightings" if record.stopped else "ok: it aligns itself when the sun is out"
    if record.written and not record.stopped:
        answer += ", and then sets [alignment] aside"
    return answer if record.save() else answer + ", but only until a reset: the flash takes no writes"
