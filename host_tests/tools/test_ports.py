"""No board, a busy port and a wrong board. The ports are made up, or terminals that the test opens."""

import errno
import os
from types import SimpleNamespace

import pytest
import serial
from support.command import sunward
from support.trackers import settings

from sunward_tools.errors import BoardError
from sunward_tools.install import connection, ports
from sunward_tools.install.identity import Identity

COMMANDS = ["status", "log", "set-time", "jog", "doctor"]
PICO = Identity("micropython", (1, 25, 0), "rp2", "Raspberry Pi Pico with RP2040", 0x1306, False, False)


def plug_in(monkeypatch, **vendors):
    found = [SimpleNamespace(device=device, vid=vendor) for device, vendor in vendors.items()]
    monkeypatch.setattr(ports.list_ports, "comports", lambda: found)


@pytest.fixture
def terminal():
    pair = os.openpty()
    yield os.ttyname(pair[1])
    for end in pair:
        os.close(end)


@pytest.mark.parametrize("command", COMMANDS)
def test_no_board(command, monkeypatch):
    plug_in(monkeypatch, modem=None)
    assert "BOOTSEL" in sunward(command, status=1)
    assert "no such port" in sunward(command, "--port", "./absent", status=1)


def test_the_board_is_told_from_other_devices(monkeypatch):
    plug_in(monkeypatch, COM1=None, COM3=0x046D, COM7=0x2E8A)
    assert ports.find_port() == "COM7"
    plug_in(monkeypatch, COM7=0x2E8A, COM9=0x10C4)
    assert "COM7 or COM9" in sunward("status", status=1)


def test_a_busy_port(terminal):
    with serial.Serial(terminal, exclusive=True):
        assert "Close Thonny" in sunward("status", "--port", terminal, status=1)


@pytest.mark.parametrize(
    ("platform", "error", "remedy"),
    [
        ("linux", serial.SerialException(errno.EACCES, "could not open port"), "dialout"),
        (
            "win32",
            serial.SerialException("could not open port 'COM7': PermissionError(13, '')"),
            "Close Thonny",
        ),
        (
            "win32",
            serial.SerialException("could not open port 'COM7': FileNotFoundError(2, '')"),
            "no such port",
        ),
    ],
)
def test_the_systems_refusals(platform, error, remedy, monkeypatch):
    def refuse(*_, **__):
        raise error

    monkeypatch.setattr(serial, "serial_for_url", refuse)
    monkeypatch.setattr(ports, "sys", SimpleNamespace(platform=platform))
    assert remedy in sunward("status", "--port", "COM7", status=1)


def test_a_board_without_micropython(terminal, monkeypatch):
    monkeypatch.setattr(connection, "_TRIES", 1)
    assert "To install MicroPython" in sunward("doctor", "--port", terminal, status=1)


@pytest.mark.parametrize(
    ("machine", "kit"),
    [
        ("Generic ESP32 module with ESP32", "esp32"),
        ("Generic ESP32 module with SPIRAM with ESP32", "esp32"),
        ("Generic ESP32S3 module with Octal-SPIRAM with ESP32S3", "esp32-s3"),
        ("LOLIN_C3_MINI with ESP32-C3FH4", "esp32-c3"),
    ],
)
def test_esp32s_are_told_apart(machine, kit):
    assert PICO._replace(platform="esp32", machine=machine).chip == kit


@pytest.mark.parametrize(
    ("facts", "tables", "cause"),
    [
        ({"version": (1, 22, 2)}, {}, "1.25 or later"),
        ({"python": "circuitpython", "version": (9, 0, 0)}, {}, "runs circuitpython"),
        ({"mpy": 7}, {}, "cannot load"),
        ({}, {"board": "esp32-stepdir"}, "is for esp32"),
        ({}, {"ntp": {"ssid": "shed"}}, "needs Wi-Fi"),
    ],
)
def test_a_board_that_cannot_run_the_settings(facts, tables, cause):
    with pytest.raises(BoardError, match=cause):
        PICO._replace(**facts).check(settings(**tables))


def test_native_code_is_compiled_only_where_it_would_load():
    assert (PICO.architecture, PICO._replace(mpy=0x1206).architecture) == ("armv6m", None)
