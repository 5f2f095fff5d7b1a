"""Generated from _kernel_viper.py by sunward_tools.tables: edit that file, not this."""

from sunward.sun._spa_tables import COSINES


def angle_at(table: bytes, at: int, days: int, fraction: int) -> int:
    """The angle reached by the motion that starts at table[at]."""
    angle = table[at] | table[at + 1] << 8 | table[at + 2] << 16 | table[at + 3] << 24
    rate = table[at + 4] | table[at + 5] << 8 | table[at + 6] << 16 | table[at + 7] << 24
    fine_rate = table[at + 8] | table[at + 9] << 8
    angle += rate * days + ((fine_rate * (days >> 8) + (fine_rate * (days & 255) >> 8)) >> 8)
    high = fraction >> 15
    angle += (rate >> 15) * high + (((rate >> 15) * (fraction & 32767) + (rate & 32767) * high) >> 15)
    return angle & 0x3FFFFFFF


def times_cosine(value: int, angle: int) -> int:
    """value * cos(angle), for a value of up to 2**29 in size."""
    # Fold the angle to x in -1..1, Q29, such that the cosine is sin(x pi / 2).
    x = (angle & 0x3FFFFFFF) - 0x20000000
    if x < 0:
        x = 0 - x
    x = (x - 0x10000000) << 1
    x_high = x >> 14
    x_low = x & 16383
    square = (x_high * x_high >> 1) + (x_high * x_low >> 14)
    high = square >> 14
    low = square & 16383

    # A minimax polynomial of degree 9 for that sine, by Horner's rule. Its coefficients, Q29, are
    # 0.000151484, -0.004673766, 0.079689679, -0.645963711 and 1.570796318.
    y = (40664 * high >> 14) - 2509209
    y = (y >> 15) * high + (((y >> 15) * low + ((y & 32767) * high >> 1)) >> 14) + 42783071
    y = (y >> 15) * high + (((y >> 15) * low + ((y & 32767) * high >> 1)) >> 14) - 346799127
    y = (y >> 15) * high + (((y >> 15) * low + ((y & 32767) * high >> 1)) >> 14) + 843314852
    y = (y >> 15) * x_high + (((y >> 15) * x_low + ((y & 32767) * x_high >> 1)) >> 14)
    high = value >> 14
    return (y >> 15) * high + (((y >> 15) * (value & 16383) + ((y & 32767) * high >> 1) + 8192) >> 14)


def sum_series(table: bytes, at: int, days: int, fraction: int, time: int) -> int:
    """The series from the block at table[at] down to power 0. `time` is its variable, Q29.

    Viper keeps the first three variables in registers, which is why `at` is an argument.
    """
    cosines = COSINES
    fine_days = (days << 16) + (fraction >> 14)
    time_high = time >> 14
    time_low = time & 16383
    total = 0
    power = 1
    while power:
        # Horner's rule: the sum so far times the time, plus this block.
        high = total >> 15
        total = high * time_high + ((high * time_low + ((total & 32767) * time_high >> 1) + 8192) >> 14)
        total += table[at] | table[at + 1] << 8 | table[at + 2] << 16 | ((table[at + 3] ^ 128) - 128) << 24
        large_end = at + 8 + 13 * table[at + 4]
        middle_end = large_end + 8 * table[at + 5]
        small_end = middle_end + 6 * table[at + 6]
        power = table[at + 7]
        at += 8

        while at < large_end:
            amplitude = table[at + 10] | table[at + 11] << 8 | table[at + 12] << 16
            # Viper hands on a pointer as its address, and takes an address for a pointer.
            total += int(times_cosine(amplitude, angle_at(table, at, days, fraction)))
            at += 13

        part = 0  # Q7
        while at < middle_end:
            x = (table[at] | table[at + 1] << 8) * days + (table[at + 2] | table[at + 3] << 8) * fine_days
            # The same fold as in times_cosine, to Q14, and a polynomial of degree 5.
            x = (((x >> 16) + (table[at + 4] | table[at + 5] << 8)) & 65535) - 32768
            if x < 0:
                x = 0 - x
            x -= 16384
            square = x * x >> 14
            x = ((((4709 * square >> 14) - 42081) * square >> 14) + 102914) * x >> 15
            part += x * (table[at + 6] | table[at + 7] << 8) >> 8
            at += 8

        while at < small_end:
            x = (table[at] | table[at + 1] << 8) * days + (table[at + 2] | table[at + 3] << 8) * fine_days
            part += (cosines[((x >> 24) + table[at + 4]) & 255] - 128) * table[at + 5]
            at += 6
        total += (part + 64) >> 7
    return total
