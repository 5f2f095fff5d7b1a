"""The emulated board, in step with the network around it."""

import base64
import os
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import TypeVar

from sunward_dev.emulator._process import EmulatorError
from sunward_dev.emulator.pico import EmulatedPico
from sunward_dev.runtimes import _pico_w
from sunward_tools.install._pack import PACK, packed_firmware
from sunward_tools.resources import MAIN_PY

from .namespace import Namespace
from .router import Router

HOME_DEVICE, PHONE_DEVICE = "home", "phone"  # on the station's side, and on the access point's

_BUSY_STEP, _IDLE_STEP = 0.005, 0.05
# Linux may hold back an acknowledgement for 0.2 s of the wall clock, which the board must not outrun.
_BUSY_FOR = 0.25

_Found = TypeVar("_Found")


def _flash_with(files: dict[str, bytes] | None) -> bytes:
    from sunward_dev import _file_system  # it needs littlefs, which the bench must import without

    layout = _file_system.LAYOUTS["pico-w"]
    code = _pico_w.image().read_bytes()
    files = files or {PACK: packed_firmware({}, layout.architecture), "main.py": MAIN_PY.read_bytes()}
    contents = _file_system.file_system(layout, files).context.buffer
    return code.ljust(layout.flash - layout.size, b"\xff") + bytes(contents)


class EmulatedPicoW(EmulatedPico):
    """A paused Pico W that holds `files`, about to start at the Unix time `start`.

    With None, it holds the firmware and no settings.

    Frames pass only within `run_for` and `run_until`. Those run the board and its peers by turns, so a busy
    computer cannot make a peer seem slow.
    """

    def __init__(self, files: dict[str, bytes] | None, start: int, is_clock_set: bool = True) -> None:
        flash = _flash_with(files)
        with ExitStack() as undo:
            self.network = Namespace()
            undo.callback(self.network.close)
            self._taps = [self.network.tap(name) for name in (HOME_DEVICE, PHONE_DEVICE)]
            self.router = Router(self.network, HOME_DEVICE, lambda: start + self.seconds)
            super().__init__(flash, paused=True)
            undo.pop_all()
        self.seconds = 0.0  # emulated, as of the last exchange of frames
        self.peers: list[Callable[[], None]] = [self.router.step]  # each is called after every exchange
        self.filters: list[Callable[[bytes], bytes]] = []  # for frames to the board; an empty one is lost
        self._busy_until = 0.0
        if is_clock_set:
            self.ds3231.set_time(start)

    def __enter__(self) -> "EmulatedPicoW":
        return self

    def close(self) -> None:
        super().close()
        self.network.close()

    def set_wifi(self, ssid: str | None, password: str = "", wpa3_only: bool = False) -> None:
        """The home network that is in reach. At first there is none."""
        router = {"ssid": ssid, "password": password, "wpa3Only": wpa3_only}
        self._process.ask("setRouter", router=router if ssid else None)

    @property
    def is_joined(self) -> bool:
        return bool(self._process.ask("radio")["joined"])

    @property
    def is_radio_powered(self) -> bool:
        return bool(self._process.ask("radio")["powered"])

    @property
    def access_point(self) -> tuple[str, ...] | None:
        """The name and the password of the board's own network, while that is up."""
        found = self._process.ask("radio")["ownNetwork"]
        return tuple(found) if found else None

    def deepest_stack(self) -> int:
        """The most bytes of its stack of 8192 that were in use since the last call."""
        return int(self._process.ask("deepestStack"))

    def run_for(self, seconds: float) -> None:
        end = self.micros / 1e6 + seconds
        while self.seconds < end:
            self._exchange()

    def run_until(self, condition: Callable[[], _Found | None], seconds: float = 30) -> _Found:
        """Gives the condition's value once it is true. Raises EmulatorError after that emulated time."""
        end = self.micros / 1e6 + seconds
        while not (found := condition()):
            if self.seconds > end:
                raise EmulatorError(f"it did not come about in {seconds} s. It said:\n{self.output[-1000:]}")
            self._exchange()
        return found

    def _exchange(self) -> None:
        before, began = self.seconds, time.monotonic()
        frames = self._frames_for_board()
        is_busy = bool(frames) or before < self._busy_until
        answer = self._process.ask("exchange", frames=frames, seconds=_BUSY_STEP if is_busy else _IDLE_STEP)
        self.seconds = answer["nanos"] / 1e9
        if is_busy:
            time.sleep(max(0, min(self.seconds - before, _BUSY_STEP) - (time.monotonic() - began)))
        if frames or answer["frames"]:
            self._busy_until = self.seconds + _BUSY_FOR
        for number, frame in answer["frames"]:
            os.write(self._taps[number], base64.b64decode(frame))
        for step in self.peers[:]:
            step()

    def _frames_for_board(self) -> list[tuple[int, str]]:
        frames = []
        for number, tap in enumerate(self._taps):
            with suppress(BlockingIOError):
                while frame := os.read(tap, 2048):
                    for change in self.filters:
                        frame = frame and change(frame)
                    if frame:
                        frames.append((number, base64.b64encode(frame).decode()))
        return frames
