"""Times as people type them, and as the tools print them."""

import re
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)

_OFFSET = r"(?:z|utc|gmt)|(?:utc|gmt)? ?([+-])(\d\d?)(?::?(\d\d))?"
_UNIT_SECONDS = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}


def parse_zone(text: str) -> tzinfo:
    """A name such as America/Denver in any letter case, UTC, or an offset such as -07:00."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if offset := re.fullmatch(_OFFSET, text, re.IGNORECASE):
        sign, hours, minutes = offset.groups("0")
        if int(hours) > 14 or int(minutes) > 59:
            raise ValueError(f"{text!r} is not an offset from UTC")
        return timezone((-1 if sign == "-" else 1) * timedelta(hours=int(hours), minutes=int(minutes)))
    # Abbreviations such as CST and IST mean several zones, and CET would bring summer time with it.
    names = {name.lower(): name for name in available_timezones() if "/" in name}
    if text.lower() not in names:
        raise ValueError(f"{text!r} is not a time zone: use a name such as America/Denver, or -07:00")
    return ZoneInfo(names[text.lower()])


def parse_time(text: str, zone: tzinfo | None = None) -> datetime:
    """An instant. `zone` is for a text that names none. Raises ValueError if that leaves it open."""
    moment = datetime.fromisoformat(text.strip().upper().replace("Z", "+00:00"))
    return moment if moment.tzinfo else _in_zone(moment, zone, text)


def _in_zone(wall: datetime, zone: tzinfo | None, text: str) -> datetime:
    if zone is None:
        raise ValueError(f"{text!r} has no time zone: add Z for UTC, or an offset such as -07:00")
    first, second = wall.replace(tzinfo=zone), wall.replace(tzinfo=zone, fold=1)
    if first.utcoffset() != second.utcoffset():
        happens = "comes twice" if first.timestamp() < second.timestamp() else "does not exist"
        raise ValueError(f"{text!r} {happens} in {zone}, where the clocks change then: add an offset")
    return first


def parse_duration(text: str, shortest: int = 1) -> int:
    """Whole seconds, from a text such as 90, 30s, 10min, 1.5h or 1d."""
    match = re.fullmatch(r"(\d{1,9}(?:\.\d+)?) ?(s|m|min|h|d)?", text.strip().lower())
    seconds = round(float(match[1]) * _UNIT_SECONDS[match[2] or "s"]) if match else -1
    if seconds < shortest:
        raise ValueError(
            f"{text!r} is not a length of time of a second or more, such as 30s, 10min, 1h or 1d"
        )
    return seconds


def unix_seconds(moment: datetime) -> int:
    return (moment - EPOCH) // timedelta(seconds=1)


def iso(seconds: float, zone: tzinfo = timezone.utc) -> str:
    return (EPOCH + timedelta(seconds=seconds)).astimezone(zone).isoformat().replace("+00:00", "Z")
