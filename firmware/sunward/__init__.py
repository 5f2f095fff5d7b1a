"""Sunward: a solar tracker for MicroPython. The same modules run on CPython."""

try:
    from micropython import const as const
except ImportError:

    def const(value: int) -> int:  # type: ignore[misc]
        """CPython's stand-in. MicroPython's compiler folds const() by name, wherever it came from."""
        return value


def _forget_packed(module: object = None) -> None:
    """sunward.mpy has its own: it lets go of the functions that it has read, and of a private module."""
