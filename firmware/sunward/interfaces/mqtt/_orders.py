"""Which commands from afar are obeyed."""

from sunward import storage
from sunward._errors import Fault
from sunward._modules import only_borrowed
from sunward.interfaces._asking import ask_in_pieces, line_in
from sunward.supervisor.tracker import COMMANDED_HOLDS

if False:
    from typing import Any

    from sunward._schema import Table
    from sunward.radio.connection import Data

only_borrowed(__name__)

_JOGS = "jog", "goto", "home"
_ENDING_A_HOLD = ("resume", "cleaning", "snow") + _JOGS


def obey(tracker: "Any", table: "Table", payload: bytes) -> "str | Data":
    """Gives the answer."""
    try:
        line = line_in(payload)
    except ValueError as error:
        return "error: %s" % error
    words = line.lower().split()
    name = " ".join(words[: 1 + (words[0] == "set")])
    if name not in table["commands"]:
        return "error: %r is not among mqtt.commands" % name
    # Someone at the tracker may have their hands in it. Only a stow, as safe as the wind's, goes over that.
    local = _local_hold(tracker)
    if local and name in _ENDING_A_HOLD:
        return "error: %s was begun at the tracker, and must be ended there" % local
    if name in COMMANDED_HOLDS and tracker.holds[-1:] == [name] and "manual" not in tracker.holds:
        return "ok: held by " + str(tracker.holds[0])
    answer = ask_in_pieces(tracker, line)
    if answer[0].startswith(b"ok:") and not local:
        if name in _JOGS:
            tracker.poses["remote"] = tracker.poses["manual"]
        elif name in COMMANDED_HOLDS:
            try:
                storage.save("hold", hold=name, remote=True)
            except Fault:
                pass  # then it counts as begun at the tracker
    answer[-1] = answer[-1][:-1]  # a message needs no end of line
    return sum(map(len, answer)), answer


def _local_hold(tracker: "Any") -> str:
    if "manual" in tracker.holds and tracker.poses.get("manual", 0) is not tracker.poses.get("remote"):
        return "manual"
    record = storage.load("hold")
    for hold in COMMANDED_HOLDS:
        if hold in tracker.holds and not (record.get("remote") and record.get("hold") == hold):
            return hold
    return ""
