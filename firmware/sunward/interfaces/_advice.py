"""Each fault in plain words, with its cure. docs/troubleshooting.md says more."""

from sunward._modules import only_borrowed

only_borrowed(__name__)

ADVICE = {
    "not-set-up": "It is not set up. Mend the settings.",
    "no-time": "The time is not known. Check the clock and its cell, then set the time.",
    "position-unknown": "The position is not known. Put the mount at home, then set zero.",
    "home-stuck": "A switch stays pressed. Free it, then resume.",
    "home-missed": "An axis did not reach its switch. Check the motor and the wires, then resume.",
    "limit": "An axis ran into its limit. Clear the jam, then resume.",
    "storage": "The flash is full or worn. Delete files from the board.",
    "error": "The firmware has gone wrong. Please report the log.",
    "no-site": "The site is not known. Let the GPS see the sky, or set the site.",
    "stalled": "A motor does not move. Free it or mend its wires, then resume.",
    "wrong-way": "A motor turns the wrong way. Swap its wires, then resume.",
    "overcurrent": "A motor draws too much. Free it, then resume.",
    "feedback": "An axis's sensor has failed. Mend it or its wires, then resume.",
}
