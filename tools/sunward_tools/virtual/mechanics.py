"""One virtual axis: its motor, gears or linkage, and switches, wired as the settings say.

The arithmetic is its own, so that it can catch the firmware's being wrong.
"""

from math import asin, degrees, radians, sin

from sunward_tools.virtual.board import Board
from sunward_tools.virtual.motors import CoilMotor, DriverMotor, Shaft

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LIMIT_SWITCH_BEYOND = 2  # degrees past the limit


class VirtualAxis:
    def __init__(self, board: Board, table: "dict[str, Any]", backlash: int = 0) -> None:
        self._board = board
        self._table = table
        self.switches_stuck = False
        self.shaft = Shaft(board, backlash)
        sense = -1 if table["invert"] else 1
        self.motor: CoilMotor | DriverMotor
        if table["output"] == "coils":
            self.motor = CoilMotor(board, self.shaft, sense, table["coil_pins"])
        else:
            pins = table["step_pin"], table["direction_pin"], table["enable_pin"]
            self.motor = DriverMotor(board, self.shaft, sense, *pins, int(table["invert_enable"]))

        self._steps_per_turn: float = table["motor_steps"] * table.get("microsteps", 1)
        for key in "motor_gearing", "gear_ratio":
            top, bottom = table.get(key, "1/1").split("/")
            self._steps_per_turn *= int(top) / int(bottom)

        # A kit with a switch is switched on wherever it happens to stand; one without stands at home.
        self.start_angle: float = table["home"] if table["home_pin"] is None else table["park"]
        low_home = table["home_pin"] is None or table["home"] < table["min"]
        if table["home_pin"] is not None:
            self._add_switch(board, table["home_pin"], table["home"], -1 if low_home else 1)
        if table["limit_pin"] is not None:
            side = 1 if low_home else -1
            at = table["max" if low_home else "min"] + side * _LIMIT_SWITCH_BEYOND
            self._add_switch(board, table["limit_pin"], at, side)

    def angle(self) -> float:
        self._board.catch_up()
        table, turns = self._table, self.shaft.load / self._steps_per_turn
        if table["drive"] == "gears":
            return self.start_angle + 360 * turns
        # screw^2 = (base - arm)^2 + 4 base arm sin^2(corner / 2)
        base, arm = table["linkage_base"], table["linkage_arm"]
        apart, product = base - arm, 4 * base * arm
        corner = (table["linkage_opening"] + self.start_angle + 180) % 360 - 180
        side = 1 if corner > 0 else -1
        screw = (apart**2 + product * sin(radians(corner / 2)) ** 2) ** 0.5
        screw += side * turns * table["screw_lead"]
        now = side * 2 * degrees(asin(min(1, max(0, screw**2 - apart**2) / product) ** 0.5))
        return float(self.start_angle + now - corner)

    def _add_switch(self, board: Board, pin: int, angle: float, side: int) -> None:
        normally_closed = self._table["switches"] == "normally-closed"
        board.inputs[pin] = lambda: int(
            (self.switches_stuck or side * (self.angle() - angle) >= 0) == normally_closed
        )
