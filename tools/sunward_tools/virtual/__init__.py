"""Virtual hardware for the unchanged firmware.

It stands in for machine, rp2, esp32, time, select and the flash file system, and for nothing above them.
board, modules, clock_chip, motors and mechanics also run on MicroPython, so they keep to its subset.
"""
