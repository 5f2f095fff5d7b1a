"""The ADXL345 accelerometer."""

from sunward import const
from sunward.motion.feedback._absolute import Absolute
from sunward.motion.feedback._inclinometer import Inclinometer

if False:
    from sunward._schema import Table
    from sunward.motion import Drive

_BW_RATE = const(0x2C)
_RATE_25_HERTZ = const(0x08)
_POWER_CTL = const(0x2D)
_MEASURE = const(0x08)
_DATAX0 = const(0x32)
_COUNTS_A_G = const(256)


def build(table: "Table", drive: "Drive", name: str) -> Absolute:
    setup = (_BW_RATE, _RATE_25_HERTZ), (_POWER_CTL, _MEASURE)
    return Absolute(table, drive, name, Inclinometer(table, setup, _DATAX0, "<hhh", _COUNTS_A_G).read)
