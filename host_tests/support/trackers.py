"""Virtual trackers for tests."""

import json
from datetime import datetime

import numpy as np

from sunward_tools import config
from sunward_tools.simulation.run import observe
from sunward_tools.simulation.trace import Trace
from sunward_tools.virtual.board import Board
from sunward_tools.virtual.esp32 import esp32_module
from sunward_tools.virtual.loader import Loader
from sunward_tools.virtual.rig import Rig, stand_ins

GOLDEN = config.GOLDEN
NOON = "2026-10-17T19:00"  # in Golden


def utc(text):
    return int(datetime.fromisoformat(text + "+00:00").timestamp())


def settings(latitude=GOLDEN["latitude"], longitude=GOLDEN["longitude"], **tables):
    return config.resolve({"site": {"latitude": latitude, "longitude": longitude}, **tables})


def rig(start=NOON, **given):
    return Rig(settings(**given), utc(start))


def watch(tracker, minutes, errors=None):
    """Every one of the next minutes, as one Stretch."""
    trace = Trace(1)
    for stretch in observe(tracker, minutes, errors):
        trace.add(stretch)
    return trace.joined()


def elevations(directions):
    return np.degrees(np.arcsin(directions[:, 2]))


def steps(tracker):
    return sum(axis.shaft.steps for axis in tracker.axes)


def said(tracker):
    return "\n".join(tracker.console)


def tell(tracker, line, seconds=0.1):
    """Type a line, and give the lines that come back, without the echo and the reports of state."""
    tracker.console.clear()
    tracker.type(line if isinstance(line, bytes) else line.encode() + b"\r")
    tracker.run(seconds)
    return [line for line in tracker.console if not line.startswith(("sunward: ", "event: "))][1:]


def status(tracker):
    return json.loads(tell(tracker, "status json")[0])


def restart(tracker, seconds=1):
    tracker.cut_power()
    tracker.run(seconds)
    tracker.restore_power()


def bench(chip="rp2", new_rmt=True):
    """A bare board, its machine module, and a function that loads a firmware module onto it."""
    board = Board(chip)
    modules = stand_ins(board) | {"esp32": esp32_module(board, new_rmt)}
    loader = Loader(modules)
    return board, modules["machine"], lambda name: loader.load("sunward." + name)
