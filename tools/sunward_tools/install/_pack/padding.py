"""Keeps a compiled module from holding on to its neighbour on the heap.

MicroPython puts a module's table of names and its table of constants in one allocation, and points to both
(mp_module_context_alloc_tables). With no constants, and names that just fill their blocks, the second pointer
leads to whatever comes next on the heap. The collector then keeps that, and all that it leads to.
"""

_HEADER = 4  # bytes, before the two tables' lengths
_NAMES_IN_A_BLOCK = 8
_TWO_BUILT_IN_NAMES = b"\x03\x03"


def padded(module: bytes) -> bytes:
    """The .mpy file, with two unused names more if its table would end at a block's end."""
    names, after_names = _number_at(module, _HEADER)
    constants, end = _number_at(module, after_names)
    if constants or (names + names % 2) % _NAMES_IN_A_BLOCK:
        return module
    for _ in range(names):
        word, end = _number_at(module, end)
        is_built_in, length = word & 1, word >> 1
        end += 0 if is_built_in else length + 1
    return (
        module[:_HEADER] + _encoded(names + 2) + module[after_names:end] + _TWO_BUILT_IN_NAMES + module[end:]
    )


def _number_at(data: bytes, at: int) -> tuple[int, int]:
    """The number, and where it ends. Each byte has seven of its bits; the eighth says that more follow."""
    number = 0
    while True:
        number, at = number << 7 | data[at] & 0x7F, at + 1
        if data[at - 1] < 0x80:
            return number, at


def _encoded(number: int) -> bytes:
    return bytes([0x80 | number >> 7, number & 0x7F] if number >> 7 else [number])
