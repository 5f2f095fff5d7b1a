"""Saves settings that were changed on the board, and restarts into them. _trial.py then judges them."""

import json
import os
from binascii import crc32

from sunward import storage
from sunward._errors import Fault
from sunward._modules import only_borrowed
from sunward.supervisor.tracker import INPUT_HOLDS

if False:
    from typing import Any

    from sunward._schema import Settings

only_borrowed(__name__)


def read(path: str) -> bytes:
    """Nothing, if there is no such file."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError:
        return b""


def write(path: str, data: bytes) -> None:
    with open(path, "wb") as file:
        file.write(data)


def remove(path: str) -> None:
    try:
        os.remove(path)
    except OSError:
        pass  # there was none


def stored() -> "Settings":
    """The settings in flash, or none before the first start."""
    text = read("settings.json")
    return json.loads(text[3:] if text.startswith(b"\xef\xbb\xbf") else text or b"{}")  # type: ignore[no-any-return]


def write_checked(settings: "Settings") -> None:
    text = json.dumps(settings).encode()
    write("settings.json", text)
    storage.save("checked", crc32=crc32(text))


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
    earlier, trial = stored(), storage.load("trial")
    new_network = bool(trial.get("new_network")) or settings.get("wifi") != earlier.get("wifi")
    try:
        if not storage.load("flashed"):
            storage.save("flashed", settings=earlier)
        if not trial:  # or settings that never proved themselves would be the ones to go back to
            write("settings.old", read("settings.json"))
        mark = (trial or storage.load("checked")).get("crc32")
        storage.save("trial", starts=0, new_network=new_network, at_home=at_home, crc32=mark)
        if is_checked:
            write_checked(settings)
        else:
            write("settings.json", json.dumps(settings).encode())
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
