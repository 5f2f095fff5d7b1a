"""Settings that cannot fit their board are refused before they reach it, with a way out."""

import re
from types import SimpleNamespace

import pytest
from support.command import SITE, sunward
from support.trackers import bench, settings
from support.web import HOME, PASSWORD, stored, with_page

from sunward_tools.errors import InputError
from sunward_tools.install.flash import install

GARDEN = f'[wind]\n[wifi]\nssid = "home"\n[web]\npassword = "{PASSWORD}"\n[mqtt]\nhost = "broker"\n[ntp]\n'
MORE = "[display]\n[buttons]\n[light]\n"
TOO_MUCH = {"wind": {}, "mqtt": {"host": "10.0.0.9"}, "ntp": {}, "display": {}, "buttons": {}, "light": {}}


@pytest.fixture
def toml(tmp_path):
    def write(kit, tables):
        (tmp_path / "tracker.toml").write_text(f'board = "{kit}"\n{SITE}{tables}')
        return tmp_path / "tracker.toml"

    return write


@pytest.mark.parametrize(("kit", "heap"), [("esp32", 112), ("esp32-s3", 128), ("pico", 191)])
def test_check_prints_the_peak_against_the_boards_limit(toml, kit, heap):
    said = sunward("check", toml(kit + "-stepdir", GARDEN))
    assert re.search(rf"Memory: about \d+ KB at the peak, of the board's {heap} KB", said)


def test_check_refuses_too_much_and_each_way_out_that_it_names_works(toml):
    said = sunward("check", toml("esp32-stepdir", GARDEN + MORE), status=2)
    spare = re.findall(r"\[(\w+)\]", said)
    assert "light" in spare and "wind" not in spare and "an ESP32-S3, a Pico W or an ESP32 with PSRAM" in said
    assert "is valid" in sunward("check", toml("esp32-stepdir", GARDEN + MORE.replace("[light]", "")))
    for kit, *flags in ["esp32-s3"], ["pico"], ["esp32", "--psram"], ["esp32", "--frozen"]:
        assert "is valid" in sunward("check", toml(kit + "-stepdir", GARDEN + MORE), *flags)


def test_a_chip_that_takes_no_psram_is_named(toml):
    assert "this kit's chip is rp2" in sunward("check", toml("pico-stepdir", ""), "--psram", status=2)


def test_simulate_runs_them_with_a_warning(toml):
    said = sunward("simulate", toml("esp32-stepdir", GARDEN + MORE), "--days", "0.002", "--no-plot")
    assert "Warning: on a real board, these settings need about" in said


def test_the_page_refuses_them_and_saves_nothing():
    with with_page(board="esp32-stepdir") as tracker:
        tracker.run(120)
        before = stored(tracker)
        reply = tracker.lan.ask("/api/settings", TOO_MUCH)
        assert reply.status == 400 and "leave out [light]" in reply.text and stored(tracker) == before
        tracker.board.psram = 4 << 20
        assert tracker.lan.ask("/api/settings", TOO_MUCH).status == 200


def test_a_board_that_has_too_much_already_is_not_locked():
    chosen = settings(board="esp32-stepdir", wifi=HOME, web={"password": PASSWORD}, **TOO_MUCH)
    budget = bench("esp32")[2]("_budget")
    budget.refuse_here(chosen | {"site": chosen["site"] | {"altitude": 5}}, chosen)
    with pytest.raises(ValueError, match="leave out"):
        budget.refuse_here(chosen | {"gps": {}}, chosen)


class Reached(Exception):
    """The flash has got as far as the board's files."""


@pytest.mark.parametrize(("psram", "frozen"), [(False, False), (True, False), (False, True)])
def test_flash_goes_by_the_board_that_it_finds(psram, frozen):
    facts = "micropython", (1, 25, 0), "esp32", "Generic ESP32 module with ESP32", 0x2B06, True, frozen

    def read(path):
        if path == "position.json":
            raise Reached

    board = SimpleNamespace(run=len, read=read, value=lambda text: facts if text == "_facts" else psram)
    chosen, said = settings(board="esp32-stepdir", wifi=HOME, web={"password": PASSWORD}, **TOO_MUCH), []
    with pytest.raises(Reached if psram or frozen else InputError):
        install(board, chosen, said.append)
    assert ("at the peak, of the board's" in said[-1]) == (psram or frozen)
