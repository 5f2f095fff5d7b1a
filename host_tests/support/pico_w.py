"""Trackers on the emulated Pico W."""

import json
from contextlib import contextmanager

from support.trackers import NOON, settings, utc
from support.web import HOME, PASSWORD, request

from sunward_dev.emulator._pico_w import BOARD_ADDRESS, Client, EmulatedPicoW
from sunward_dev.emulator.files import tracker_files
from sunward_tools.install.bundle import page_files

PAGE = page_files()["sunward/interfaces/web/page.html"]
WIND_PIN = 16


@contextmanager
def switched_on(**tables):
    """With the page and a wind contact, and the home network in reach."""
    tables = {"web": {"password": PASSWORD}, "wifi": HOME, "wind": {"sensor": "contact"}} | tables
    chosen = settings(**{name: table for name, table in tables.items() if table is not None})
    with EmulatedPicoW(tracker_files(chosen), utc(NOON)) as board:
        board.set_wifi(**HOME)
        yield board


def wait_for_words(board, words, seconds=30):
    """Until the console says them, from now on."""
    start = len(board.output)
    board.run_until(lambda: words in board.output[start:], seconds)


def settle(board):
    """Until it has found the sun and answers on the network."""
    wait_for_words(board, "sunward: tracking")
    board.run_until(lambda: board.is_joined)
    board.run_for(3)
    board.longest_feed_gap()


def ask(board, path, body=None, address=BOARD_ADDRESS, **headers):
    return Client(board, request(path, body, **headers), address).wait()


def status(board):
    """From the console."""
    start = len(board.output)
    board.write("status json\r")
    board.run_until(lambda: "}\r\n" in board.output[start:])
    return json.loads(next(line for line in board.output[start:].splitlines() if line.startswith("{")))
