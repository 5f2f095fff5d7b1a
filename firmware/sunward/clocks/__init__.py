"""Time sources. All times are Unix seconds, in UTC.

A clock has set(seconds), and now(), which raises ClockError if it has no time that it can vouch for.
GPS and NTP are better sources that answer when they can: they have start(), poll() and stop().
"""


class ClockError(Exception):
    """The source has no time that it can vouch for. The message gives the cause."""
