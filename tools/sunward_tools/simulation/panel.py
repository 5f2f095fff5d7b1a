"""How the virtual panel lies at one instant, for the light sensor. geometry.py is slow for a single pose."""

from math import cos, radians, sin

import numpy as np

from sunward_tools.simulation.geometry import Alignment, hinges
from sunward_tools.virtual.rig import Rig


def place(rig: Rig, errors: Alignment) -> None:
    """Set the rig down on a base with these errors."""
    axes, normal = hinges(rig.settings)
    across = np.cross(axes[-1], normal)
    across /= np.linalg.norm(across)
    ways = [axes[-1], across] if len(axes) == 2 else [across, np.cross(normal, across)]
    at_zero, base = np.array([*ways, normal]), errors.base().as_matrix().T
    # A row times one of these is the hinge's cross product with that row.
    crosses = [np.cross(axis, np.eye(3)) for axis in axes]
    turns = list(
        zip(
            crosses,
            [cross @ cross for cross in crosses],
            (errors.axis1_zero, errors.axis2_zero),
            strict=False,
        )
    )

    def panel() -> list[list[float]]:
        rows = at_zero
        for (cross, twice, zero), angle in reversed(list(zip(turns, rig.angles(), strict=True))):
            turn = radians(angle + zero)
            rows = rows + rows @ (sin(turn) * cross + (1 - cos(turn)) * twice)
        return list((rows @ base).tolist())

    rig.panel = panel
