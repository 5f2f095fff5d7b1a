"""What the display says."""

from sunward._errors import Fault
from sunward.civil import iso
from sunward.clocks import ClockError

if False:
    from typing import Any


def wrapped(lines: list[str], columns: int) -> list[bytes]:
    """Broken at spaces, in letters that every glass has."""
    rows = []
    for line in lines:
        rest = line.encode()
        if rest and (min(rest) < 32 or max(rest) > 126):
            rest = bytes(letter if 32 <= letter < 127 else 63 for letter in rest)
        while len(rest) > columns:
            cut = rest.rfind(b" ", 1, columns + 1)
            cut = columns if cut < 0 else cut
            rows.append(rest[:cut])
            rest = rest[cut:].lstrip()
        rows.append(rest)
    return rows


def status_lines(tracker: "Any", columns: int, with_sun: bool) -> list[str]:
    if tracker.fault:
        from sunward.interfaces._advice import ADVICE

        return ["FAULT " + tracker.fault, ADVICE[tracker.fault], tracker.detail.split(": ", 1)[-1]]
    time, sun = "no time", "sun"
    try:
        clock = tracker.follower.clock
        now = clock.now() if with_sun else clock.guess()
        if now:
            time = iso(now)[0 if columns >= 20 else 5 : 16].replace("T", " ") + " UTC"
        if with_sun:
            sun += "  %.1f %.1f" % tracker.follower.sun(now)
    except (ClockError, Fault):
        pass
    angles = ["%.1f" % axis.angle() if axis.is_trusted() else "?" for axis in tracker.axes]
    lines = [(tracker.state + " " + tracker.detail).strip(), time, sun, "axes " + " ".join(angles)]
    for watcher in tracker.watchers:
        lines += [text for text in (getattr(watcher, "url", ""), getattr(watcher, "problem", "")) if text]
    return lines
