"""Tries a tracker on the emulated Pico W with mangled messages and awkward clients. Each run is seeded."""

import itertools
import json
import socket
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random
from typing import Any

from sunward_dev.emulator._pico_w import ROUTER_ADDRESS, Client, EmulatedPicoW, Phone
from sunward_dev.emulator._pico_w.brokers import ACCEPTED, RawBroker
from sunward_dev.emulator._pico_w.clients import question_for
from sunward_dev.emulator._pico_w.router import DNS_PORT, NTP_PORT
from sunward_dev.runtimes import MicroPythonError

PAGE_REQUEST = b"GET / HTTP/1.1\r\n\r\n"

_REQUESTS = [
    b"GET /api/status HTTP/1.1\r\nHost: sunward.local\r\nOrigin: http://sunward.local\r\n\r\n",
    b"POST /api/command HTTP/1.1\r\nAuthorization: Bearer open sesame\r\nContent-Length: 4\r\n\r\ntime",
    b"POST /api/settings HTTP/1.1\r\nAuthorization: Bearer open sesame\r\nContent-Length: 7\r\n\r\n[[1,2]]",
    b"GET /api/status HTTP/1.1\r\nUser-Agent: Mozilla/5.0 (Linux; Android 10; K) Mobile\r\n\r\n",
    b"GET /nothing?a=b HTTP/1.0\r\nCookie: " + b"c" * 700 + b"\r\n\r\n",
]
_PACKETS = [
    b"\x30\x19\0\x13sunward/all/commandtime",
    b"\x31\x1c\0\x14homeassistant/statusonline",
    b"\x30\x06\0\1w1.5",
    b"\x30\xbc\x05\0\1w" + b"x" * 697,
    b"\x90\3\0\1\0",
    b"\xd0\0",
]
_PONG = b"\xd0\0"
_HANG_UPS_A_START = 3  # after more, the tracker would pause for long

# A tracker asks for the time too seldom, so these ask in its place. Each prints what it makes of an answer.
_ASKING = {
    NTP_PORT: f"""
import network
from sunward.clocks.ntp import NTP
def ask():
    ntp = NTP(network.WLAN(), "", "", "{ROUTER_ADDRESS}", {NTP_PORT})
    ntp.start()
    ntp.poll()
    time.sleep_ms(20)
    seconds = ntp.poll()
    ntp.stop()
    return seconds
""",
    DNS_PORT: f"""
import socket
from sunward.radio import names
asker = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
def ask():
    question = names.question_for("time.test")
    asker.sendto(question, ("{ROUTER_ADDRESS}", {DNS_PORT}))
    return names.address_in(asker.recv(512), question)
""",
}


def mangled(samples: Sequence[bytes], seed: int, count: int) -> Iterator[bytes]:
    """Each is a sample with a few runs of bytes changed, dropped or repeated, and perhaps cut short."""
    random = Random(seed)
    for _ in range(count):
        data = bytearray(random.choice(samples))
        for _ in range(random.choice((1, 1, 1, 2, 3))):
            at = random.randrange(len(data) + 1)
            run = slice(at, at + random.choice((1, 1, 2, 8)))
            edge = bytes([random.choice(b"\0\n :\x7f\x80\xc0\xff")])
            data[run] = random.choice((b"", edge, random.randbytes(len(data[run])), data[run] * 40))
        yield bytes(data[: random.randrange(1, 10 * len(data) or 2)])


def fuzz_http(board: EmulatedPicoW, seed: int, count: int) -> Counter[int | None]:
    """How often each status came. A request that is left unfinished gets none, as its client leaves."""
    statuses: Counter[int | None] = Counter()
    for data in mangled(_REQUESTS, seed, count):
        client, end = Client(board, data), board.seconds + 0.8
        board.run_until(lambda: client.is_over or board.seconds > end)  # noqa: B023
        client.close()
        statuses[client.status] += 1
    return statuses


def fuzz_clients(board: EmulatedPicoW, seed: int, count: int) -> None:
    """Six clients at a time ask for the page, with any window and any segments, and leave in any way."""
    random = Random(seed)
    clients: list[Client] = []
    for _ in range(count):
        segments = socket.IPPROTO_TCP, socket.TCP_MAXSEG, random.choice((88, 200, 536, 1460))
        buffer = socket.SOL_SOCKET, socket.SO_RCVBUF, random.choice((1024, 4096, 65536))
        clients.append(Client(board, PAGE_REQUEST, reads=random.random() < 0.5, options=(segments, buffer)))
        if random.random() < 0.5:
            clients[-1].offer_window(random.choice((0, 1, 4, 16, 64, 256, 1000)))
        board.run_for(random.uniform(0, 0.6))
        leaver = random.choice(clients)
        random.choice((leaver.vanish, leaver.reset, leaver.close, lambda: None))()
        if len(clients) == 6:
            clients.pop(0).close()
    for client in clients:
        client.reset()
    board.filters.clear()


def fuzz_portal(phone: Phone, seed: int, count: int) -> int:
    """How many were answered."""
    questions = list(mangled([question_for("a.test"), question_for("b" * 63 + ".c.test")], seed, count))
    return sum(len(phone.ask_dns(*questions[at : at + 8], seconds=0.1)) for at in range(0, count, 8))


def fuzz_answers(board: EmulatedPicoW, port: int, seed: int, count: int) -> list[tuple[bytes, bytes, Any]]:
    """Of the router's DNS or NTP. Gives each true answer, what was sent, and what the board made of that.

    It stops the tracker, which must have joined the network.
    """
    random, answer = Random(seed), board.router.answers[port]
    answers: list[tuple[bytes, bytes]] = []

    def mangle(question: bytes) -> bytes:
        true = answer(question)
        answers.append((true, next(mangled([true], random.getrandbits(32), 1))))
        return answers[-1][1]

    board.run("import json, time" + _ASKING[port])
    board.router.answers[port], start = mangle, len(board.output)
    board.write(f"for _ in range({count}): print(json.dumps(ask()))\r\r")
    board.run_until(lambda: board.output[start:].endswith(">>> "), 10 + count)
    board.router.answers[port] = answer
    printed = board.output[start:]
    if "Traceback" in printed:
        raise MicroPythonError(f"{answers[-1:]}\n{printed}")
    results = map(json.loads, printed.splitlines()[-1 - count : -1])
    return [(*pair, result) for pair, result in zip(answers, results, strict=True)]


def fuzz_mqtt(board: EmulatedPicoW, broker: RawBroker, seed: int, count: int) -> Iterator[None]:
    """Yields whenever the tracker has hung up, so that its reason can be read."""
    packets = list(mangled(_PACKETS, seed, count))
    for hang_ups in itertools.count(1):
        with broker.accept() as link:
            link.send(ACCEPTED)
            board.run_for(0.5)
            while packets and _is_open(link):
                link.send(packets.pop() + _PONG)
                board.run_for(0.25)
        board.run_for(0.3)
        yield
        if not packets:
            return
        if not hang_ups % _HANG_UPS_A_START:
            board.power_cycle()


def _is_open(link: socket.socket) -> bool:
    with suppress(ConnectionError):
        try:
            while link.recv(4096):
                pass
        except BlockingIOError:
            return True
    return False
