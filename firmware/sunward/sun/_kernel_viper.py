"""The SPA's integer arithmetic: sums of periodic terms over packed tables, and turning vectors.

_kernel_viper.py is the source. _kernel_plain.py is made from it, for CPython and for ports with no
native emitter, by `python -m sunward_tools.tables`. Both give the same integers: viper wraps at
32 bits and Python does not, so a product that may overflow is used only for its low bits.

Numbers
    An angle is in 2**-30 turns, so masking reduces it and it is always a small integer.
    "Qn" is a number times 2**n. A 32-bit processor multiplies two of them in 15-bit halves.
    Time is whole `days` from noon on 1 January 2000, and a `fraction` of a day, Q30, from 0 up to 1.
    No constant has more than 16 bits, or 8 and a shift, so larger ones are sums. On a Pico any other is
    fetched from a word in the code, which MicroPython 1.25 misaligns when it freezes a module.

Tables
    All fields are little-endian. They are read a byte at a time, because a bytes constant in flash may
    sit at any address and a Cortex-M0 faults on an unaligned word.

    A motion, 10 bytes: angle at day 0 (4), angle a day (4), and 16 more bits of that rate (2).

    A series is a polynomial in time, highest power first. Each coefficient is a block:
        header, 8 bytes: constant (4, signed), the counts of its three kinds of term (1 each), power (1)
        large term, 13 bytes: a motion (10), amplitude (3). Its cosine is good to 1e-8.
        middle term, 8 bytes: 2**-32 turns a day (4), phase (2), amplitude (2). Good to 2e-4.
        small term, 6 bytes: 2**-32 turns a day (4), phase (1), amplitude (1). Good to 2e-2.
    So a term gets only the bits, and the time, that its amplitude deserves.
"""

import micropython

from sunward.sun._spa_tables import ARCTANGENTS, COSINES

if False:
    ptr8 = bytes


@micropython.viper
def angle_at(table: ptr8, days: int, fraction: int) -> int:
    """The angle reached by the motion at the start of the table."""
    angle = table[0] | table[1] << 8 | table[2] << 16 | table[3] << 24
    rate = table[4] | table[5] << 8 | table[6] << 16 | table[7] << 24
    fine_rate = table[8] | table[9] << 8
    angle += rate * days + ((fine_rate * (days >> 8) + (fine_rate * (days & 255) >> 8)) >> 8)
    high = fraction >> 15
    angle += (rate >> 15) * high + (((rate >> 15) * (fraction & 32767) + (rate & 32767) * high) >> 15)
    return angle - (angle >> 30 << 30)


@micropython.viper
def times_cosine(value: int, angle: int) -> int:
    """value * cos(angle), for a value of up to 2**29 in size."""
    # Fold the angle to x in -1..1, Q29, such that the cosine is sin(x pi / 2).
    x = angle - (angle >> 30 << 30) - 0x20000000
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
    y = (40664 * high >> 14) - 0x260000 - 0x4999
    y = (y >> 15) * high + (((y >> 15) * low + ((y & 32767) * high >> 1)) >> 14)
    y = y + 0x2000000 + 0x8C0000 + 0xD15F
    y = (y >> 15) * high + (((y >> 15) * low + ((y & 32767) * high >> 1)) >> 14)
    y = y - 0x14000000 - 0xAB0000 - 0xBC17
    y = (y >> 15) * high + (((y >> 15) * low + ((y & 32767) * high >> 1)) >> 14)
    y = y + 0x32000000 + 0x430000 + 0xF6A4
    y = (y >> 15) * x_high + (((y >> 15) * x_low + ((y & 32767) * x_high >> 1)) >> 14)
    high = value >> 14
    return (y >> 15) * high + (((y >> 15) * (value & 16383) + ((y & 32767) * high >> 1) + 8192) >> 14)


@micropython.viper
def along(x: int, y: int, angle: int) -> int:
    """x cos(angle) + y sin(angle): how far the vector reaches in that direction."""
    return int(times_cosine(x, angle)) + int(times_cosine(y, angle - 0x10000000))


@micropython.viper
def direction(x: int, y: int) -> int:
    """atan2(y, x), from -1/4 turn up to 3/4, for a vector of up to about 2**29 in length.

    This is CORDIC: shifts turn the vector toward the x axis by ever smaller angles, which are added up.
    """
    arctangents: ptr8 = ptr8(ARCTANGENTS)
    angle = 0
    if x < 0:
        x = 0 - x
        y = 0 - y
        angle = 0x20000000
    shift = 0
    while shift < 14:
        step = arctangents[0] | arctangents[1] << 8 | arctangents[2] << 16 | arctangents[3] << 24
        arctangents = ptr8(int(arctangents) + 4)
        across = x >> shift
        if y < 0:
            x -= y >> shift
            y += across
            angle -= step
        else:
            x += y >> shift
            y -= across
            angle += step
        shift += 1
    # What is left is below 2**-13 radians, and so is its own tangent. A radian is 10430 * 2**14 units.
    # The 1 keeps a vector of no length from dividing by zero.
    return angle + y * 10430 // ((x >> 14) | 1)


@micropython.viper
def sum_series(table: ptr8, days: int, fraction: int, time: int) -> int:
    """The series from the table's first block down to power 0. `time` is its variable, Q29.

    The pointer moves on and the indexes stay constant, which viper turns into one instruction a byte.
    """
    cosines = ptr8(COSINES)
    fine_days = (days << 16) + (fraction >> 14)
    time_high = time >> 14
    time_low = time & 16383
    total = 0
    power = 1
    while power:
        # Horner's rule: the sum so far times the time, plus this block.
        high = total >> 15
        total = high * time_high + ((high * time_low + ((total & 32767) * time_high >> 1) + 8192) >> 14)
        total += table[0] | table[1] << 8 | table[2] << 16 | ((table[3] ^ 128) - 128) << 24
        large = table[4]
        middle = table[5]
        small = table[6]
        power = table[7]
        table = ptr8(int(table) + 8)

        while large:
            large -= 1
            amplitude = table[10] | table[11] << 8 | table[12] << 16
            # Viper hands on a pointer as its address, and takes an address for a pointer.
            total += int(times_cosine(amplitude, angle_at(table, days, fraction)))
            table = ptr8(int(table) + 13)

        part = 0  # Q7
        while middle:
            middle -= 1
            x = (table[0] | table[1] << 8) * days + (table[2] | table[3] << 8) * fine_days
            # The same fold as in times_cosine, to Q14, and a polynomial of degree 5.
            x = (((x >> 16) + (table[4] | table[5] << 8)) & 65535) - 32768
            if x < 0:
                x = 0 - x
            x -= 16384
            square = x * x >> 14
            x = ((((4709 * square >> 14) - 42081) * square >> 14) + 0x10000 + 0x9202) * x >> 15
            part += x * (table[6] | table[7] << 8) >> 8
            table = ptr8(int(table) + 8)

        while small:
            small -= 1
            x = (table[0] | table[1] << 8) * days + (table[2] | table[3] << 8) * fine_days
            part += (cosines[((x >> 24) + table[4]) & 255] - 128) * table[5]
            table = ptr8(int(table) + 6)
        total += (part + 64) >> 7
    return total
