"""Checks one table of settings against its rules."""

from sunward._schema import SettingsError

if False:
    from typing import Any

    from sunward.settings import Table


def check_table(name: str, rules: "Table", given: "Any", kit: "Table") -> "Table":
    """The table with every key that applies: as given, or else from the kit, or else the default."""
    if not isinstance(given, dict):
        raise SettingsError(name, "must be a table of settings")
    table: Table = {}
    prefix = name + "." if name else ""
    _fill(table, prefix, rules, given, kit)
    for key in given:
        if key not in table:
            raise SettingsError(prefix + key, "is not a setting here")
    return table


def _fill(table: "Table", prefix: str, rules: "Table", given: "Table", kit: "Table") -> None:
    for key in sorted(rules):
        rule = rules[key]
        value = given.get(key)
        if value is None:
            value = kit.get(key, rule[0])
        try:
            if value is ...:
                raise ValueError("is missing")
            if value is not None:
                value = _choose(value, rule[1]) if isinstance(rule[1], dict) else rule[1](value, *rule[2:])
        except ValueError as error:
            raise SettingsError(prefix + key, str(error))
        table[key] = value
        if isinstance(rule[1], dict):
            _fill(table, prefix, rule[1][value], given, kit)


def _choose(value: "Any", choices: "Table") -> str:
    name = str(value)
    if name not in choices:
        raise ValueError("must be one of %s; not %r" % (", ".join(sorted(choices)), value))
    return name
