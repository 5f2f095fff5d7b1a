"""The registers of a sensor on an axis's I2C bus."""

from sunward.clocks.bus import Bus

if False:
    from machine import I2C

    from sunward._schema import Table


class Chip:
    def __init__(self, table: "Table", address: int) -> None:
        self._bus = Bus(table["i2c"], table["scl_pin"], table["sda_pin"])
        self._address = address
        self._i2c: I2C | None = None

    def read(self, register: int, into: bytearray) -> bytearray:
        self._transfer("readfrom_mem_into", register, into)
        return into

    def write(self, register: int, value: int) -> None:
        self._transfer("writeto_mem", register, bytearray((value,)))

    def _transfer(self, method: str, register: int, data: bytearray) -> None:
        try:
            self._i2c = self._i2c or self._bus.open()
            getattr(self._i2c, method)(self._address, register, data)
        except OSError:
            self._i2c = None  # so that the bus is freed before the next try
            raise ValueError("does not answer at I2C address 0x%02X" % self._address)
