"""Unix seconds to and from Gregorian dates, in UTC.

The time module will not do: its epoch is 2000 on an ESP32 and 1970 on a Pico.
"""


def _days(year: int, month: int, day: int) -> int:
    # Years are counted from March, which puts the leap day last.
    if month < 3:
        year -= 1
        month += 12
    return 365 * year + year // 4 - year // 100 + year // 400 + (153 * month - 457) // 5 + day - 719469


def to_seconds(year: int, month: int, day: int, hour: int = 0, minute: int = 0, second: int = 0) -> int:
    """Unix seconds. Raises ValueError for a date or a time of day that does not exist."""
    days = _days(year, month, day)
    if not (
        0 < month < 13
        and day > 0
        and days < _days(year, month + 1, 1)
        and 0 <= hour < 24
        and 0 <= minute < 60
        and 0 <= second < 60
    ):
        raise ValueError(
            "impossible date %d-%02d-%02d %02d:%02d:%02d" % (year, month, day, hour, minute, second)
        )
    return days * 86400 + (hour * 3600 + minute * 60 + second)


def from_seconds(seconds: int) -> tuple[int, int, int, int, int, int]:
    """Year, month, day, hour, minute and second."""
    days, rest = divmod(seconds, 86400)
    year = 1971 + days * 400 // 146097
    while _days(year, 1, 1) > days:
        year -= 1
    month = 12
    while _days(year, month, 1) > days:
        month -= 1
    return year, month, days - _days(year, month, 1) + 1, rest // 3600, rest // 60 % 60, rest % 60


def iso(seconds: int) -> str:
    """The time as ISO 8601 text."""
    return "%04d-%02d-%02dT%02d:%02d:%02dZ" % from_seconds(seconds)
