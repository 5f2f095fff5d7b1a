import json
from pathlib import Path

import click

from sunward_tools.commands.options import json_option, settings_file


@click.command()
@settings_file
@json_option
def check(file: Path, as_json: bool) -> None:
    """Check a settings file. With --json, print the settings as the board will get them."""
    from sunward.parts import axes_of, steps_per_turn
    from sunward_tools import config

    settings = config.load(file)
    if as_json:
        click.echo(json.dumps(settings, indent=2))
        return
    site = settings["site"]
    click.echo(
        f"{file} is valid: {settings['board']}, {settings['mount']['type']}, {settings['sun']['method']}"
    )
    click.echo(f"site: latitude {site['latitude']:g}, longitude {site['longitude']:g}")
    for number, axis in enumerate(axes_of(settings), 1):
        steps, turns = steps_per_turn(axis)
        limits = f"{axis['min']:g} to {axis['max']:g} degrees, home at {axis['home']:g}"
        click.echo(f"axis{number}: {limits}, {steps / turns:.2f} steps a turn")
