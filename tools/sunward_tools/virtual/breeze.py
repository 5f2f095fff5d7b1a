"""Lets the weather's wind blow on the wind input.

A year has half a billion pulses, and the firmware reads its inputs over a hundred million times. Each hour's
wind is steady, so short spells of it have the same effect, and between them the inputs are read seldom.
"""

from sunward_tools.virtual.rig import Rig

_SECOND = 1000000
_CONTACT_SPEED = 12  # m/s at which the device behind a wind contact is taken to close it
_HARMLESS = 0.8  # of the threshold
_DOZE_MS, _ALERT_MS = 30000, 250


def blow(rig: Rig, may_doze: bool) -> None:
    """From now on. `may_doze` says that nothing else will work an input."""
    table, board = rig.settings["wind"], rig.board
    threshold = table.get("threshold", _CONTACT_SPEED)
    spell, hold = 2 + 2 * table["gust_seconds"], 60 * table["hold_minutes"]

    def turn(speed: float) -> None:
        if rig.faults.get("wind:wind"):
            return  # a fault has the input
        if table["sensor"] == "contact":
            rig.set_contact("wind", speed >= threshold)
        else:
            rig.set_wind(speed)

    def read_every(milliseconds: int) -> None:
        if may_doze and (guard := rig.modules.get("sunward.supervisor._guard")):
            guard._AT_REST_MS = milliseconds

    def after(seconds: float, speed: float) -> None:
        board.at(board.now + round(seconds * _SECOND), lambda: turn(speed))

    def hour() -> None:
        speed, seconds = rig.sky.wind(rig.true_seconds())
        stormy = speed > _HARMLESS * threshold
        # Spells come often enough to keep a hold, and the last one ends with the hour.
        gaps = int(seconds // max(spell, hold / 2)) + 1 if speed >= 0.98 * threshold else 0
        length = seconds if gaps * spell > seconds / 2 else min(seconds, spell if stormy else 1)
        for index in range(gaps + 1 if length < seconds else 1):
            begins = index * (seconds - length) / max(1, gaps)
            after(begins, speed)
            after(begins + length - 0.001, 0)
        read_every(_ALERT_MS if stormy else _DOZE_MS)
        if rig.sky.wind(rig.true_seconds() + seconds)[0] > _HARMLESS * threshold:
            board.at(board.now + max(0, seconds * _SECOND - 1000 * _DOZE_MS), lambda: read_every(_ALERT_MS))
        board.at(board.now + seconds * _SECOND, hour)

    board.at(board.now, hour)
