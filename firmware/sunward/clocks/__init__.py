"""Time sources. Each has now(), which gives Unix seconds in UTC or raises ClockError."""


class ClockError(Exception):
    """The source has no time that it can vouch for. The message gives the cause."""
