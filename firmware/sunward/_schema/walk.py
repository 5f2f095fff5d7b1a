"""Checks one table of settings against its rules."""

from sunward._schema import SettingsError, rules_of

if False:
    from typing import Any, Iterable

    from sunward._schema import Table

_LONGEST_SHOWN = 60  # letters of a key that is none


def tidy(name: str, given: "Any") -> "Table":
    """The table with its keys in lower case, and with underscores for hyphens and spaces."""
    if not isinstance(given, dict):
        raise SettingsError(name or "settings", "must be a table of settings")
    table: Table = {}
    for key in given:
        clean = key.strip().lower().replace("-", "_").replace(" ", "_")
        if clean in table:
            raise SettingsError((name + "." + clean).lstrip("."), "is given twice")
        table[clean] = given[key]
    return table


class UnknownKey(SettingsError):
    """UnknownKey(dotted key, reason): the table has no such key, though another table may."""


def refuse_unknown(name: str, given: "Table", known: list[str]) -> None:
    """It comes first, because a misspelt key is the cause of the one that is then missing."""
    for key in sorted(given):
        if key not in known:
            shown = key[:_LONGEST_SHOWN]
            raise UnknownKey(name + "." + shown if name else shown, "is not a setting" + suggest(key, known))


def check_table(name: str, rules: "Table", given: "Table", kit: "Table") -> "Table":
    """The table with every key that applies: as given, or else from the kit, or else the default."""
    prefix = name + "." if name else ""
    table: Table = {}
    _fill(table, prefix, rules, given, kit)
    for key in sorted(given):
        if name and key not in table:
            choice = [other for other in table if key in keys_of({0: rules.get(other, (0, 0))})] or [
                "geometry"
            ]
            reason = "is not a setting when %s is %s" % (choice[0], table[choice[0]] or "left out")
            raise SettingsError(prefix + key, reason)
    return table


def suggest(word: str, known: "Iterable[str]") -> str:
    """The end of a message that names the nearest of the known words, if one is near."""
    most = max(2, len(word) // 3)
    distance, nearest = min((_distance(word, other, most), other) for other in set(known))
    starting = sorted(other for other in known if len(word) > 2 and other.startswith(word[:3]))
    if distance <= max(1, len(word) // 3) or starting:
        return ": did you mean %s?" % (nearest if distance <= 2 or not starting else starting[0])
    return ""


def _distance(first: str, second: str, most: int) -> int:
    """How many letters must be added, dropped or changed. It gives up beyond `most`, as counting is slow."""
    if abs(len(first) - len(second)) > most:
        return most + 1
    row = list(range(len(second) + 1))
    for letter in first.encode():  # MicroPython would intern each letter of a text, for good
        above, row = row, [row[0] + 1]
        for at, other in enumerate(second.encode()):
            row.append(min(row[at] + 1, above[at + 1] + 1, above[at] + (letter != other)))
        if min(row) > most:
            return most + 1
    return row[-1]


def keys_of(rules: "dict[Any, Any]") -> list[str]:
    """Every key, whichever choices are made."""
    keys = list(rules)
    for rule in rules.values():
        for further in rule[1].values() if isinstance(rule[1], dict) else ():
            keys += keys_of(rules_of(further))
    return keys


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
                value = choose(value, rule[1]) if isinstance(rule[1], dict) else rule[1](value, *rule[2:])
        except ValueError as error:
            raise SettingsError(prefix + key, str(error))
        table[key] = value
        if isinstance(rule[1], dict) and value is not None:
            _fill(table, prefix, rules_of(rule[1][value]), given, kit)


def choose(value: "Any", choices: "Iterable[str]") -> str:
    name = str(value).strip().lower().replace("_", "-").replace(" ", "-")
    if name not in choices:
        raise ValueError(
            "must be one of %s; not %r%s" % (", ".join(sorted(choices)), value, suggest(name, choices))
        )
    return name
