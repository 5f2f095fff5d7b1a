"""The site and the safety inputs: what follows from other keys, and what cannot work together."""

from sunward._schema import SettingsError
from sunward.parts import geometry_of

if False:
    from sunward.settings import Settings

_RECOVERY = 1.05


def complete(settings: "Settings") -> None:
    site = settings["site"]
    from_gps = settings.get("gps", {}).get("site") and site["latitude"] is None and site["longitude"] is None
    for key in "latitude", "longitude":
        # An equatorial mount is built for its latitude.
        if site[key] is None and (not from_gps or geometry_of(settings) == "equatorial"):
            raise SettingsError("site." + key, "is missing")
    if site["pressure"] is None:
        # The standard atmosphere.
        site["pressure"] = round(1013.25 * (1 - site["altitude"] / 44331) ** 5.2559)

    if settings["system"]["light_sleep"] and settings.get("wind", {}).get("sensor") == "anemometer":
        raise SettingsError("system.light_sleep", "would miss the anemometer's pulses: use a wind contact")
    supply = settings.get("supply")
    if supply:
        if supply["resume_volts"] is None:
            supply["resume_volts"] = round(_RECOVERY * supply["low_volts"], 2)
        if supply["resume_volts"] < supply["low_volts"]:
            raise SettingsError("supply.resume_volts", "must not be below low_volts")
        if supply["resume_volts"] / supply["divider"] > (
            3.2 if settings["system"]["chip"] == "rp2" else 2.45
        ):
            raise SettingsError("supply.divider", "is too small: the pin cannot measure so high a voltage")
