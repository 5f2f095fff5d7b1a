"""Whether a tracker fits its chip: real MicroPython in a heap of the chip's shape, on virtual hardware."""
