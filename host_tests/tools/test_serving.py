"""simulate --serve, init --web, and the ways to put the firmware on a board for a phone."""

import json
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from support.command import SITE, sunward
from support.flashes import flash_with

from sunward_dev import _file_system
from sunward_dev.bench._full_flash import most_erases
from sunward_dev.bench._live import Broker, free_port, wait_for
from sunward_dev.bench.network import Listener, fetch
from sunward_dev.emulator import EmulatedPico
from sunward_tools import config
from sunward_tools.install.bundle import page_files


def test_init_makes_a_new_password_each_time_and_the_page_is_off_unless_asked_for():
    for name in "abc":
        sunward("init", name, "--lat", 1, "--lon", 2, *["--web"] * (name != "c"))
    first, second, plain = (config.load(Path(name)) for name in "abc")
    assert first["web"]["password"] != second["web"]["password"] and "web" not in plain


def test_only_with_serve_does_it_reach_a_broker_and_serve_the_page():
    port = free_port()
    with Broker() as broker, Listener(broker) as listener:
        mqtt = f'[wifi]\nssid = "home"\n[mqtt]\nhost = "localhost"\nport = {broker.port}\n'
        Path("tracker.toml").write_text(SITE + mqtt)
        sunward("simulate", "tracker.toml", "--days", 0.01, "--no-plot")
        assert not listener.heard
        command = ["simulate", "tracker.toml", "--serve", str(port), "--start", "2026-10-17T19:00Z"]
        with subprocess.Popen(
            [sys.executable, "-m", "sunward_tools", *command], stdout=subprocess.PIPE
        ) as run:
            try:
                assert f"http://127.0.0.1:{port}/" in run.stdout.readline().decode()
                password = run.stdout.readline().decode().split()[-1]
                wait_for(lambda: listener.on("sunward/sunward/status"))
                assert fetch(port, "/")[1].encode() == page_files()["sunward/interfaces/web/page.html"]
                assert fetch(port, "/api/command", "stow", None)[0] == 401
                assert fetch(port, "/api/command", "stow", password) == (200, "ok: held by stow\n")
                wait_for(lambda: json.loads(fetch(port, "/api/status", None, None)[1])["state"] == "stowed")
            finally:
                run.kill()


def test_a_port_that_is_taken_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"cannot use port {port}" in sunward("simulate", "--serve", port, status=2)


@pytest.mark.parametrize(("board", "start"), [("pico-w", 0x1012C000), ("pico-2-w", 0x10180000)])
def test_the_uf2_of_the_files_lies_at_the_end_of_the_flash(board, start):
    assert int.from_bytes(_file_system.as_uf2(_file_system.LAYOUTS[board])[12:16], "little") == start


def test_micropython_starts_from_such_a_uf2():
    """The emulator has no Pico W, so this is the same image in a plain Pico's place."""
    with EmulatedPico(flash_with(), paused=True) as pico:
        pico.read_until("not-set-up: settings.json is missing", 30)
        code = "print(open('/.sw/interfaces/web/kits.txt', 'rb').readline().decode())"
        assert pico.run(code).startswith("pico-28byj48 rp2 {")


def test_a_pico_w_spreads_its_wear_and_needs_help_only_with_two_copies_of_the_firmware():
    assert most_erases(1000, spread=False) < 110
    assert most_erases(1000, spread=False, copies=2) > 450 and most_erases(1000, copies=2) < 110
