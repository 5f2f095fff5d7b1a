"""Julian days to and from calendar dates (the SPA's eq. 4 and appendix A.3), in integers.

A Julian day is a pair, (whole days, fraction from 0 up to 1), since one single float would hold it in
steps of six hours. Years are astronomical: 0 is 1 BC. `calendar` is "julian" or "gregorian". Left out,
it is the report's: Julian up to 4 October 1582, and Gregorian from the next day, 15 October.
"""

from sunward import const
from sunward.sun import _check

_FIRST_GREGORIAN_DAY = const(2299161)
_UNIX_EPOCH = const(2440588)  # the Julian day that begins at noon on 1 January 1970


def _is_gregorian(calendar: "str | None", by_date: bool) -> bool:
    if calendar not in (None, "julian", "gregorian"):
        raise ValueError('calendar must be "julian" or "gregorian", not %r' % (calendar,))
    return calendar == "gregorian" if calendar else by_date


def _date(day_number: int, calendar: "str | None") -> "tuple[int, int, int]":
    days = day_number
    if _is_gregorian(calendar, day_number >= _FIRST_GREGORIAN_DAY):
        centuries = (4 * days - 7468865) // 146097  # eq. A15
        days += 1 + centuries - centuries // 4
    days += 1524
    years = (20 * days - 2442) // 7305  # eq. A18
    days -= 1461 * years // 4
    months = days * 10000 // 306001  # eq. A20
    month = (months - 2) % 12 + 1
    return years - (4716 if month > 2 else 4715), month, days - 306001 * months // 10000


def _from_midnight(day_number: int, second: float) -> "tuple[int, float]":
    if second < 43200:
        return day_number - 1, (second + 43200) / 86400
    return day_number, (second - 43200) / 86400


def _to_midnight(day: int, fraction: float) -> "tuple[int, int]":
    _check("fraction", fraction, 0, 1)
    return divmod(day * 86400 + round(fraction * 86400) + 43200, 86400)


def from_date(
    year: int,
    month: int,
    day: int,
    hour: int = 0,
    minute: int = 0,
    second: float = 0,
    calendar: "str | None" = None,
) -> "tuple[int, float]":
    """The Julian day of a date and a time in UT."""
    _check("hour", hour, 0, 23)
    _check("minute", minute, 0, 59)
    _check("second", second, 0, 60)
    years, months = (year, month) if month > 2 else (year - 1, month + 12)
    day_number = 1461 * (years + 4716) // 4 + 306001 * (months + 1) // 10000 + day - 1524
    if _is_gregorian(calendar, (year, month, day) >= (1582, 10, 15)):
        day_number += 2 - years // 100 + years // 400
    if _date(day_number, calendar) != (year, month, day):
        raise ValueError("the date %s-%s-%s does not exist" % (year, month, day))
    return _from_midnight(day_number, hour * 3600 + minute * 60 + second)


def to_date(day: int, fraction: float = 0, calendar: "str | None" = None) -> "tuple[int, ...]":
    """Year, month, day, hour, minute and second, to the nearest second."""
    day_number, second = _to_midnight(day, fraction)
    return _date(day_number, calendar) + (second // 3600, second // 60 % 60, second % 60)


def from_unix(seconds: int) -> "tuple[int, float]":
    days, second = divmod(seconds, 86400)
    return _from_midnight(days + _UNIX_EPOCH, second)


def to_unix(day: int, fraction: float = 0) -> int:
    day_number, second = _to_midnight(day, fraction)
    return (day_number - _UNIX_EPOCH) * 86400 + second
