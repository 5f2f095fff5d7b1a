"""What switches a DC motor. A driver's file has build(table), which gives a Bridge that is off."""

if False:
    from typing import Protocol

    class Bridge(Protocol):
        def drive(self, push: float) -> None:
            """From -1 to 1. The sign changes only by way of 0, and after the dead time."""
