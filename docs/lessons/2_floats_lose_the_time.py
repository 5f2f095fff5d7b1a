"""Lesson 2: what a chip's single float makes of the time. It runs on a computer and on a board."""

import struct

from sunward.civil import to_seconds

NOW = to_seconds(2027, 3, 1, 16, 58, 20)
DEGREES_A_SECOND = 360 / 86400


def single(number: float) -> float:
    """The nearest number that fits in 32 bits. On a board, every float is like this."""
    return struct.unpack("f", struct.pack("f", number))[0]


def report(form: str, seconds_lost: float) -> None:
    print("%-26s %12.3f %11.5f" % (form, abs(seconds_lost), abs(seconds_lost) * DEGREES_A_SECOND))


days, seconds = divmod(NOW, 86400)
# Julian days start at noon, and day 2440588 started on 1 January 1970.
whole, part = 2440588 + days, (seconds - 43200) / 86400

print("the time kept as           seconds lost degrees off")
report("a Julian day", (single(whole + part) - whole - part) * 86400)
report("Unix seconds", int(single(NOW)) - NOW)
report("whole days and a fraction", single(seconds / 86400) * 86400 - seconds)
