"""Readers for single values. Each gives the clean value, or raises ValueError with the reason."""

if False:
    from typing import Any


def _plain(value: str) -> str:
    """Without the signs that word processors and maps put in place of a minus and a space."""
    for sign in "\u2212", "\u2013", "\u2014", "\u2010", "\u2011":
        value = value.replace(sign, "-")
    return value.replace("\u00a0", " ").replace("\u202f", " ").strip().lower()


def _decimal(word: str, high: float) -> float:
    units, comma, decimals = word.lstrip("+-").partition(",")
    grouped = comma and len(decimals) == 3 and (units + decimals).isdigit() and units[:1] not in "0"
    if grouped and int(units + decimals) <= high:
        raise ValueError("is ambiguous: write %r without the comma, or with a point" % word)
    try:
        return int(word) if units.isdigit() and not comma else float(word.replace(",", "."))
    except ValueError:
        raise ValueError("must be a number, not %r" % word)


def number(value: "Any", low: float, high: float) -> float:
    if isinstance(value, str):
        value = _decimal(_plain(value), high)
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        raise ValueError("must be a number, not %r" % (value,))
    if not low <= value <= high:  # also true of NaN
        raise ValueError("must be from %s to %s, not %s" % (low, high, value))
    return value


def coordinate(value: "Any", most: int, letters: str) -> float:
    """Decimal, or degrees, minutes and seconds. `letters` are those of the positive and negative side."""
    if not isinstance(value, str):
        return number(value, -most, most)
    rest = _plain(value)
    for word in "north", "south", "east", "west":
        rest = rest.replace(word, " " + word[0])
    if "d" in rest and "m" in rest:  # as in 39d44m33s, whose s is not for south
        start, seconds = rest.split("m", 1)
        rest = (
            start.replace("d", " ")
            + " "
            + (seconds.replace("s", " ", 1) if seconds.strip()[:1].isdigit() else seconds)
        )
    for mark in ("deg", "\u00b0", "\u00ba", "\u02da", "\u2032", "\u2033", "\u2019", "\u201d", "'", '"', ":"):
        rest = rest.replace(mark, " ")
    rest = rest.strip()
    side = rest[:1] if rest[:1].isalpha() else rest[-1:] if rest[-1:].isalpha() else ""
    rest = (rest[1:] if side == rest[:1] else rest[:-1]).strip() if side else rest
    sign = rest[:1] if rest[:1] in ("+", "-") else ""
    words = rest[len(sign) :].split()
    last = words[-1].replace(",", ".").replace(".", "", 1) if words else ""
    digits = len(rest) < 60 and all(word.isdigit() for word in words[:-1] + [last])
    if side not in "nsew" or len(words) > 3 or not digits:
        raise ValueError(
            'must be degrees such as 39.74 or "39 44 33 %s", not %r' % (letters[0].upper(), value)
        )
    if side not in letters:
        raise ValueError("must be %s or %s, not %r" % (letters[0].upper(), letters[1].upper(), value))
    if sign and side:
        raise ValueError("has both a sign and a hemisphere letter, in %r: keep one" % value)
    angle: float = 0
    for place, word in enumerate(words):
        part = _decimal(word, 0)
        if place and part >= 60:
            raise ValueError("has minutes or seconds of 60 or more, in %r" % value)
        angle += part / 60**place if place else part
    return number(-angle if sign == "-" or side == letters[1] else angle, -most, most)


def whole(value: "Any", low: int, high: int) -> int:
    value = number(value, low, high)
    if value != int(value):
        raise ValueError("must be a whole number, not %s" % value)
    return int(value)


def flag(value: "Any") -> bool:
    if isinstance(value, str) and _plain(value) in ("true", "yes", "on", "false", "no", "off"):
        return _plain(value) in ("true", "yes", "on")
    if not isinstance(value, bool):
        raise ValueError("must be true or false, not %r" % (value,))
    return value


def text(value: "Any") -> str:
    if not isinstance(value, str):
        raise ValueError("must be text in quotes, not %r" % (value,))
    return value


def secret(value: "Any") -> str:
    """Text that no message may repeat."""
    if not isinstance(value, str):
        raise ValueError("must be text in quotes")
    return value


def host_name(value: "Any") -> str:
    name = text(value).strip().lower()
    for label in name.split("."):
        if not 0 < len(label) < 64 or label.strip("abcdefghijklmnopqrstuvwxyz0123456789-"):
            raise ValueError("must be a host's name or its IPv4 address, not %r" % value)
    return name


def pin(value: "Any") -> int:
    if isinstance(value, str):
        value = _plain(value).replace("gpio", "").replace("gp", "")
    return whole(value, 0, 48)


def led_pin(value: "Any") -> "int | str":
    """A Pico W's LED hangs on the radio chip, and has a name but no number."""
    return "LED" if str(value).upper() == "LED" else pin(value)


def four_pins(value: "Any") -> list[int]:
    if not isinstance(value, list) or len(value) != 4:
        raise ValueError("must be a list of four pins, for IN1 to IN4")
    return [pin(item) for item in value]


def fraction(value: "Any") -> tuple[int, int]:
    """Numerator and denominator of 3, 2.5, "25792/405" or "60:1", with no rounding."""
    sides = str(value).replace(",", ".").replace(":", "/").split("/")
    exact = []
    for side in sides:
        units, _, decimals = side.strip().partition(".")
        digits = units + decimals
        if len(sides) > 2 or not digits.isdigit() or len(digits) > 12 or not int(digits):
            raise ValueError('must be a number above 0 or a fraction such as "60/16", not %r' % (value,))
        exact.append((int(digits), 10 ** len(decimals)))
    exact.append((1, 1))
    return exact[0][0] * exact[1][1], exact[0][1] * exact[1][0]


def ratio(value: "Any") -> str:
    """A fraction as text, because a float on the board would round it."""
    return "%d/%d" % fraction(value)


def years(value: "Any") -> str:
    span = text(value).split(":")
    if len(span) != 2 or not all(year.strip().isdigit() for year in span) or int(span[0]) > int(span[1]):
        raise ValueError('must be a first and a last year, such as "2020:2080", not %r' % (value,))
    return "%d:%d" % (whole(int(span[0]), 0, 6000), whole(int(span[1]), 0, 6000))


def span(value: "Any", most: float) -> list[float]:
    """The lowest and the highest angle, from both or from one that holds either way."""
    if not isinstance(value, list):
        return [-number(value, 0.1, most), number(value, 0.1, most)]
    if len(value) != 2 or number(value[0], -most, most) >= number(value[1], -most, most):
        raise ValueError("must be one angle, or a list of the lowest and the highest")
    return [number(angle, -most, most) for angle in value]


def offset(value: "Any") -> list[float]:
    metres = [number(item, -100000, 100000) for item in value] if isinstance(value, list) else []
    if len(metres) != 3 or not any(metres):
        raise ValueError("must be a list of metres east, north and up, not all of them 0")
    return metres


# Rules that several packages share.
PIN = (..., pin)
OPTIONAL_PIN = (None, pin)
CONTACT: "tuple[str, dict[str, Any]]" = ("normally-open", {"normally-open": {}, "normally-closed": {}})
