"""The failures that the command line reports in one message, with no traceback."""

import click


class InputError(click.ClickException):
    """Something that the user gave cannot be used."""

    exit_code = 2


class BoardError(click.ClickException):
    """The board cannot be reached, or did not do what was asked."""

    exit_code = 1
