"""The kits in boards/: each is a set of defaults that tracker.toml overrides."""

from typing import Any

import tomlkit

from sunward_tools.resources import BOARDS

DEFAULT_KIT = "pico-28byj48"


def kit_names() -> list[str]:
    return sorted(path.parent.name for path in BOARDS.glob("*/kit.toml"))


def load_kit(name: str) -> dict[str, Any]:
    return tomlkit.parse((BOARDS / name / "kit.toml").read_text(encoding="utf-8")).unwrap()
