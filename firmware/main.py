"""Starts the tracker when the board powers up."""

from sunward.app import run

run()
