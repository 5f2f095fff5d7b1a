"""The one schema that board and host use, gathered from the packages. docs/settings.md has each key."""

from sunward._schema import SettingsError as SettingsError
from sunward.interfaces import _checking

if False:
    from typing import Any

    from sunward._schema import Settings as Settings
    from sunward._schema import Table as Table

VERSION = _checking.VERSION
SCHEMA: "dict[str, Table]" = {
    name: entry.rules for group in _checking.NEEDED + _checking.OPTIONAL for name, entry in group()
}
OPTIONAL = tuple(name for group in _checking.OPTIONAL for name, _ in group())  # they count only if given


def check(given: "Any", kit: "Settings | None" = None) -> "Settings":
    """The complete settings: the given ones over the kit's over the defaults. Raises SettingsError."""
    checking = _checking.Check(given, kit)
    for _ in checking.steps():
        pass
    return checking.settings
