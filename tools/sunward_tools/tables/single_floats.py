"""The firmware's SPA as a board computes it, on the host alone.

All but the last step is in integers, which CPython gets the same. Only the turn to the horizon has to be
done again here, in single floats.
"""

import importlib.util
from types import ModuleType
from typing import Any

import numpy as np

from sunward.sun import Site, spa
from sunward_tools.bench.judge import DELTA_T, Cases


def _spa_with(table_source: str) -> Any:
    """A copy of the module, so that whoever else has imported it keeps the full tables."""
    assert spa.__spec__ and spa.__spec__.loader
    copy: Any = importlib.util.module_from_spec(spa.__spec__)
    spa.__spec__.loader.exec_module(copy)
    copy._spa_tables = ModuleType("_spa_tables")
    exec(table_source, vars(copy._spa_tables))
    return copy


def positions(table_source: str, cases: Cases) -> tuple[np.ndarray, np.ndarray]:
    """Airless azimuths and elevations, with `table_source` as the text of _spa_tables.py."""
    method = _spa_with(table_source)
    single = Cases(cases.seconds, cases.latitude.astype(np.float32), cases.longitude.astype(np.float32))
    vectors = [
        method._topocentric(method._geocentric(seconds, DELTA_T, 0, 0), Site(latitude, longitude))
        for seconds, latitude, longitude in single.rows()
    ]
    meridian, west, pole = np.array(vectors, np.float32).T
    to_degrees = np.float32(180) / np.float32(np.pi)
    latitude = single.latitude * (np.float32(np.pi) / np.float32(180))
    south = meridian * np.sin(latitude) - pole * np.cos(latitude)
    up = meridian * np.cos(latitude) + pole * np.sin(latitude)
    return (
        (np.arctan2(west, south) * to_degrees + np.float32(180)) % np.float32(360),
        np.arctan2(up, np.sqrt(south * south + west * west)) * to_degrees,
    )
