"""The console's commands. Each gives its answer, or raises ValueError before it has changed anything."""

from sunward.control import load

if False:
    from sunward.control.loop import Loop

# name: (its function, the fewest and the most words after it, how it is typed, what it does)
_COMMANDS = {
    "status": ("reports:status", 0, 1, " [json]", "what the tracker is doing"),
    "time": ("clock:show", 0, 0, "", "the time, in UTC"),
    "set time": ("clock:change", 1, 4, " 2027-01-31T12:00:00Z [exact]", "set the clock"),
    "jog": ("moves:jog", 2, 2, " AXIS DEGREES", "turn axis 1 or 2 by so much"),
    "goto": ("moves:goto", 1, 2, " ANGLE1 [ANGLE2]", "turn the axes to these angles"),
    "mark": ("moves:mark", 0, 0, "", "note that it faces the sun now, for sunward calibrate"),
    "home": ("moves:home", 0, 0, "", "go home, and find any switches anew"),
    "set zero": ("moves:set_zero", 0, 2, " [ANGLE1 [ANGLE2]]", "it stands at home, or at these angles"),
    "stow": ("moves:stow", 0, 0, "", "lie flat until resume"),
    "cleaning": ("moves:cleaning", 0, 0, "", "tilt for cleaning until resume"),
    "snow": ("moves:snow", 0, 0, "", "stand steep until resume"),
    "resume": ("moves:resume", 0, 0, "", "track again, or retry after a fault"),
    "log": ("reports:log", 0, 0, "", "the latest events"),
}


def answer(words: list[str], loop: "Loop") -> None:
    length = 2 if words[0] == "set" else 1
    name, words = " ".join(words[:length]), words[length:]
    if name in ("help", "?"):
        for name in sorted(_COMMANDS):
            print("%-38s %s" % (name + _COMMANDS[name][3], _COMMANDS[name][4]))
        return
    if name not in _COMMANDS:
        raise ValueError("unknown command %r: type help" % name)
    function, fewest, most, usage, _ = _COMMANDS[name]
    if not fewest <= len(words) <= most:
        raise ValueError("type it as: " + name + usage)
    if not loop.tracker.axes and not function.startswith("reports"):
        raise ValueError(loop.tracker.detail)
    print(load("control.commands." + function)(loop, *words))
