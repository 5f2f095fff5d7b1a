"""Fits an axis with the DC motor and the sensors that its table names."""

from functools import cache
from math import cos, radians, sqrt
from typing import Any

from sunward_tools.virtual._angle_sensors import ANGLE_SENSORS, AngleSensor, Potentiometer
from sunward_tools.virtual._current_sensors import CurrentSensor
from sunward_tools.virtual._dc_motor import DcMotor
from sunward_tools.virtual._encoders import Encoder
from sunward_tools.virtual.board import Board

_STEPS_IN_THE_TRAVEL = 20000
_END_SWITCH_BEYOND = 2  # degrees past a limit, unless the settings place it


def _turns(table: dict[str, Any], angle: float) -> float:
    """Of the axis, or of its screw, from some fixed place. They rise with the angle."""
    if table["drive"] == "gears":
        return angle / 360
    base, arm = table["linkage_base"], table["linkage_arm"]
    corner = (table["linkage_opening"] + angle + 180) % 360 - 180
    screw = sqrt(base**2 + arm**2 - 2 * base * arm * cos(radians(corner)))
    return float((screw if corner > 0 else -screw) / table["screw_lead"])


def _ratio(text: str) -> float:
    top, bottom = text.split("/")
    return int(top) / int(bottom)


def dc_motor(board: Board, axis: Any, table: dict[str, Any]) -> tuple[DcMotor, float, float]:
    """The motor, its shaft's steps in a turn, and its steps for each that the firmware counts."""
    timed = ends = table["min"], table["max"]
    if table["far_end"] is None:
        ends = ends[0] - _END_SWITCH_BEYOND, ends[1] + _END_SWITCH_BEYOND
    else:
        timed = ends = min(table["home"], table["far_end"]), max(table["home"], table["far_end"])
    steps_a_turn = _STEPS_IN_THE_TRAVEL / (_turns(table, timed[1]) - _turns(table, timed[0]))

    @cache
    def landmarks(start: float) -> tuple[float, ...]:
        angles = ends[0], sum(ends) / 2, ends[1]
        return tuple(steps_a_turn * (_turns(table, angle) - _turns(table, start)) for angle in angles)

    speed = _STEPS_IN_THE_TRAVEL / table["travel_seconds"]
    motor = DcMotor(board, axis.shaft, table, speed, lambda: landmarks(axis.start_angle))  # type: ignore
    if table["current_sensor"]:
        axis.current_sensor = CurrentSensor(board, motor, table)
    counts = 3600.0
    if "pulses_per_turn" in table:
        pulses = _ratio(table["pulses_per_turn"])
        steps_a_pulse = steps_a_turn / pulses / _ratio(table["gear_ratio"])
        axis.sensor = Encoder(board, motor, axis.shaft, table, steps_a_pulse)
        counts = pulses * (4 if "pulse_b_pin" in table else 2)
    return motor, steps_a_turn, steps_a_turn / counts / _ratio(table["gear_ratio"])


def angle_sensor(board: Board, axis: Any, table: dict[str, Any]) -> AngleSensor | None:
    if table["feedback"] == "potentiometer":
        middle = (_turns(table, table["min"]) + _turns(table, table["max"])) / 2
        turns = table["sensor_travel"] / table.get("screw_lead", 360)
        return Potentiometer(board, table, lambda: (_turns(table, axis.angle()) - middle) / turns)
    kind = ANGLE_SENSORS.get(table["feedback"])
    return kind(board, table, axis.angle) if kind else None
