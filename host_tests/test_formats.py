"""Files as version 1 stored them. They must open in every later release, so these texts never change."""

from binascii import crc32

import pytest
from support.trackers import NOON, rig, status, tell, utc

from sunward_tools import config
from sunward_tools.calibration.sightings import read_sightings

SETTINGS = b"""{"version": 1, "board": "pico-28byj48",
"site": {"latitude": 39.74, "longitude": -105.18}, "alignment": {"tilt": 1.5, "heading": -4},
"system": {"chip": "rp2", "led_pin": "LED"}, "clock": {"sda_pin": 4, "scl_pin": 5},
"axis1": {"output": "coils", "coil_pins": [6, 7, 8, 9], "snow": null},
"axis2": {"output": "coils", "coil_pins": [10, 11, 12, 13], "snow": 90}}"""
BOARD = {
    "settings.json": SETTINGS,
    "checked.json": b'{"version": 1, "crc32": %d}' % crc32(SETTINGS),
    "position.json": b'{"version": 1, "axes": [[1019, 1019, 0, 3, 8, 1], [0, 0, 0, 0, 0, 1]]}',
    "clock.json": b'{"version": 1, "set_at": %d, "exact": true, "measured": 10000000, "gained": 15, '
    b'"settings": 1}' % utc(NOON),
    "hold.json": b'{"version": 1, "hold": "snow"}',
    "log.txt": b"# sunward log 1\n2026-01-01T00:00:00Z wind begins\n",
}


def test_the_boards_files():
    with rig() as tracker:
        tracker.flash.files.update(BOARD)
        tracker.run(10)
        facts = status(tracker)
        assert (facts["state"], facts["holds"], facts["drift_ppm"]) == ("stowed", ["snow"], 1.5)
        assert facts["axes"] + facts["doubt"] == pytest.approx([270, 90, 0.71, 0], abs=0.01)
        assert tell(tracker, "log")[0] == "2026-01-01T00:00:00Z wind begins"
    assert config.from_board(SETTINGS)["alignment"]["heading"] == -4


def test_sightings():
    text = "# sunward sightings 1\n2026-10-17T19:00:00Z,184.5000,40.7500\n"
    ((number, seconds, angles),) = read_sightings(text, "sightings.csv", 2)
    assert (number, seconds, list(angles)) == (1, utc(NOON), [184.5, 40.75])
