"""What each release offered, and how to reach it today."""

import importlib
import json
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

from support.flashes import flash_with
from support.trackers import bench, rig, settings

from sunward_dev.emulator import EmulatedPico
from sunward_dev.emulator.files import tracker_files
from sunward_tools import config

FOLDER = Path(__file__).parents[1] / "released"
EXAMPLES = Path(__file__).parents[2] / "docs/examples"
EVERY_INPUT = {"wind": {}, "stop": {}, "supply": {"divider": 6, "low_volts": 11.5}, "gps": {}}
COMMITS = "19bfb98", "21776f9"  # the oldest first


def released():
    """The records, by commit."""
    return {commit: json.loads((FOLDER / f"{commit}.json").read_text(encoding="utf-8")) for commit in COMMITS}


def gathered(section):
    """Each entry of a section, with its value in every release that has it. So none is tested twice."""
    found = {}
    for record in released().values():
        for name, value in record.get(section, {}).items():
            found.setdefault(name, []).append(value)
    return found


def listed(section):
    """The entries of every release's list, each once."""
    return list(dict.fromkeys(name for record in released().values() for name in record.get(section, ())))


def settings_of(setup):
    """A setup is the name of an example, or the tables to give."""
    return config.load(EXAMPLES / setup) if isinstance(setup, str) else settings(**setup)


def is_host(path):
    return path.startswith(("sunward_tools", "sunward_dev"))


def module_at(path):
    """Firmware is imported onto a fresh virtual board."""
    if is_host(path):
        if path.endswith(".textbook_spa"):  # its terms are written when it goes to a board
            with mock.patch.dict(sys.modules, textbook_terms=mock.MagicMock()):
                return importlib.import_module(path)
        return importlib.import_module(path)
    return importlib.import_module(path) if path == "sunward" else bench()[2](path.removeprefix("sunward."))


def lacking_for_users(paths):
    """The host modules that need packages which only developers install, each with their names."""
    script = [sys.executable, FOLDER / "as_a_user.py", *paths]
    result = subprocess.run(script, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def shape(value):
    """The keys of nested objects, and the JSON types of their values."""
    if isinstance(value, dict):
        return {key: shape(inner) for key, inner in value.items()}
    return {bool: "flag", int: "number", float: "number", str: "text", list: "list"}.get(type(value))


def flashed_pico(chosen, program=None, stored=None):
    """Paused, with one of the programs as its main.py, or else with an empty one."""
    files = tracker_files(chosen) | (stored or {})
    files["main.py"] = (FOLDER / "programs" / program).read_bytes() if program else b""
    return EmulatedPico(flash_with(files), paused=True)


@contextmanager
def running(program, make=rig, **tables):
    """A virtual tracker that has one of the programs as its main.py."""
    with mock.patch("sunward_tools.virtual.loader.MAIN_PY", FOLDER / "programs" / program):
        with make(**tables) as tracker:
            yield tracker
