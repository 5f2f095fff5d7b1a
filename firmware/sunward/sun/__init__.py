"""Where the sun is. Import one method beside Site: noaa, kepler or spa.

Each has position(seconds, site), which returns (azimuth, apparent elevation) in degrees.
"""

from math import cos, radians, sin


def _check(name: str, value: float, lowest: int, highest: int) -> None:
    try:
        if lowest <= value <= highest:  # False for NaN too
            return
    except TypeError:
        pass
    raise ValueError("%s must be from %d to %d, not %r" % (name, lowest, highest, value))


class Site:
    """A place and its air. It cannot be changed, because the methods use values worked out here once.

    Latitude is in degrees north, longitude in degrees east, altitude in metres, pressure in millibars
    (0 turns refraction off) and temperature in degrees Celsius. The ranges are the SPA's.
    """

    if False:  # for the type checker; the compiler drops it
        latitude: float
        longitude: float
        altitude: float
        pressure: float
        temperature: float
        _sin_latitude: float
        _cos_latitude: float
        _microdegrees_east: int
        _refraction: float
    _geocentric: "tuple[int, int, int, int] | None" = None  # filled in by the SPA

    def __init__(
        self,
        latitude: float,
        longitude: float,
        altitude: float = 0,
        pressure: float = 1013.25,
        temperature: float = 12,
    ) -> None:
        _check("latitude", latitude, -90, 90)
        _check("longitude", longitude, -180, 180)
        _check("altitude", altitude, -6_500_000, 6_500_000)
        _check("pressure", pressure, 0, 5000)
        _check("temperature", temperature, -273, 6000)
        if temperature == -273:
            raise ValueError("temperature must be above -273")
        keep = object.__setattr__
        keep(self, "latitude", latitude)
        keep(self, "longitude", longitude)
        keep(self, "altitude", altitude)
        keep(self, "pressure", pressure)
        keep(self, "temperature", temperature)
        keep(self, "_sin_latitude", sin(radians(latitude)))
        keep(self, "_cos_latitude", cos(radians(latitude)))
        # The fraction is scaled apart, since a single float cannot hold nine digits.
        whole = int(longitude)
        keep(self, "_microdegrees_east", whole * 1_000_000 + int((longitude - whole) * 1_000_000))
        # The factors of the SPA's eq. 42 that depend on the air alone.
        keep(self, "_refraction", pressure / 1010 * 283 / (273 + temperature) * 1.02 / 60)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Site cannot be changed")
