"""The command that starts, stops and forgets the alignment by light."""

if False:
    from typing import Any

    from sunward.interfaces import Running


def align(loop: "Running", word: str = "start") -> str:
    if word not in ("start", "stop", "forget"):
        raise ValueError("type it as: align [start|stop|forget]")
    lights: list[Any] = [watcher for watcher in loop.tracker.watchers if hasattr(watcher, "cells")]
    if lights:
        from sunward.supervisor.light._applying import command

        return command(lights[0], word)
    raise ValueError("it needs a light sensor, and [light] in the settings")
