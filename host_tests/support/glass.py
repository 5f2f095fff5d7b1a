"""Reads an OLED's pixels back as text, and presses buttons."""

from sunward.interfaces.display._font import COLUMNS

LETTERS = {COLUMNS[5 * at : 5 * at + 5] + b"\0": chr(32 + at) for at in range(95)}


def lines(glass):
    if hasattr(glass, "lines"):
        return glass.lines()
    pixels, found = glass.pixels(), []
    for top in range(0, len(pixels), 8):
        columns = bytes(sum(pixels[top + y][x] << y for y in range(8)) for x in range(128))
        assert not any(columns[126:]), "noise at the edge"
        found.append("".join(LETTERS[columns[x : x + 6]] for x in range(0, 126, 6)).rstrip())
    return found


def press(tracker, keys):
    """u, d and s, as a person presses them."""
    for key in keys:
        for down in True, False:
            tracker.set_button({"u": "up", "d": "down", "s": "select"}[key], down)
            tracker.run(0.15)
    tracker.run(0.3)
