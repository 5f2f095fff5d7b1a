"""Answers every DNS question with the board's address, so that a phone offers the set-up page by itself."""

import socket

from sunward import const

if False:
    from typing import Any

_HEADER = const(12)
_QUESTIONS_A_STEP = const(4)


def answer_to(question: bytes, address: str) -> bytes:
    """Nothing, for what is not one plain question (RFC 1035, 4.1)."""
    end = _HEADER
    while end < len(question) and 0 < question[end] < 64:
        end += question[end] + 1
    if len(question) < end + 5 or question[end] or question[2] & 0xF8 or question[4:6] != b"\0\1":
        return b""
    wants_ipv4 = question[end + 1 : end + 5] == b"\0\1\0\1"
    counts = bytes((0, 1, 0, wants_ipv4, 0, 0, 0, 0))
    answer = question[:2] + bytes((0x84 | question[2] & 1, 0)) + counts + question[_HEADER : end + 5]
    if wants_ipv4:  # the name by a pointer, and no time to live: the phone must forget it at once
        answer += b"\xc0\x0c\0\1\0\1\0\0\0\0\0\4" + bytes(int(part) for part in address.split("."))
    return answer


class Portal:
    def __init__(self, address: str) -> None:
        self._address = address
        self._socket: Any = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            self._socket.setblocking(False)
            self._socket.bind(socket.getaddrinfo(address, 53)[0][-1])
        except OSError:
            pass  # the page can still be opened by its address

    def step(self) -> None:
        try:
            for _ in range(_QUESTIONS_A_STEP):
                question, peer = self._socket.recvfrom(512)
                if answer := answer_to(question, self._address):
                    self._socket.sendto(answer, peer)
        except OSError:
            pass  # nobody is asking

    def close(self) -> None:
        self._socket.close()
