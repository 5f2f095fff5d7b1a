"""Gathers the packages' tables into the one schema that board and host use. docs/settings.md has each key."""

from sunward._schema import SettingsError as SettingsError
from sunward._schema import pins
from sunward._schema.values import text, whole
from sunward._schema.walk import check_table, tidy
from sunward.clocks import _settings as clocks
from sunward.interfaces import _settings as interfaces
from sunward.motion import _settings as motion
from sunward.mounts import _settings as mounts
from sunward.sensors import _settings as sensors
from sunward.sun import _settings as sun
from sunward.supervisor import _settings as supervisor
from sunward.supervisor.light._settings import LIGHT

if False:
    from typing import Any

    from sunward._schema import Entry
    from sunward._schema import Settings as Settings
    from sunward._schema import Table as Table

VERSION = 1

# A table may lean on those before it. The order is fixed, so that board and host name the same error.
_NEEDED = [("system", pins.SYSTEM)] + sun.TABLES + mounts.TABLES + supervisor.TABLES
_NEEDED += clocks.TABLES + motion.TABLES
_ENTRIES = (
    _NEEDED + mounts.OPTIONAL + clocks.SOURCES + sensors.SENSORS + [("light", LIGHT)] + interfaces.INTERFACES
)
_TOP = {"version": (VERSION, whole, 1, 1000), "board": ("custom", text)}

SCHEMA: "dict[str, Table]" = {name: entry.rules for name, entry in _ENTRIES}
OPTIONAL = tuple(name for name, _ in _ENTRIES[len(_NEEDED) :])  # they count only if given


def check(given: "Any", kit: "Settings | None" = None) -> "Settings":
    """The complete settings: the given ones over the kit's over the defaults. Raises SettingsError."""
    given = tidy("", given)
    settings = check_table("", _TOP, given, {}, SCHEMA)
    if settings["version"] > VERSION:
        raise SettingsError("version", "is %d: these settings need a newer Sunward" % settings["version"])
    for name, entry in _ENTRIES:
        if reason := entry.unused(settings):
            if given.get(name):
                raise SettingsError(name, "has no use: " + reason)
        elif name not in OPTIONAL or name in given:
            table = tidy(name, given.get(name, {}))
            settings[name] = check_table(name, entry.rules, table, (kit or {}).get(name, {}), SCHEMA)
    pins.check(settings, [name + "." + key for name, entry in _ENTRIES for key in entry.passive_pins])
    for name, entry in _present(settings):
        entry.complete(name, settings)
    return settings


def _present(settings: "Settings") -> "list[tuple[str, Entry]]":
    return [(name, entry) for name, entry in _ENTRIES if name in settings]


def _modules(settings: "Settings") -> list[str]:
    """The optional modules that these checked settings call for."""
    found = clocks.files(settings) + sensors.files(settings) + interfaces.files() + ["_optional"]
    for name, entry in _present(settings):
        found.extend(entry.modules(name, settings))
    return ["sunward." + name for name in found]
