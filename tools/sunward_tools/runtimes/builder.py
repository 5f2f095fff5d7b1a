"""Finds the runtimes."""

import os
from pathlib import Path

from .errors import RuntimeUnavailable


def unix_binary() -> Path:
    built = Path(__file__).resolve().parents[3] / "build/runtimes/micropython-f32"
    path = Path(os.environ.get("SUNWARD_MICROPYTHON", built))
    if not path.exists():
        raise RuntimeUnavailable(f"{path} does not exist")
    return path
