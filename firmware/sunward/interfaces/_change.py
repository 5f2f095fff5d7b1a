"""Saves settings that were changed on the board, and restarts into them. _trial.py then judges them."""

import os

from sunward import storage
from sunward._errors import Fault
from sunward._modules import only_borrowed
from sunward.interfaces import _settings_file
from sunward.supervisor.tracker import INPUT_HOLDS

if False:
    from typing import Any

    from sunward._schema import Settings

only_borrowed(__name__)


def remove(path: str) -> None:
    try:
        os.remove(path)
    except OSError:
        pass  # there was none


def stored() -> "Settings":
    """The settings in flash, or none before the first start."""
    return _settings_file.read() if _settings_file.exists(_settings_file.PATH) else {}


def refuse_if_busy(tracker: "Any") -> None:
    if tracker.holds and tracker.holds[0] in INPUT_HOLDS:
        raise ValueError("not now: the tracker is held by " + tracker.holds[0])
    if tracker.moving:
        raise ValueError("not now: it is moving")
    if tracker.is_restarting:
        raise ValueError("not now: it is restarting")


def save(tracker: "Any", settings: "Settings", is_checked: bool, at_home: bool = False, now: int = 0) -> None:
    """A cut at any point leaves the old settings, or the new ones on trial. `now` is for the new clock."""
    refuse_if_busy(tracker)
    trial, is_first_change = storage.load("trial"), not storage.load("flashed")
    earlier = stored()
    if is_checked:  # the others only place it or align it
        from sunward._budget import refuse_here

        refuse_here(settings, earlier)
    new_network = bool(trial.get("new_network")) or settings.get("wifi") != earlier.get("wifi")
    try:
        if is_first_change:
            storage.save("flashed", settings=earlier)
        if not trial:  # or settings that never proved themselves would be the ones to go back to
            _settings_file.copy(_settings_file.PATH, "settings.old")
        mark = (trial or storage.load("checked")).get("crc32")
        storage.save("trial", starts=0, new_network=new_network, at_home=at_home, crc32=mark)
        _settings_file.write(settings, is_checked)
    except (OSError, Fault):
        if stored() != settings:
            if not trial:
                remove("trial.json")
            raise ValueError("the flash takes no writes, so the settings are as they were")
    if tracker.axes:
        tracker.note("the settings were changed on the board")
        if earlier.get("clock", {}).get("type") == "internal" and tracker.follower.clock.had_time:
            now = tracker.follower.clock.guess()  # a reset wipes that clock
    from sunward.interfaces._restarting import restart

    restart(tracker, now)
