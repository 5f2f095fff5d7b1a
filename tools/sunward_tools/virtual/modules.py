"""Stand-ins for MicroPython's machine and time modules, on a virtual board."""

from sunward_tools.virtual.board import Board, Reset

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_TICKS_PERIOD = 1 << 30


class Namespace:
    def __init__(self, **names: "Any") -> None:
        for name in names:
            setattr(self, name, names[name])


def time_module(board: Board) -> Namespace:
    half, mask = _TICKS_PERIOD // 2, _TICKS_PERIOD - 1

    def ticks_add(ticks: int, delta: int) -> int:
        if not -half < delta < half:
            raise OverflowError("ticks interval overflow")
        return (ticks + delta) & mask

    return Namespace(
        ticks_us=lambda: (board.now - board.ticks_origin) & mask,
        ticks_ms=lambda: (board.now - board.ticks_origin) // 1000 & mask,
        ticks_add=ticks_add,
        ticks_diff=lambda late, early: ((late - early + half) & mask) - half,
        sleep_ms=lambda milliseconds: board.sleep(1000 * milliseconds),
        sleep_us=board.sleep,
    )


def machine_module(board: Board) -> Namespace:
    def reset() -> None:
        board.stop("software")
        raise Reset

    return Namespace(Pin=_pin_class(board), I2C=_i2c_class(board), Timer=_timer_class(board), reset=reset)


def _pin_class(board: Board) -> type:
    class Pin:
        IN, OUT, OPEN_DRAIN, PULL_UP = 0, 1, 2, 1

        def __init__(
            self, id: "int | str", mode: int = -1, pull: int = -1, value: "int | None" = None
        ) -> None:
            self.id = id
            if mode == Pin.OUT:
                board.write(id, board.levels.get(id, 0) if value is None else value)

        def __call__(self, level: "int | None" = None) -> "int | None":
            if level is None:
                return board.inputs[self.id]() if self.id in board.inputs else board.levels.get(self.id, 1)
            board.write(self.id, 1 if level else 0)
            return None

    return Pin


def _i2c_class(board: Board) -> type:
    class I2C:
        def __init__(self, id: int, scl: "Any", sda: "Any", freq: int = 400000) -> None:
            pass

        def _device(self, address: int) -> "Any":
            if address not in board.i2c_devices:
                raise OSError(5)  # EIO: no acknowledge
            return board.i2c_devices[address]

        def readfrom_mem_into(self, address: int, register: int, buffer: bytearray) -> None:
            buffer[:] = self._device(address).read(register, len(buffer))

        def writeto_mem(self, address: int, register: int, data: bytes) -> None:
            if board.running:
                self._device(address).write(register, data)

    return I2C


def _timer_class(board: Board) -> type:
    class Timer:
        ONE_SHOT = 0

        def __init__(self, id: int) -> None:
            # The rp2 port has only timer -1, and an ESP32-C3 only 0 and 1.
            if id not in ((-1,) if board.chip.startswith("rp") else (0, 1)):
                raise ValueError("no timer %d" % id)
            self._arming = 0

        def init(self, mode: int, period: int, tick_hz: int, callback: "Callable[[Timer], None]") -> None:
            self.deinit()
            arming, boot = self._arming, board.boots

            def fire() -> None:
                if arming == self._arming and boot == board.boots:
                    callback(self)

            board.at(board.now + period * 1000000 // tick_hz, fire)

        def deinit(self) -> None:
            self._arming += 1

    return Timer
