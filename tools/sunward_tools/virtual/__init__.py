"""Virtual hardware for the unchanged firmware.

It stands in for MicroPython's machine, rp2, esp32, time, select and flash, and for nothing above them.
What `hardware`, `modules` and `faults` import also runs on MicroPython, so it keeps to that subset.
"""
