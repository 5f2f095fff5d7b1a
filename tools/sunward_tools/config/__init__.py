"""From the user's tracker.toml to the settings as the board gets them."""

import json
import secrets
from pathlib import Path
from typing import Any

from sunward._schema.walk import choose, tidy
from sunward.settings import SettingsError, check
from sunward_tools.config.kits import DEFAULT_KIT, _kit_under, kit_names
from sunward_tools.config.toml_file import TomlFile
from sunward_tools.errors import BoardError, InputError

Settings = dict[str, Any]

GOLDEN = {"latitude": 39.742476, "longitude": -105.1786}  # NREL's site


def resolve(given: dict[str, Any]) -> Settings:
    """The given settings over their kit's defaults, checked. Raises SettingsError."""
    given = tidy("", given)
    try:
        name = choose(given.get("board", DEFAULT_KIT), kit_names())
    except ValueError as error:
        raise SettingsError("board", str(error)) from None
    settings: Settings = check({**given, "board": name}, _kit_under(name, given))
    return settings


def load(path: Path | None, **site: float | None) -> Settings:
    """Read and check a file, or take the default kit. Site keys that are not None override the file's."""
    file = TomlFile(path) if path else None
    try:
        given = tidy("", file.values() if file else {})
        overrides = {key: value for key, value in site.items() if value is not None}
        return resolve({**given, "site": tidy("site", given.get("site", {})) | overrides})
    except SettingsError as error:
        raise InputError(f"{file.place(error.args[0])}: {error}" if file else str(error)) from None


def _has_site(path: Path | None) -> bool:
    """Whether the file gives a coordinate. One that is broken counts as giving it, and `load` says why."""
    try:
        site = tidy("site", tidy("", TomlFile(path).values() if path else {}).get("site", {}))
    except SettingsError:
        return True
    return site.get("latitude") is not None or site.get("longitude") is not None


def _written_homes(path: Path) -> list[str]:
    """The axes whose home a valid file gives."""
    given = tidy("", TomlFile(path).values())
    return [name for name in ("axis1", "axis2") if "home" in tidy(name, given.get(name, {}))]


def load_with_site(path: Path) -> Settings:
    settings = load(path)
    if settings["site"]["latitude"] is None:
        raise InputError(f"{path} leaves the site to the GPS, and this needs it: copy it from sunward log")
    return settings


def from_board(data: bytes | None) -> Settings:
    """The settings in a board's settings.json, which someone may have edited there."""
    if not data:
        raise BoardError("the board has no settings: run sunward flash")
    try:
        settings: Settings = check(json.loads(data))
    except (ValueError, RecursionError) as error:
        raise BoardError(f"the board's settings.json cannot be used ({error}): run sunward flash") from None
    return settings


def _new_password() -> str:
    """67 bits, in letters that a phone types with no shift and that nobody mistakes for each other."""
    return "-".join("".join(secrets.choice("abcdefghjkmnpqrstuvwxyz") for _ in range(5)) for _ in range(3))


def store_table(path: Path, name: str, values: dict[str, Any]) -> None:
    """Set these keys in the file, and keep all else as the user wrote it."""
    TomlFile(path).store_table(name, values)
