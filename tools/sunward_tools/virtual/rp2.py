"""A stand-in for the rp2 module. It does what Sunward's one PIO program does, without running it.

The program itself is tested on the emulated Pico.
"""

from sunward_tools.virtual.board import Board
from sunward_tools.virtual.modules import Namespace
from sunward_tools.virtual.trains import Train

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def rp2_module(board: Board) -> Namespace:
    class StateMachine:
        def __init__(self, id: int, program: "Any", freq: int, sideset_base: "Any") -> None:
            self._pin = sideset_base.id
            self._trains: list[Train] = []
            self._count = self._free_at = 0
            self._pushed: list[int] = []

        def restart(self) -> None:
            pass

        def active(self, on: int) -> None:
            for train in self._trains:
                train.cut()
            self._count = 0 if on else self._count + sum(train.sent for train in self._trains)
            self._trains, self._free_at = [], 0

        def put(self, word: int) -> None:
            count, interval = (word >> 20) + 1, (word & 0xFFFFF) + 10
            start = max(board.now, self._free_at)
            self._free_at = start + count * interval
            if board.running:
                self._trains.append(Train(board, self._pin, start + interval, interval, count))

        def rx_fifo(self) -> int:
            board.catch_up()
            while self._trains and self._trains[0].sent == self._trains[0].count:
                self._count += self._trains.pop(0).count
                self._pushed.append(self._count)
            return len(self._pushed)

        def tx_fifo(self) -> int:
            return max(0, len(self._trains) - 1)

        def get(self) -> int:
            return self._pushed.pop(0)

        def exec(self, instruction: str) -> None:
            if instruction == "push()":
                self._pushed.append(self._count)

    return Namespace(
        bootsel_button=lambda: board._boot_button,
        StateMachine=StateMachine,
        PIO=Namespace(OUT_LOW=2, SHIFT_RIGHT=1),
        asm_pio=lambda **_: lambda _: None,
    )
