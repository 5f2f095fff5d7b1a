"""Readers for single values. Each gives the clean value, or raises ValueError with the reason."""

if False:
    from typing import Any


def number(value: "Any", low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        raise ValueError("must be a number, not %r" % (value,))
    if not low <= value <= high:  # also true of NaN
        raise ValueError("must be from %s to %s, not %s" % (low, high, value))
    return value


def whole(value: "Any", low: int, high: int) -> int:
    value = number(value, low, high)
    if value != int(value):
        raise ValueError("must be a whole number, not %s" % value)
    return int(value)


def flag(value: "Any") -> bool:
    if not isinstance(value, bool):
        raise ValueError("must be true or false, not %r" % (value,))
    return value


def text(value: "Any") -> str:
    if not isinstance(value, str):
        raise ValueError("must be text in quotes, not %r" % (value,))
    return value


def pin(value: "Any") -> int:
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
    sides = str(value).replace(":", "/").split("/")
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
