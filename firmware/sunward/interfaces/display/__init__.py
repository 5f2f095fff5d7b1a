"""[display]: shows what the tracker does. A driver's file has build(table, send), which gives a Glass."""

from sunward._modules import part

if False:
    from typing import Any, Iterator, Protocol

    from sunward._schema import Settings
    from sunward.interfaces.display._screen import Screen

    class Glass(Protocol):
        """No call sends more than 30 bytes, which take 3 ms."""

        columns: int
        rows: int
        LETTERS_AT_ONCE: int

        def start(self) -> Iterator[int]: ...  # yields the milliseconds to wait; what is shown stays
        def put(self, row: int, column: int, letters: bytes) -> None: ...
        def light(self, on: bool) -> None: ...


def build(settings: "Settings", tracker: "Any") -> "Screen":
    from sunward.interfaces.display._screen import Screen

    driver = part("interfaces.display", "hd44780" if settings["display"]["type"] == "hd44780" else "oled")
    return Screen(settings, tracker, driver.build)
