"""The default for delta T: how far the earth's rotation lags uniform time."""

from sunward import const

# Straight lines between values from Skyfield's time scale: observed since 1973, from historical records
# before, and a forecast after 2026.
# fmt: off
_YEARS = (
    -2000, -1600, -1200, -800, -400, 0, 400, 800, 1000, 1200, 1600, 1680, 1780, 1880, 1900, 1920, 1940,
    1960, 2000, 2005, 2018, 2026, 2050, 2100, 2200, 2300, 2500, 3000, 4000, 5000, 6000,
)
_TENTHS = (
    472275, 378029, 292602, 216983, 154731, 104409, 65348, 29429, 16503, 9146, 1091, 216, 214, -32, -20,
    216, 244, 331, 638, 647, 690, 692, 714, 959, 2216, 4439, 11516, 41669, 150539, 324408, 563273,
)
# fmt: on
_PRESENT = const(21)  # the search starts at 2026
_LAST = const(29)  # the last line starts at 5000


def tenths_of_a_second(days: int) -> int:
    """Delta T, at a number of days since 1 January 2000."""
    months = 24_000 + days * 16 // 487
    year = months // 12
    years = _YEARS
    index = _PRESENT
    while year < years[index] and index:
        index -= 1
    while years[index + 1] <= year and index < _LAST:
        index += 1
    start, value = years[index], _TENTHS[index]
    return value + (_TENTHS[index + 1] - value) * (months - 12 * start) // (12 * (years[index + 1] - start))
