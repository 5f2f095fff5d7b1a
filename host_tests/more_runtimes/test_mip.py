"""The whole of package.json through mip, which is too slow for CI."""

from pathlib import Path


def test_mip_installs_it_all(pico):
    pico.mpremote("mip", "install", Path(__file__).parents[2] / "package.json", timeout=900)
    pico.power_cycle()
    assert pico.read_until("settings.json is missing", 60)
