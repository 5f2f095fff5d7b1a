"""The one table of commands. It knows nothing of where a line came from, or where the answer goes."""

import gc

from sunward._modules import part

if False:
    from typing import Callable, Iterable

    from sunward.interfaces import Running


# Its name; its file and function; the fewest and the most words after it; how they are typed; what it does.
# As texts they take a fraction of the heap, and each file is loaded only for its own commands.
_COMMANDS = (
    "align;aligning.align;0;1; [start|stop|forget];learn how the base stands, by light",
    "calibrate;changes.calibrate;0;0;;learn how the base stands, from the marks",
    "cleaning;holds.cleaning;0;0;;tilt for cleaning until resume",
    "goto;moves.goto;1;2; ANGLE1 [ANGLE2];turn the axes to these angles",
    "home;moves.home;0;0;;go home, and find any switches anew",
    "jog;moves.jog;2;2; AXIS DEGREES;turn axis 1 or 2 by so much",
    "log;reports.log;0;0;;the latest events",
    "mark;moves.mark;0;0;;note that it faces the sun now, for calibrate",
    "resume;holds.resume;0;0;;track again, or retry after a fault",
    "set site;changes.set_site;2;2; LATITUDE LONGITUDE;say where it stands",
    "set time;clock.change;1;4; 2027-01-31T12:00:00Z [exact];set the clock",
    "set zero;moves.set_zero;0;2; [ANGLE1 [ANGLE2]];it stands at home, or at these angles",
    "snow;holds.snow;0;0;;stand steep until resume",
    "status;reports.status;0;1; [json];what the tracker is doing",
    "stow;holds.stow;0;0;;lie flat until resume",
    "time;clock.show;0;0;;the time, in UTC",
)


def rows() -> "Iterable[list[str]]":
    for row in _COMMANDS:
        yield row.split(";")


def answer(words: list[str], loop: "Running") -> "Iterable[str]":
    """The lines of the answer. Raises ValueError with the reason for a refusal."""
    length = 2 if words[0] == "set" else 1
    asked, words = " ".join(words[:length]), words[length:]
    if asked in ("help", "?"):
        return ("%-38s %s" % (name + usage, meaning) for name, _, _, _, usage, meaning in rows())
    for name, place, fewest, most, usage, _ in rows():
        if name == asked:
            file, function = place.split(".")
            if not int(fewest) <= len(words) <= int(most):
                raise ValueError("type it as: " + name + usage)
            if not loop.tracker.axes and file != "reports":  # which work even if it is not set up
                raise ValueError(loop.tracker.detail)
            lines: str | Iterable[str] = getattr(part("interfaces._commands", file), function)(loop, *words)
            return [lines] if isinstance(lines, str) else lines
    raise ValueError("unknown command %r: type help" % asked)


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
