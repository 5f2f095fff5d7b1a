from pathlib import Path

import click

from sunward_tools.commands.options import port_option, settings_file
from sunward_tools.times import iso


@click.command()
@settings_file
@port_option
def flash(file: Path, port: str) -> None:
    """Put the firmware and the settings on a board, and set its clock."""
    from sunward.parts import axes_of
    from sunward_tools import config
    from sunward_tools.install.clock import set_clock
    from sunward_tools.install.connection import connect
    from sunward_tools.install.flash import install

    settings = config.load(file)
    by_hand = [
        f"axis{number} at {axis['home']:g}"
        for number, axis in enumerate(axes_of(settings), 1)
        if axis["home_pin"] is None
    ]
    with connect(port) as board:
        first = install(board, settings)
        click.echo("The firmware and the settings are on the board.")
        click.echo(f"The clock reads {iso(set_clock(board))}.")
        if first and by_hand:
            click.echo(
                f"The tracker takes it that the mount stands at home: {' and '.join(by_hand)} degrees."
            )
            click.echo("Put it there, then reset the board or plug it in again.")
        else:
            board.restart()
            click.echo("The tracker is starting.")
