"""The kits in boards/: each is a set of defaults that tracker.toml overrides."""

from pathlib import Path
from typing import Any

import tomlkit

from sunward_tools.resources import BOARDS

DEFAULT_KIT = "pico-28byj48"


def kit_names() -> list[str]:
    return sorted(path.parent.name for path in BOARDS.glob("*/kit.toml"))


def _read(path: Path) -> dict[str, Any]:
    return tomlkit.parse(path.read_text(encoding="utf-8")).unwrap()


def common_parts(name: str) -> list[str]:
    """The files in boards/common that the kit builds on: its board, then its motors."""
    return list(_read(BOARDS / name / "kit.toml")["common"])


def load_kit(name: str) -> dict[str, Any]:
    kit: dict[str, Any] = {}
    for path in (
        *(BOARDS / "common" / f"{part}.toml" for part in common_parts(name)),
        BOARDS / name / "kit.toml",
    ):
        for table, values in _read(path).items():
            if table != "common":
                kit.setdefault(table, {}).update(values)
    return kit
