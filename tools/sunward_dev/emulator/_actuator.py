"""The actuator kit's mechanics, on the emulated Pico."""

from math import acos, cos, degrees, radians, sqrt
from typing import Any

from sunward_dev.emulator.pico import EmulatedPico


class Actuator:
    def __init__(self, pico: EmulatedPico, table: dict[str, Any], angle: float = 0) -> None:
        """`table` is the axis's, with a linkage that opens as the angle rises."""
        self._process, self._table = pico._process, table
        top, bottom = map(int, table["pulses_per_turn"].split("/"))
        self._edge_length = table["screw_lead"] * bottom / (2 * top)
        place, low, high = map(self._edges_at, (angle, table["home"], table["far_end"]))
        pins = {"forward": table["in1_pin"], "back": table["in2_pin"], "reed": table["pulse_pin"]}
        speed = (high - low) / table["travel_seconds"]
        self._process.ask("addActuator", place=place, low=low, high=high, speed=speed, **pins)

    def angle(self) -> float:
        base, arm = self._table["linkage_base"], self._table["linkage_arm"]
        length = self._process.ask("actuator")["place"] * self._edge_length
        corner = degrees(acos((base**2 + arm**2 - length**2) / (2 * base * arm)))
        return float(corner - self._table["linkage_opening"])

    def driven_seconds(self) -> float:
        return float(self._process.ask("actuator")["drivenNanos"] / 1e9)

    def jam(self) -> None:
        self._process.ask("actuator", jammed=True)

    def _edges_at(self, angle: float) -> float:
        base, arm = self._table["linkage_base"], self._table["linkage_arm"]
        corner = radians(self._table["linkage_opening"] + angle)
        return float(sqrt(base**2 + arm**2 - 2 * base * arm * cos(corner)) / self._edge_length)
