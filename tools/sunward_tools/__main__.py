"""Lets `python -m sunward_tools` stand in for `sunward`."""

from sunward_tools.cli import main

main(prog_name="sunward")
