"""The default for delta T: how far the earth's rotation lags uniform time."""

from sunward import const

# Straight lines between values from Skyfield's time scale: observed since 1973, from historical records
# before, and a forecast after 2026.
# fmt: off
_YEARS = (
    -2000, -1600, -1200, -800, -400, 0, 400, 800, 1200, 1600, 1680, 1780, 1880, 1900, 1920, 1940, 1960,
    2000, 2005, 2018, 2026, 2050, 2100, 2200, 2500, 3000, 4000, 6000,
)
_TENTHS = (
    472275, 378029, 292602, 216983, 154731, 104409, 65348, 29429, 9146, 1091, 216, 214, -32, -20, 216, 244,
    331, 638, 647, 690, 692, 714, 959, 2216, 11516, 41669, 150539, 563273,
)
# fmt: on
_PRESENT = const(20)  # the search starts at 2026


def tenths_of_a_second(days: int) -> int:
    """Delta T, at a number of days since 1 January 2000."""
    months = 24_000 + days * 16 // 487
    years = _YEARS
    index = _PRESENT
    while months < 12 * years[index] and index > 0:
        index -= 1
    while months >= 12 * years[index + 1] and index < len(years) - 2:
        index += 1
    rise = _TENTHS[index + 1] - _TENTHS[index]
    return _TENTHS[index] + rise * (months - 12 * years[index]) // (12 * (years[index + 1] - years[index]))
