"""DC motors and sensors for tests, as changes to the actuator kit's axis."""

from support.trackers import rig

QUADRATURE = {"feedback": "quadrature", "pulse_b_pin": 9, "pulses_per_turn": 200}
POTENTIOMETER = {"feedback": "potentiometer", "sensor_pin": 27, "sensor_travel": 340}
AS5600 = {"feedback": "as5600"}
MPU6050 = {"feedback": "mpu6050", "sensor_address": 0x69}
ADXL345 = {"feedback": "adxl345", "sensor_axis": "y"}
TIMED = {"feedback": "timed"}
GEARS = {"drive": "gears", "pulses_per_turn": 1200}
NO_ENDS = {"end_switches": False, **GEARS}
RELAYS = {"driver": "relays"}
PWM_DIRECTION = {"driver": "pwm-direction", "pwm_pin": 6, "direction_pin": 7}
INA219 = {"current_sensor": "ina219", "max_amps": 2.5}
INA226 = {"current_sensor": "ina226", "max_amps": 5, "shunt_ohms": 0.01}
ACS712 = {"current_sensor": "adc", "current_pin": 27, "max_amps": 6, "volts_per_amp": 0.1, "zero_volts": 1.65}


def named(value):
    return "-".join(map(str, value.values())) or "kit" if isinstance(value, dict) else None


def actuator(axis=None, start="2026-10-17T17:00", settle=150, **tables):
    """It has found its zero, and tracks at about -35 degrees. A table that is None is left out."""
    tables = {"board": "pico-actuator", "wind": {"sensor": "contact"}, "axis1": axis or {}} | tables
    tracker = rig(start, **{name: table for name, table in tables.items() if table is not None})
    tracker.run(settle)
    return tracker
