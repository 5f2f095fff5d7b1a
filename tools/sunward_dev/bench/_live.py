"""A tracker on MicroPython's unix port, and a mosquitto, each in a process of its own on loopback."""

import json
import os
import queue
import socket
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from sunward_dev import runtimes
from sunward_tools import virtual
from sunward_tools.install.bundle import compile_sources, compiled_firmware
from sunward_tools.install.stored import position_at_home, settings_files

NOON = 1792263600  # 2026-10-17 in Golden
_PORTABLE = "__init__ board clock_chip hardware mechanics modules motors rp2 trains".split()
_PORTABLE += "_adc _displays _pwm _radio _servo _sockets _usb _waves _whole".split()


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def wait_for(condition: Callable[[], Any], seconds: float = 30) -> Any:
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"it did not come about in {seconds} s")
        time.sleep(0.02)
    return found


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return not probe.connect_ex(("127.0.0.1", port))


@cache
def _files() -> dict[str, bytes]:
    harness = {
        f"sunward_tools/virtual/{name}.py": Path(virtual.__file__).with_name(f"{name}.py")
        for name in _PORTABLE
    }
    harness["live.py"] = Path(__file__).parent / "on_board" / "live.py"
    return compiled_firmware({}, None) | compile_sources(harness, None)


class LiveTracker:
    def __init__(self, settings: dict[str, Any], speed: int = 1, is_set_up: bool = True) -> None:
        """`settings` describe the hardware, and are on the board too unless it is not yet set up."""
        self._folder = tempfile.TemporaryDirectory()
        self.folder = Path(self._folder.name)
        self.port, self.dns_port = free_port(), free_port()
        files = _files() | {"hardware.json": json.dumps(settings).encode()}
        if is_set_up:
            files |= settings_files(settings) | {"position.json": position_at_home(settings)}
        for path, data in files.items():
            (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / path).write_bytes(data)
        code = f"import live; live.run({NOON}, {{80: {self.port}, 53: {self.dns_port}}}, {speed})"
        self._process = subprocess.Popen(
            [runtimes.unix_binary(), "-X", "heapsize=320K", "-c", code],
            cwd=self.folder,
            env={**os.environ, "MICROPYPATH": str(self.folder)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        self.console: list[str] = []
        self._values: queue.Queue[Any] = queue.Queue()
        threading.Thread(target=self._listen, daemon=True).start()

    def __enter__(self) -> "LiveTracker":
        return self

    def __exit__(self, *exception: object) -> None:
        self.kill()
        self._folder.cleanup()

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def _listen(self) -> None:
        for line in self._process.stdout or ():
            if line.startswith("= "):
                self._values.put(json.loads(line[2:]))
            else:
                self.console.append(line.rstrip())

    def value(self, expression: str) -> Any:
        """Of an expression in `rig`, `board` and `live`."""
        try:
            print(expression, file=self._process.stdin, flush=True)
            return self._values.get(timeout=30)
        except (queue.Empty, BrokenPipeError):
            raise RuntimeError("the tracker does not answer:\n" + "\n".join(self.console[-20:])) from None

    @property
    def state(self) -> str:
        return ["starting", *(line.split()[1] for line in self.console if line.startswith("sunward: "))][-1]

    def wait_until(self, state: str, seconds: float = 60) -> None:
        try:
            wait_for(lambda: self.state == state, seconds)
        except TimeoutError:
            raise TimeoutError(f"it is not {state}:\n" + "\n".join(self.console[-20:])) from None

    def wait_for_page(self) -> None:
        wait_for(lambda: _is_listening(self.port))


class Broker:
    def __init__(self, user: str = "", password: str = "") -> None:
        self.port, self._folder = free_port(), tempfile.TemporaryDirectory()
        folder, self._program = Path(self._folder.name), runtimes.broker()
        folder.chmod(0o755)  # started by root, it goes on as a user of its own
        lines = [f"listener {self.port} 127.0.0.1", f"allow_anonymous {str(not user).lower()}"]
        if user:
            subprocess.run(["mosquitto_passwd", "-c", "-b", folder / "users", user, password], check=True)
            (folder / "users").chmod(0o644)
            lines.append(f"password_file {folder / 'users'}")
        (folder / "conf").write_text("\n".join(lines) + "\n")
        self.start()

    def __enter__(self) -> "Broker":
        return self

    def __exit__(self, *exception: object) -> None:
        self.kill()
        self._folder.cleanup()

    def start(self) -> None:
        command = [self._program, "-c", Path(self._folder.name, "conf")]
        self.process = subprocess.Popen(command, stderr=subprocess.DEVNULL)  # type: ignore[arg-type]
        wait_for(lambda: _is_listening(self.port))

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
