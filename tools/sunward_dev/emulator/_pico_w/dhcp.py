"""DHCP's messages (RFC 2131), for the router and for a phone."""

SERVER_PORT, CLIENT_PORT = 67, 68
DISCOVER, OFFER, REQUEST, ACKNOWLEDGE = 1, 2, 3, 5
MASK, ROUTER, NAME_SERVER, WANTED_ADDRESS, LEASE_SECONDS, KIND, SERVER = 1, 3, 6, 50, 51, 53, 54

_OPTIONS_AT = 240
_COOKIE = bytes((99, 130, 83, 99))
_END = 255


def message(kind: int, exchange: bytes, hardware: bytes, address: bytes, options: dict[int, bytes]) -> bytes:
    direction = 1 if kind in (DISCOVER, REQUEST) else 2
    head = bytes((direction, 1, 6, 0)) + exchange + bytes(8) + address + bytes(8) + hardware
    listed = [bytes((code, len(value))) + value for code, value in ({KIND: bytes([kind])} | options).items()]
    return (head.ljust(_OPTIONS_AT - 4, b"\0") + _COOKIE + b"".join(listed) + bytes([_END])).ljust(300, b"\0")


def reply_to(asked: bytes, kind: int, address: bytes, options: dict[int, bytes]) -> bytes:
    return message(kind, asked[4:8], asked[28:34], address, options)


def address_in(data: bytes) -> bytes:
    return data[16:20]


def options_in(data: bytes) -> dict[int, bytes]:
    options, at = {}, _OPTIONS_AT
    while data[at] != _END:
        end = at + 2 + data[at + 1]
        options[data[at]], at = data[at + 2 : end], end
    return options
