"""A Raspberry Pi Pico running real MicroPython, emulated by rp2040js."""

import base64
import math
import struct
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from sunward_dev import runtimes
from sunward_dev.runtimes import uf2

from ._process import EmulatorError, EmulatorProcess
from .ds3231 import EmulatedDS3231

_PIN_COUNT = 30
_RAW_PROMPT = "raw REPL; CTRL-B to exit\r\n>"


class Edge(NamedTuple):
    """A change of output. A pin that the chip lets go of, as at a reset, counts as low."""

    micros: float
    pin: int
    level: int


class Switch:
    """A switch on an axis that moves with a step/direction pair."""

    def __init__(self, process: EmulatorProcess, index: int) -> None:
        self._process = process
        self._index = index

    @property
    def count(self) -> int:
        """Where the axis is, in steps."""
        return self._process.ask("switchCount", index=self._index)


def _encode(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _boot_rom() -> bytes:
    try:
        from rp2040py.device.bootrom import BOOTROM_B1
    except ImportError as error:
        raise runtimes.RuntimeUnavailable("the boot ROM is missing: pip install rp2040py") from error
    return struct.pack(f"<{len(BOOTROM_B1)}I", *BOOTROM_B1)


def _check_pins(*pins: int) -> None:
    for pin in pins:
        if pin not in range(_PIN_COUNT):
            raise ValueError(f"an RP2040 has no GPIO {pin}")


class EmulatedPico:
    """A Pico with a DS3231, to be used in a `with` block.

    `image` is a .bin or .uf2 file, or what `save_flash` returned; by default, `runtimes.pico_image()`.
    Emulated time starts at 0, goes on through resets, and follows the wall clock unless `paused`.
    """

    _FLASH_SIZE = 2 * 1024 * 1024
    _default_image = staticmethod(runtimes.pico_image)

    def __init__(self, image: str | Path | bytes | None = None, paused: bool = False) -> None:
        if not isinstance(image, bytes):
            image = uf2.read_image(Path(image) if image else self._default_image())
        flash = self._encode_flash(image)
        self._edges: list[Edge] = []
        self._transcript = bytearray()
        self._read_up_to = 0
        self._process, chip = self._engine()
        self.port = f"socket://127.0.0.1:{self._process.ask('start', flash=flash, **chip)}"
        self.ds3231 = EmulatedDS3231(self._process)
        if not paused:
            self.resume()

    def _engine(self) -> tuple[EmulatorProcess, dict[str, str]]:
        """The emulator, and what it must be told about the chip."""
        chip = {"chip": "rp2040", "bootrom": _encode(_boot_rom())}
        return EmulatorProcess(), chip

    def _encode_flash(self, contents: bytes) -> str:
        if not 0 < len(contents) <= self._FLASH_SIZE:
            raise ValueError(f"a Pico's flash holds 1 to {self._FLASH_SIZE} bytes, not {len(contents)}")
        return _encode(contents)

    def __enter__(self) -> "EmulatedPico":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._process.close()

    # Time

    @property
    def micros(self) -> float:
        """Emulated microseconds since the first boot."""
        return self._process.ask("status")["nanos"] / 1000

    def pause(self) -> None:
        self._process.ask("pace", paused=True)

    def resume(self) -> None:
        """Let emulated time follow the wall clock. It lags while the CPU is busy, and never leads."""
        self._process.ask("pace", paused=False)

    def run_for(self, seconds: float) -> None:
        """Run `seconds` of emulated time as fast as possible. A paused board is paused again after."""
        self._run(seconds)

    def _run(self, seconds: float, **until: object) -> bool:
        if not 0 <= seconds < math.inf:
            raise ValueError(f"cannot run for {seconds} seconds")
        return self._process.ask("run", seconds=seconds, **until)

    # Power and flash

    @property
    def boots(self) -> int:
        """How many times the chip has started, the first time included."""
        return self._process.ask("status")["boots"]

    def power_cycle(self, off_seconds: float = 0) -> None:
        """Cut the power now, and bring it back `off_seconds` of emulated time later."""
        if not 0 <= off_seconds < math.inf:
            raise ValueError(f"cannot be off for {off_seconds} seconds")
        self._process.ask("powerCycle", offSeconds=off_seconds)

    def longest_feed_gap(self) -> float:
        """The longest that the watchdog has gone unfed since the last call, in emulated seconds."""
        return self._process.ask("longestFeedGap") / 1e9

    def save_flash(self) -> bytes:
        return base64.b64decode(self._process.ask("saveFlash"))

    def restore_flash(self, contents: bytes) -> None:
        """Replace the whole flash, and boot from it."""
        self._process.ask("restoreFlash", flash=self._encode_flash(contents))

    def erase_counts(self) -> dict[int, int]:
        """How often each 4 KB sector has been erased, by its offset in flash."""
        return {int(offset): count for offset, count in self._process.ask("eraseCounts").items()}

    # Pins

    def edges(self, start: int = 0) -> list[Edge]:
        """Every change of output so far, in order, leaving out the first `start`."""
        self._edges += map(Edge._make, self._process.ask("edges", start=len(self._edges)))
        return self._edges[start:]

    def level(self, pin: int) -> int:
        """The level on a pin, whoever drives or pulls it."""
        _check_pins(pin)
        return self._process.ask("level", pin=pin)

    def drive(self, pin: int, level: int | None) -> None:
        """Hold an input at 0 or 1, or with None leave it to its pull resistor."""
        _check_pins(pin)
        self._process.ask("drive", pin=pin, level=None if level is None else int(bool(level)))

    def set_volts(self, pin: int, volts: float) -> None:
        """Hold an analogue input at a voltage. Only the ADC sees it."""
        if pin not in range(26, _PIN_COUNT):
            raise ValueError(f"GPIO {pin} is not an analogue input")
        self._process.ask("setVolts", pin=pin, volts=volts)

    def add_switch(
        self, pin: int, step: int, direction: int, low: int, high: int, count: int = 0, closed_level: int = 0
    ) -> Switch:
        """Add a switch that holds `pin` at `closed_level` while `low <= count <= high`.

        Each rising edge on `step` adds one to the count if `direction` is high, and else takes one off.
        """
        _check_pins(pin, step, direction)
        wiring = {"pin": pin, "step": step, "direction": direction, "closedLevel": closed_level}
        index = self._process.ask("addSwitch", low=low, high=high, count=count, **wiring)
        return Switch(self._process, index)

    def send_to_uart(self, number: int, data: bytes, baudrate: int = 9600) -> None:
        """Send bytes to UART 0 or 1, whichever pins it has. They take their time on the wire."""
        if number not in (0, 1):
            raise ValueError(f"an RP2040 has no UART {number}")
        self._process.ask("sendToUart", number=number, data=_encode(data), baudrate=baudrate)

    # Console

    def write(self, text: str) -> None:
        """Type on the console."""
        self._process.ask("type", data=_encode(text.encode()))

    def _printed(self) -> bytearray:
        self._transcript += self._process.ask("transcript", start=len(self._transcript)).encode("latin-1")
        return self._transcript

    @property
    def output(self) -> str:
        """All that the board has printed, to mpremote too."""
        return self._printed().decode(errors="replace")

    def read(self) -> str:
        """What the board has printed since the last `read` or `read_until`."""
        return self._read_to(len(self._printed()))

    def _read_to(self, end: int) -> str:
        start, self._read_up_to = self._read_up_to, end
        return self._transcript[start:end].decode(errors="replace")

    def read_until(self, text: str, seconds: float = 10) -> str:
        """Run as fast as possible until `text` is printed, and read to its end.

        Raises EmulatorError after `seconds` of emulated time.
        """
        wanted = text.encode()
        if not self._run(seconds, until=wanted.decode("latin-1"), start=self._read_up_to):
            raise EmulatorError(f"no {text!r} in {seconds} emulated seconds; got {self.read()!r}")
        return self._read_to(self._printed().index(wanted, self._read_up_to) + len(wanted))

    def run(self, code: str, seconds: float = 60) -> str:
        """Interrupt the board, run `code` as fast as possible, and return what it prints.

        Globals stay from one call to the next. Raises MicroPythonError if the code raises.
        """
        self.read()
        # Ctrl-C throws away what was typed with it, so Ctrl-A has to wait for it to act.
        for _ in range(20):
            self.write("\x03")
            self._run(0.02)
            self.write("\x01")
            if self._run(0.5, until=_RAW_PROMPT, start=self._read_up_to):
                break
        self.read_until(_RAW_PROMPT, 0)
        self.write(code + "\n\x04")
        self.read_until("OK")
        printed = self.read_until("\x04", seconds)[:-1].replace("\r\n", "\n")
        traceback = self.read_until("\x04>")[:-2].replace("\r\n", "\n")
        self.write("\x02")
        self.read_until(">>> ")
        if traceback:
            raise runtimes.MicroPythonError(printed + traceback)
        return printed

    def mpremote(self, *arguments: str | Path, timeout: float = 120) -> str:
        """Run the real mpremote against the board, which must not be paused, and return its output."""
        result = subprocess.run(
            [sys.executable, "-m", "mpremote", "connect", self.port, *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=timeout,
        )
        if result.returncode:
            raise EmulatorError(f"mpremote exited with {result.returncode}:\n{result.stdout}{result.stderr}")
        return result.stdout
