"""Sets the board's clock chip to UTC, and reads it back."""

import time

from sunward_tools.errors import BoardError
from sunward_tools.install.connection import Connection

_AGREE_SECONDS = 3


def set_clock(board: Connection) -> int:
    """Gives the time that the chip then reads. The firmware and its settings must be on the board."""
    board.run("from sunward import app\n_clock = app.build_clock(app.load_settings())")
    try:
        # The chip starts a new second when it is set, so it is set on a whole one.
        seconds = int(time.time()) + 1
        time.sleep(max(0, seconds - time.time()))
        board.run(f"_clock.set({seconds})")
        read_back = int(board.value("_clock.now()"))
    except BoardError as error:
        raise BoardError(f"the time is not set, so the tracker will not move: {error.message}") from None
    if not seconds <= read_back <= time.time() + _AGREE_SECONDS:
        raise BoardError(f"the clock was set to {seconds} but reads {read_back}: check its wiring")
    return read_back
