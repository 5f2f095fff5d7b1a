"""The engine that reads tables of settings. It knows no part by name: each package has a `_settings.py`.

A rule is (default, reader, the reader's limits...). A default of ... means that the key must be given,
and None that it is optional or follows from other keys. In place of a reader, a dict lists the choices,
each with the further rules that it brings. Where those are many, a function stands in their place and gives
them, so that the rules of all choices are never on the heap at once.
"""

if False:
    from typing import Any, Callable, Iterable, Mapping

    Table = dict[str, Any]
    Settings = dict[str, Any]


class SettingsError(ValueError):
    """SettingsError(key, reason): a setting that cannot be used. The key is dotted, as in site.latitude."""

    def __str__(self) -> str:
        return "%s %s" % self.args


class Entry:
    """What a package says of one table, or of one choice in a table."""

    def __init__(
        self,
        rules: "Table | Callable[[], Table]",
        complete: "Callable[[str, Settings], None]" = lambda name, settings: None,
        passive_pins: "Iterable[str]" = (),
        excludes: "Callable[[Table], dict[str, str]]" = lambda table: {},
    ) -> None:
        """`complete` gets the table's name, and all the settings.

        complete      fills in what follows from other keys, and raises SettingsError for what cannot work
        passive_pins  the keys whose pins are only read, with no pull-up
        excludes      gets this table, and gives the later ones for which it leaves no use, each with why
        """
        self.rules: Any = rules
        self.complete = complete
        self.passive_pins = passive_pins
        self.excludes = excludes


def choices(entries: "Mapping[str, Entry]") -> "Table":
    """The entries as a rule's choices."""
    return {name: entry.rules for name, entry in entries.items()}


def rules_of(choice: "Table | Callable[[], Table]") -> "Table":
    """The further rules that it brings."""
    return choice() if callable(choice) else choice
