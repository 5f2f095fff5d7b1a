"""Runs the sunward command in this process."""

from click.testing import CliRunner

from sunward_tools.cli import main

SITE = "[site]\nlatitude = 39.742476\nlongitude = -105.1786\n"


def sunward(*arguments, status=0, input=None):
    """What it prints. An exception that reaches the user as a traceback fails the test."""
    result = CliRunner().invoke(main, [str(word) for word in arguments], input=input, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.stdout if status == 0 and "--json" in arguments else result.output
