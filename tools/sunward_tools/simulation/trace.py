"""A bounded share of a simulation's minutes, kept for drawing."""

from dataclasses import fields

import numpy as np

from sunward_tools.simulation.run import Stretch

_MOST_POINTS = 6000


class Trace:
    def __init__(self, minutes: int) -> None:
        self.stride = -(-minutes // _MOST_POINTS)
        self._kept: list[Stretch] = []

    def add(self, stretch: Stretch) -> None:
        chosen = stretch.seconds // 60 % self.stride == 0
        self._kept.append(Stretch(*(getattr(stretch, field.name)[chosen] for field in fields(Stretch))))

    def joined(self) -> Stretch:
        return Stretch(
            *(np.concatenate([getattr(part, field.name) for part in self._kept]) for field in fields(Stretch))
        )
