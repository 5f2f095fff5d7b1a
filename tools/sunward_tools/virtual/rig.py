"""A whole virtual tracker that runs main.py: board, clock chip, flash and mechanics."""

import json
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any

from sunward.settings import axes_of
from sunward_tools.install.stored import position_at_home
from sunward_tools.virtual.board import Board, Reset
from sunward_tools.virtual.clock_chip import ClockChip
from sunward_tools.virtual.esp32 import esp32_module
from sunward_tools.virtual.flash import MemoryFlash
from sunward_tools.virtual.loader import Loader
from sunward_tools.virtual.mechanics import VirtualAxis
from sunward_tools.virtual.modules import Namespace, machine_module, time_module
from sunward_tools.virtual.rp2 import rp2_module


def stand_ins(board: Board) -> dict[str, Any]:
    """The modules that the firmware gets in place of MicroPython's."""
    platform = "rp2" if board.chip.startswith("rp") else "esp32"
    return {
        "machine": machine_module(board),
        "time": time_module(board),
        platform: rp2_module(board) if platform == "rp2" else esp32_module(board),
        "sys": Namespace(platform=platform, implementation=sys.implementation),
        "gc": Namespace(collect=lambda: None),
    }


class _Closed(BaseException):
    pass


class Rig:
    """The firmware never returns, so it has a thread of its own, which runs only inside run()."""

    def __init__(self, settings: dict[str, Any], start: int, backlash: Sequence[int] | None = None) -> None:
        self.settings = settings
        self.start = start
        self.board = board = Board(settings["system"]["chip"])
        self.clock = board.i2c_devices[ClockChip.ADDRESS] = ClockChip(board, start)
        tables = axes_of(settings)
        slack = backlash or [table["backlash"] for table in tables]
        self.axes = [VirtualAxis(board, table, steps) for table, steps in zip(tables, slack, strict=False)]
        self.flash = MemoryFlash(board)
        self.flash.write("settings.json", json.dumps(settings).encode())
        self.flash.write("position.json", position_at_home(settings))
        self.console: deque[str] = deque(maxlen=2000)
        self.on_line: Callable[[str], None] = self.console.append
        self.state = "starting"
        self.modules: dict[str, Any] = {}
        self._powered = True
        self._error: BaseException | None = None
        self._closed = False
        self._firmwares_turn = threading.Semaphore(0)
        self._callers_turn = threading.Semaphore(0)
        self._thread = threading.Thread(target=self._live, daemon=True)
        self._thread.start()

    def __enter__(self) -> "Rig":
        return self

    def __exit__(self, *exception: object) -> None:
        self._closed = True
        self._firmwares_turn.release()
        self._thread.join(1)

    @property
    def seconds(self) -> float:
        """The true time, whatever the clock chip says."""
        return self.start + self.board.now / 1e6

    def angles(self) -> list[float]:
        return [axis.angle() for axis in self.axes]

    def run(self, seconds: float) -> None:
        self.board.at(self.board.now + round(seconds * 1e6), self._pause)
        self._firmwares_turn.release()
        self._callers_turn.acquire()
        if self._error:
            raise self._error

    def cut_power(self) -> None:
        self._powered = False
        self.board.stop("power")
        self.state = "off"

    def restore_power(self) -> None:
        self._powered = True

    def _pause(self) -> None:
        self._callers_turn.release()
        self._firmwares_turn.acquire()
        if self._closed:
            self.board.stop("power")
            raise _Closed

    def _live(self) -> None:
        self._firmwares_turn.acquire()
        try:
            while not self._closed:
                while not self._powered:
                    self.board.run_next_event()
                self._boot()
        except _Closed:
            pass
        except BaseException as error:
            self._error = error
            self._callers_turn.release()

    def _boot(self) -> None:
        board = self.board
        board.start()
        self.state = "starting"
        loader = Loader(stand_ins(board), open=self.flash.open, print=self._print)
        self.modules = loader.modules
        try:
            try:
                loader.run_main()
            except KeyboardInterrupt:
                pass
            self.state = "repl"
            while True:
                board.sleep(3600 * 10**6)
        except Reset:
            pass

    def _print(self, *words: object) -> None:
        if self.board.running:
            line = " ".join(map(str, words)).rstrip()
            if line.startswith("sunward: "):
                self.state = line.split()[1]
            self.on_line(line)
