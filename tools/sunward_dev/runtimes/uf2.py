"""Converts between a Pico's flash image and the UF2 file that its boot loader takes."""

import struct
from pathlib import Path

_FLASH_START = 0x10000000
_FLASH_WINDOW = 16 * 1024 * 1024
_PAGE = 256
_BLOCK = struct.Struct("<8I476sI")
_MAGIC = (0x0A324655, 0x9E5D5157)
_END_MAGIC = 0x0AB16F30
_HAS_FAMILY = 0x2000
_RP2040_FAMILY = 0xE48BFF56


def encode(image: bytes, offset: int = 0, family: int = _RP2040_FAMILY) -> bytes:
    """`offset` is the image's place in the flash."""
    pages = [image[start : start + _PAGE] for start in range(0, len(image), _PAGE)]
    blocks = []
    for number, page in enumerate(pages):
        header = (_HAS_FAMILY, _FLASH_START + offset + number * _PAGE, _PAGE, number, len(pages), family)
        blocks.append(_BLOCK.pack(*_MAGIC, *header, page, _END_MAGIC))
    return b"".join(blocks)


def decode(contents: bytes) -> bytes:
    """Return the flash image. Gaps between blocks read as erased flash."""
    if len(contents) % _BLOCK.size:
        raise ValueError("not a whole UF2 file")
    image = bytearray()
    for *magic, _, address, size, _, _, family, data, _ in _BLOCK.iter_unpack(contents):
        if tuple(magic) != _MAGIC:
            raise ValueError("not a UF2 file")
        offset = address - _FLASH_START
        if family == _RP2040_FAMILY and 0 <= offset < _FLASH_WINDOW:
            image += b"\xff" * (offset - len(image))
            image[offset : offset + size] = data[:size]
    if not image:
        raise ValueError("this UF2 file holds nothing for an RP2040")
    return bytes(image)


def read_image(path: Path) -> bytes:
    """The flash image in a .bin or .uf2 file."""
    contents = path.read_bytes()
    return decode(contents) if path.suffix.lower() == ".uf2" else contents
