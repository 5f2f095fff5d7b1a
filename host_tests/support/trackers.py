"""Virtual trackers for tests."""

from datetime import datetime

import numpy as np

from sunward_tools import config
from sunward_tools.simulation.run import observe
from sunward_tools.simulation.trace import Trace
from sunward_tools.virtual.board import Board
from sunward_tools.virtual.loader import Loader
from sunward_tools.virtual.modules import machine_module, time_module
from sunward_tools.virtual.rig import Rig

GOLDEN = {"latitude": 39.742476, "longitude": -105.1786}
NOON = "2026-10-17T19:00"  # in Golden


def utc(text):
    return int(datetime.fromisoformat(text + "+00:00").timestamp())


def settings(latitude=GOLDEN["latitude"], longitude=GOLDEN["longitude"], **tables):
    return config.resolve({"site": {"latitude": latitude, "longitude": longitude}, **tables})


def rig(start=NOON, **given):
    return Rig(settings(**given), utc(start))


def watch(tracker, minutes):
    """Every one of the next minutes, as one Stretch."""
    trace = Trace(1)
    for stretch in observe(tracker, minutes):
        trace.add(stretch)
    return trace.joined()


def elevations(directions):
    return np.degrees(np.arcsin(directions[:, 2]))


def steps(tracker):
    return sum(axis.shaft.steps for axis in tracker.axes)


def said(tracker):
    return "\n".join(tracker.console)


def bench(chip="rp2040"):
    """A bare board, its machine module, and a function that loads a firmware module onto it."""
    board = Board(chip)
    machine = machine_module(board)
    loader = Loader({"machine": machine, "time": time_module(board)})
    return board, machine, lambda name: loader.load("sunward." + name)
