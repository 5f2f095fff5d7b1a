"""Sunward: a solar tracker for MicroPython. The same modules run on CPython."""

try:
    from micropython import const as const
except ImportError:

    def const(value: int) -> int:  # type: ignore[misc]
        """CPython's stand-in. MicroPython's compiler folds const() by name, wherever it came from."""
        return value


def _forget_pages() -> None:
    """Pages are functions that sunward.mpy reads from flash as they are called. Sources have none."""
