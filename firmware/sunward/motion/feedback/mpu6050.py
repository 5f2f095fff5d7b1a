"""The MPU6050's accelerometer. Its WHO_AM_I is not asked, because copies give other answers."""

from sunward import const
from sunward.motion.feedback._absolute import Absolute
from sunward.motion.feedback._inclinometer import Inclinometer

if False:
    from sunward._schema import Table
    from sunward.motion import Drive

_CONFIG = const(0x1A)
_FILTER_10_HERTZ = const(5)
_ACCEL_XOUT_H = const(0x3B)
_PWR_MGMT_1 = const(0x6B)
_COUNTS_A_G = const(16384)


def build(table: "Table", drive: "Drive", name: str) -> Absolute:
    setup = (_PWR_MGMT_1, 0), (_CONFIG, _FILTER_10_HERTZ)
    return Absolute(table, drive, name, Inclinometer(table, setup, _ACCEL_XOUT_H, ">hhh", _COUNTS_A_G).read)
