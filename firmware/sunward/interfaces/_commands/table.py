"""The one table of commands. It knows nothing of where a line came from, or where the answer goes."""

import gc

if False:
    from typing import Any, Callable, Iterable

    from sunward.interfaces import Running


# Each group is loaded only for its own commands: together they would crowd a small heap.
def _aligning() -> "Any":
    from sunward.interfaces._commands import aligning

    return aligning


def _changes() -> "Any":
    from sunward.interfaces._commands import changes

    return changes


def _clock() -> "Any":
    from sunward.interfaces._commands import clock

    return clock


def _holds() -> "Any":
    from sunward.interfaces._commands import holds

    return holds


def _moves() -> "Any":
    from sunward.interfaces._commands import moves

    return moves


def _reports() -> "Any":
    from sunward.interfaces._commands import reports

    return reports


def _help(loop: "Running") -> "Iterable[str]":
    for name in sorted(_COMMANDS):
        _, _, _, usage, meaning = _COMMANDS[name]
        yield "%-38s %s" % (name + usage, meaning)


# name: (what loads its function, the fewest and the most words after it, how it is typed, what it does)
_COMMANDS: "dict[str, tuple[Any, int, int, str, str]]" = {
    "status": (lambda: _reports().status, 0, 1, " [json]", "what the tracker is doing"),
    "time": (lambda: _clock().show, 0, 0, "", "the time, in UTC"),
    "set time": (lambda: _clock().change, 1, 4, " 2027-01-31T12:00:00Z [exact]", "set the clock"),
    "set site": (lambda: _changes().set_site, 2, 2, " LATITUDE LONGITUDE", "say where it stands"),
    "jog": (lambda: _moves().jog, 2, 2, " AXIS DEGREES", "turn axis 1 or 2 by so much"),
    "goto": (lambda: _moves().goto, 1, 2, " ANGLE1 [ANGLE2]", "turn the axes to these angles"),
    "mark": (lambda: _moves().mark, 0, 0, "", "note that it faces the sun now, for calibrate"),
    "calibrate": (lambda: _changes().calibrate, 0, 0, "", "learn how the base stands from the marks"),
    "align": (lambda: _aligning().align, 0, 1, " [start|stop|forget]", "learn how the base stands"),
    "home": (lambda: _moves().home, 0, 0, "", "go home, and find any switches anew"),
    "set zero": (
        lambda: _moves().set_zero,
        0,
        2,
        " [ANGLE1 [ANGLE2]]",
        "it stands at home, or at these angles",
    ),
    "stow": (lambda: _holds().stow, 0, 0, "", "lie flat until resume"),
    "cleaning": (lambda: _holds().cleaning, 0, 0, "", "tilt for cleaning until resume"),
    "snow": (lambda: _holds().snow, 0, 0, "", "stand steep until resume"),
    "resume": (lambda: _holds().resume, 0, 0, "", "track again, or retry after a fault"),
    "log": (lambda: _reports().log, 0, 0, "", "the latest events"),
}
_EVEN_IF_NOT_SET_UP = "status", "log"


def answer(words: list[str], loop: "Running") -> "Iterable[str]":
    """The lines of the answer. Raises ValueError with the reason for a refusal."""
    length = 2 if words[0] == "set" else 1
    name, words = " ".join(words[:length]), words[length:]
    if name in ("help", "?"):
        return _help(loop)
    if name not in _COMMANDS:
        raise ValueError("unknown command %r: type help" % name)
    load, fewest, most, usage, _ = _COMMANDS[name]
    if not fewest <= len(words) <= most:
        raise ValueError("type it as: " + name + usage)
    if not loop.tracker.axes and name not in _EVEN_IF_NOT_SET_UP:
        raise ValueError(loop.tracker.detail)
    lines: str | Iterable[str] = load()(loop, *words)
    return [lines] if isinstance(lines, str) else lines


def execute(line: str, loop: "Running", say: "Callable[[str], object]") -> None:
    """Carry out one line, and say each line of the answer. A refusal starts with "error:"."""
    try:
        if words := line.lower().split():
            gc.collect()  # or the command's code would be strewn among garbage, and leave no room for more
            for text in answer(words, loop):
                say(text)
    except ValueError as error:
        say("error: %s" % error)
    except Exception as error:
        say("error: %r" % error)
        loop.tracker.fail(error)
