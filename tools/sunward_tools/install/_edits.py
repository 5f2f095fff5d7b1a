"""Settings that were changed on the board, by its page or its buttons, outlast a flash."""

import json
import math
from collections.abc import Callable
from typing import Any

from sunward.settings import SettingsError, check
from sunward_tools.errors import InputError

Settings = dict[str, Any]

RECORD = "flashed.json"
_ABSENT: Any = object()


def last_flashed(record: bytes | None) -> Settings | None:
    """The settings before the first change on the board, if there has been one."""
    try:
        settings = json.loads(record or b"")["settings"]
        return check(settings) if settings else {}
    except (ValueError, LookupError, TypeError):
        return {} if record else None  # with a damaged record, any difference may be a change


def record_of(settings: Settings) -> bytes:
    return json.dumps({"version": 1, "settings": settings}).encode()


def _same(one: Any, other: Any) -> bool:
    """A board that saves its settings writes each float anew, with the seven digits of a single."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    if {type(one), type(other)} in ({float}, {float, int}):
        return math.isclose(one, other, rel_tol=2e-6)
    return bool(one == other)


def merged(flashed: Settings, board: Settings, wanted: Settings, say: Callable[[str], None]) -> Settings:
    """What changed only on the board stays. Where the file has changed too, it wins. Both are said."""
    kept: list[str] = []
    replaced: list[str] = []

    def choose(name: str, was: Any, theirs: Any, ours: Any) -> Any:
        if _same(theirs, was) or _same(theirs, ours):
            return ours
        if isinstance(theirs, dict) and isinstance(ours, dict):
            was = was if isinstance(was, dict) else {}
            table = {
                key: choose(f"{name}.{key}", *(side.get(key, _ABSENT) for side in (was, theirs, ours)))
                for key in theirs | ours
            }
            return {key: value for key, value in table.items() if value is not _ABSENT}
        is_kept = _same(ours, was)
        (kept if is_kept else replaced).append(name[1:] if name.count(".") > 1 else f"[{name[1:]}]")
        return theirs if is_kept else ours

    chosen = choose("", flashed, board, wanted)
    cure = "sunward flash --overwrite drops what was changed on the board"
    try:
        settings: Settings = check(chosen)
    except SettingsError as error:
        raise InputError(
            f"{', '.join(kept)} changed on the board, and with the file's changes, {error}. "
            f"Nothing is copied. {cure}"
        ) from None
    if kept:
        say(f"Kept as changed on the board, and not as in the file: {', '.join(kept)}. {cure}.")
    if replaced:
        say(f"The file replaces what was set on the board for {', '.join(replaced)}.")
    return settings
