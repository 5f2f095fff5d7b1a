"""What follows from an axis's sensor and switches. The host reads it too."""

if False:
    from sunward._schema import Table


def least_degrees(axis: "Table") -> float:
    """What an absolute sensor needs to show a move above its noise. 0 for any other."""
    degrees = {"potentiometer": 0.3, "as5600": 0.2, "mpu6050": 0.3, "adxl345": 0.3}
    return degrees.get(axis.get("feedback", ""), 0)


def is_absolute(axis: "Table") -> bool:
    """It has a sensor that tells where it is at any time."""
    return least_degrees(axis) > 0


def homes(axis: "Table") -> bool:
    """It finds its zero by itself, on a home switch or on its motor's own end switch."""
    return axis["home_pin"] is not None or axis.get("end_switches", False) and not is_absolute(axis)
