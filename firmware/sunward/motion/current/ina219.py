"""The INA219, which counts its shunt's voltage in steps of 10 microvolts."""

from sunward.motion.current._shunt import ammeter

if False:
    from typing import Callable

    from sunward._schema import Table


def build(table: "Table") -> "Callable[[], float]":
    return ammeter(table, 10e-6)
