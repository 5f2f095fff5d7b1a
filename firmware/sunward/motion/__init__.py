"""From axis angles to motor pins.

An Axis joins a drive (angle to steps), a Ramp (steps to timing) and an output (timing to pins).
"""

if False:
    from typing import Protocol

    from sunward.motion.ramp import Ramp

    class Drive(Protocol):
        def steps(self, angle: float) -> int: ...
        def angle(self, steps: int) -> float: ...

    class Output(Protocol):
        SETS_PHASE: bool  # it can pull the rotor onto `phase`; a driver keeps a phase of its own
        made: int  # steps made so far in this move
        phase: int  # place in the motor's electrical cycle

        def begin(self, direction: int, ramp: Ramp) -> None: ...
        def run(self) -> int: ...  # milliseconds until the next call; 0 when the move is over
        def halt(self) -> None: ...
        def release(self) -> None: ...
        def resume(self, phase: int, doubt: int) -> int: ...  # after a reset; gives the doubt that remains

    class Pulser(Protocol):
        sent: int  # pulses since begin()

        def begin(self, ramp: Ramp) -> None: ...
        def run(self) -> int: ...
        def halt(self) -> None: ...
