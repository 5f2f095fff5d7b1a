"""pvlib's word on where the sun is and where a perfect tracker would face."""

from typing import Any

import numpy as np
import pvlib
from numpy.typing import ArrayLike

from sunward_tools.simulation.geometry import Array, directions, vectors
from sunward_tools.virtual.true_sun import sun_angles


def true_sun(seconds: ArrayLike, site: dict[str, Any]) -> Array:
    return vectors(*sun_angles(seconds, site))


def target_of(mount: dict[str, Any]) -> Array:
    """The direction in which a heliostat should send the light."""
    if mount["target_offset"]:
        return np.array(mount["target_offset"]) / np.linalg.norm(mount["target_offset"])
    return vectors(mount["target_azimuth"], mount["target_elevation"])


def ideal_normals(settings: dict[str, Any], sun: Array) -> Array:
    """A single axis's limits are part of its ideal, as in pvlib. Other mounts' limits count as error."""
    mount = settings["mount"]
    azimuth, elevation = directions(sun)
    match mount["type"]:
        case "single-axis":
            names = "axis_tilt", "axis_azimuth", "backtrack", "gcr", "cross_axis_tilt"
            limits = settings["axis1"]["min"], settings["axis1"]["max"]
            zenith = np.minimum(90 - elevation, 90)  # pvlib has no answer at night
            best = pvlib.tracking.singleaxis(
                zenith, azimuth, max_angle=limits, **{key: mount[key] for key in names}
            )
            return vectors(best["surface_azimuth"], 90 - best["surface_tilt"])
        case "vertical-axis":
            return vectors(azimuth, 90 - mount["surface_tilt"])
        case "heliostat":
            return vectors(*directions(sun + target_of(mount)))
        case _:
            return sun
