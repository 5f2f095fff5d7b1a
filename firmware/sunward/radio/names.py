"""Questions and answers of the DNS (RFC 1035). getaddrinfo would wait for its answer, at times for ever."""

import os


def is_address(host: str) -> bool:
    parts = host.split(".")
    return len(parts) == 4 and all(part.isdigit() and int(part) < 256 for part in parts)


def question_for(host: str) -> bytes:
    """One question, with recursion, for an IPv4 address. Its random start comes back in the answer."""
    name = b"".join(bytes((len(label),)) + label.encode() for label in host.split("."))
    return os.urandom(2) + b"\1\0\0\1" + bytes(6) + name + b"\0\0\1\0\1"


def address_in(answer: bytes, question: bytes) -> str:
    """The first IPv4 address in an answer, after any aliases."""
    at = len(question)
    try:
        while answer[:2] == question[:2] and not answer[3] & 15:
            while 0 < answer[at] < 0xC0:  # a name ends in an empty label or a pointer
                at += answer[at] + 1
            at += 2 if answer[at] else 1
            if answer[at : at + 4] == b"\0\1\0\1":
                return ".".join(str(answer[at + 10 + index]) for index in range(4))
            at += 10 + 256 * answer[at + 8] + answer[at + 9]
    except IndexError:
        pass
    return ""
