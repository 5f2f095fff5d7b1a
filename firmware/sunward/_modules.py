"""Imports the file that a setting names, and forgets modules whose work is done."""

import sys

if False:
    from typing import Any


def part(package: str, name: str) -> "Any":
    """The mount "tilt-roll" is mounts/tilt_roll.py. So a part that is not chosen costs no memory at all."""
    return __import__("sunward.%s.%s" % (package, name.replace("-", "_")), None, None, ("",))


def unload(*parts: str) -> None:
    """Forget these modules and those below them, so that their memory is freed once nothing uses it."""
    for part in parts:
        start = "sunward.%s." % part
        for name in [name for name in sys.modules if (name + ".").startswith(start)]:
            del sys.modules[name]
            package, child = name.rsplit(".", 1)
            if hasattr(sys.modules.get(package), child):
                delattr(sys.modules[package], child)
