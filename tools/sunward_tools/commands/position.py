import importlib
import json
from datetime import datetime, timezone

import click

from sunward_tools.commands.options import LATITUDE, LONGITUDE, TIME, json_option
from sunward_tools.errors import InputError
from sunward_tools.times import iso, unix_seconds


@click.command()
@click.option("--lat", type=LATITUDE, required=True, help="Degrees north.")
@click.option("--lon", type=LONGITUDE, required=True, help="Degrees east.")
@click.option(
    "--time", "moment", type=TIME, help="With its zone, as in 2003-10-17T12:30:30-07:00. Default: now."
)
@click.option(
    "--method", type=click.Choice(["kepler", "noaa", "spa"], case_sensitive=False), default="kepler"
)
@click.option("--altitude", default=0.0, help="Metres.")
@click.option("--pressure", default=1013.25, help="Millibars; 0 turns refraction off.")
@click.option("--temperature", default=12.0, help="Degrees Celsius.")
@json_option
def position(
    lat: float, lon: float, moment: datetime | None, method: str, as_json: bool, **air: float
) -> None:
    """Say where the sun is."""
    from sunward.sun import Site

    seconds = unix_seconds(moment or datetime.now(timezone.utc))
    try:
        azimuth, elevation = importlib.import_module(f"sunward.sun.{method}").position(
            seconds, Site(lat, lon, **air)
        )
    except ValueError as error:
        raise InputError(str(error)) from None
    result = {"time": iso(seconds), "method": method, "azimuth": azimuth, "elevation": elevation}
    click.echo(
        json.dumps(result, indent=2) if as_json else "\n".join(f"{k:10} {v}" for k, v in result.items())
    )
