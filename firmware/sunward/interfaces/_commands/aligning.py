"""The command that starts, stops and forgets the alignment by light."""

from sunward._modules import only_borrowed

if False:
    from typing import Any

    from sunward.interfaces import Commands, Running

only_borrowed(__name__)


def align(loop: "Running", word: str = "start") -> str:
    if word not in ("start", "stop", "forget"):
        raise ValueError("type it as: align [start|stop|forget]")
    lights: list[Any] = [watcher for watcher in loop.tracker.watchers if hasattr(watcher, "cells")]
    if lights:
        from sunward.supervisor.light._applying import command

        return command(lights[0], word)
    raise ValueError("it needs a light sensor, and [light] in the settings")


COMMANDS: "Commands" = {"align": align}
