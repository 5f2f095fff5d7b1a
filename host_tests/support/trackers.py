"""Virtual trackers for tests."""

from datetime import datetime

import numpy as np

from sunward_tools import config
from sunward_tools.simulation.run import observe
from sunward_tools.simulation.trace import Trace
from sunward_tools.virtual.board import Board
from sunward_tools.virtual.esp32 import esp32_module
from sunward_tools.virtual.loader import Loader
from sunward_tools.virtual.rig import Rig, stand_ins

GOLDEN = {"latitude": 39.742476, "longitude": -105.1786}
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


def bench(chip="rp2040", new_rmt=True):
    """A bare board, its machine module, and a function that loads a firmware module onto it."""
    board = Board(chip)
    modules = stand_ins(board) | {"esp32": esp32_module(board, new_rmt)}
    loader = Loader(modules)
    return board, modules["machine"], lambda name: loader.load("sunward." + name)
