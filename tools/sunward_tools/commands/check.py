import json
from pathlib import Path

import click

from sunward_tools.commands.options import json_option, settings_file


@click.command()
@settings_file
@json_option
@click.option("--psram", is_flag=True, help="The board has PSRAM, and a MicroPython that uses it.")
@click.option("--frozen", is_flag=True, help="Sunward is built into the board's MicroPython.")
def check(file: Path, as_json: bool, psram: bool = False, frozen: bool = False) -> None:
    """Check a settings file. With --json, print the settings as the board will get them."""
    from sunward.parts import axes_of, steps_per_turn
    from sunward_tools import config
    from sunward_tools.config import _memory, advice

    settings = config.load(file)
    memory = _memory.require_room(settings, psram, frozen)
    for warning in advice.warnings(settings):
        click.echo(warning, err=True)
    if as_json:
        click.echo(json.dumps(settings, indent=2))
        return
    site = settings["site"]
    click.echo(
        f"{file} is valid: {settings['board']}, {settings['mount']['type']}, {settings['sun']['method']}"
    )
    if site["latitude"] is None:
        click.echo("site: from the GPS")
    else:
        click.echo(f"site: latitude {site['latitude']:.6f}, longitude {site['longitude']:.6f}")
    for number, axis in enumerate(axes_of(settings), 1):
        steps, turns = steps_per_turn(axis)
        limits = f"{axis['min']:g} to {axis['max']:g} degrees, home at {axis['home']:g}"
        of_what = " of the screw" if axis["drive"] == "linkage" else ""
        click.echo(f"axis{number}: {limits}, {steps / turns:.2f} steps a turn{of_what}")
        if axis.get("far_end") is not None:
            click.echo(
                f"axis{number}: its own end switches must stop it at {axis['home']:g} and {axis['far_end']:g}"
            )
    click.echo(memory)
