"""From the user's tracker.toml to the settings as the board gets them."""

from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from sunward.settings import SettingsError, check
from sunward_tools.errors import InputError
from sunward_tools.kits import DEFAULT_KIT, kit_names, load_kit
from sunward_tools.text_files import output_file, read_text

Settings = dict[str, Any]

GOLDEN = {"latitude": 39.742476, "longitude": -105.1786}  # NREL's site


def resolve(given: dict[str, Any]) -> Settings:
    """The given settings over their kit's defaults, checked. Raises SettingsError."""
    name = given.get("board", DEFAULT_KIT)
    if name not in kit_names():
        raise SettingsError("board", f"must be one of {', '.join(kit_names())}; not {name!r}")
    settings: Settings = check({**given, "board": name}, load_kit(name))
    return settings


def load(path: Path | None, **site: float | None) -> Settings:
    """Read and check a file, or take the default kit. Site keys that are not None override the file's."""
    given: dict[str, Any] = {}
    if path is not None:
        try:
            given = tomlkit.parse(read_text(path)).unwrap()
        except TOMLKitError as error:
            raise InputError(f"{path}: {error}") from None
    if isinstance(given.setdefault("site", {}), dict):
        given["site"].update({key: value for key, value in site.items() if value is not None})
    try:
        return resolve(given)
    except SettingsError as error:
        raise InputError(f"{path}: {error}" if path else str(error)) from None


def store_table(path: Path, name: str, values: dict[str, Any]) -> None:
    """Set these keys in the file, and keep all else as the user wrote it."""
    document = tomlkit.parse(read_text(path))
    table = document.setdefault(name, tomlkit.table())
    for key, value in values.items():
        table[key] = value
    with output_file(path) as file:
        file.write(tomlkit.dumps(document))
