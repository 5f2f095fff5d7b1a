"""Runs a virtual tracker and looks at it once a minute."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sunward_tools.simulation import truth
from sunward_tools.simulation.geometry import Alignment, Array, angle_between, normals
from sunward_tools.simulation.panel import place
from sunward_tools.virtual.rig import Rig

_STRETCH_MINUTES = 5 * 1440  # long enough for pvlib to be quick, short enough to keep memory flat


@dataclass
class Stretch:
    """Some consecutive minutes, a row for each."""

    seconds: NDArray[np.int64]
    states: NDArray[np.str_]
    angles: Array
    pointing: Array
    sun: Array
    error: Array  # degrees between the normal and a perfect tracker's


@dataclass
class Summary:
    minutes: int = 0
    tracking_minutes: int = 0
    error_sum: float = 0.0
    worst_error: float = 0.0

    def add(self, stretch: Stretch) -> None:
        errors = stretch.error[stretch.states == "tracking"]
        self.minutes += len(stretch.seconds)
        self.tracking_minutes += len(errors)
        self.error_sum += float(errors.sum())
        self.worst_error = float(errors.max(initial=self.worst_error))

    @property
    def mean_error(self) -> float:
        return self.error_sum / max(1, self.tracking_minutes)


def observe(rig: Rig, minutes: int, errors: Alignment | None = None) -> Iterator[Stretch]:
    """What the rig does from a whole second on, in stretches. `errors` are the real base's."""
    place(rig, errors or Alignment())
    states: list[str] = []
    angles: list[list[float]] = []

    def look() -> None:
        states.append(rig.state)
        angles.append(rig.angles())

    while minutes > 0:
        count = min(minutes, _STRETCH_MINUTES)
        seconds = round(rig.seconds) + 60 * np.arange(count)
        for minute in range(count):
            rig.board.at(rig.board.now + minute * 60_000_000, look)
        rig.run(60 * count)
        poses = np.array(angles)
        pointing = normals(rig.settings, poses, errors)
        sun = truth.true_sun(seconds, rig.settings["site"])
        error = angle_between(pointing, truth.ideal_normals(rig.settings, sun))
        yield Stretch(seconds, np.array(states), poses, pointing, sun, error)
        states.clear()
        angles.clear()
        minutes -= count
