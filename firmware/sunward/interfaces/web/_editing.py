"""Shows the settings without their secrets, and changes them."""

from sunward.interfaces import _change
from sunward.interfaces._checking import checked
from sunward.interfaces.web import _files

if False:
    from typing import Any, Iterator

    from sunward._schema import Settings, Table


def shown() -> "Settings":
    """The settings may have been typed by hand, with keys in any case."""
    settings = _change.stored()
    for table in settings.values():
        for key in table if isinstance(table, dict) else ():
            if key.strip().lower() == "password":
                table[key] = None
    return settings


def change(tracker: "Any", changes: "Settings") -> "Iterator[None]":
    """`changes` has the tables and keys that differ. Null takes one out. Raises ValueError."""
    _change.refuse_if_busy(tracker)
    earlier = _change.stored()
    kit = _files.kit(earlier.get("board")) or {}
    # The tables that are there are complete. A new one takes its pins from the kit.
    kit = {name: kit[name] for name in kit if name not in earlier}
    for settings in checked(lambda schema: _changed(earlier, changes, schema.SCHEMA), kit):
        if not settings:
            yield None
        elif "chip" in (changes.get("system") or ()):
            raise ValueError("system.chip must stay as it is")
        else:
            _change.save(tracker, settings, True)


def _changed(earlier: "Settings", changes: "Settings", schema: "Table") -> "Settings":
    settings = dict(earlier)
    for name, keys in changes.items():
        if keys is None:
            settings.pop(name, None)
        elif isinstance(keys, dict) and isinstance(settings.get(name, {}), dict):
            table = settings[name] = dict(settings.get(name, {}))
            for key in keys:
                _drop_keys_of_choice(table, key, keys[key], schema.get(name, {}).get(key))
            table.update(keys)
            for key in keys:
                if keys[key] is None:
                    del table[key]
        else:
            raise ValueError("%s must be a table, or null" % name)
    return settings


def _drop_keys_of_choice(table: "Table", key: str, new: object, rule: "Any") -> None:
    """A key that only the old choice had, such as an LCD's rows, would be refused."""
    if rule and isinstance(rule[1], dict) and isinstance(new, str):
        for further, its_rule in rule[1].get(table.get(key), {}).items():
            if rule[1].get(new, {}).get(further) != its_rule:
                table.pop(further, None)
