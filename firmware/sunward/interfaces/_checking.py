"""Checks settings on the board, a piece at a time: loading the whole schema at once takes seconds."""

import sys

from sunward._modules import part, unload

if False:
    from typing import Any, Generator

    from sunward._schema import Settings

# The schema's larger files, each after those that it imports.
_PIECES = (
    "_schema.values _schema.pins _schema.walk clocks._settings mounts._settings motion.feedback._settings "
    "motion._dc_settings motion._settings sensors._settings interfaces._settings"
)


def checked(given: "Any", kit: "Settings | None") -> "Generator[Settings | None, None, None]":
    """Yields None while it works, and then the complete settings. Raises ValueError."""
    before = list(sys.modules)
    try:
        for piece in _PIECES.split():
            part(*piece.rsplit(".", 1))
            yield None
        # It is above this package, which only borrows it.
        schema = __import__("sunward.settings", None, None, ("",))
        yield None
        settings = schema.check(given(schema) if callable(given) else given, kit)
    finally:
        unload(*[name[8:] for name in sys.modules if name not in before and _is_schema(name)])
    yield settings


def _is_schema(name: str) -> bool:
    return name.endswith("settings") or name.startswith("sunward._schema")
