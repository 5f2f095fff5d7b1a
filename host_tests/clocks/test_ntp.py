"""The NTP client on real MicroPython, against an NTP and a DNS server that the test starts on loopback."""

import socketserver
import struct
import threading
from contextlib import contextmanager

import pytest
from support.trackers import rig, utc

CLIENT = """
import time
from sunward.clocks.ntp import NTP
class WiFi:
    def active(self, on): print("radio", on)
    def connect(self, ssid, password): pass
    def isconnected(self): return True
    def ifconfig(self): return ("127.0.0.1",) * 4
ntp = NTP(WiFi(), "home", "secret", {server!r}, {port}, {dns_port})
ntp.start()
for _ in range({polls}):
    seconds = ntp.poll()
    if seconds:
        break
    time.sleep_ms(20)
ntp.stop()
print(seconds)
"""


@contextmanager
def server(answer):
    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            self.request[1].sendto(answer(self.request[0]), self.client_address)

    with socketserver.UDPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.05,)).start()
        try:
            yield running.server_address[1]
        finally:
            running.shutdown()


def reply(question, seconds, first=0x24, stratum=2):
    stamp = struct.pack(">II", (seconds + 2208988800) % 2**32, 2**30)
    return bytes([first, stratum]) + bytes(22) + question[40:] + stamp + stamp


def look_up(question):
    assert question[12:] == b"\4time\4test\0\0\1\0\1"
    alias = b"\xc0\x0c" + struct.pack(">HHIH", 5, 1, 60, 4) + b"\1a\xc0\x11"
    address = b"\1a\xc0\x11" + struct.pack(">HHIH", 1, 1, 60, 4) + bytes([127, 0, 0, 1])
    return question[:2] + struct.pack(">5H", 0x8180, 1, 2, 0, 0) + question[12:] + alias + address


def ask(micropython, answer, name="127.0.0.1", polls=500):
    with server(answer) as port, server(look_up) as dns_port:
        lines = micropython.run(
            CLIENT.format(server=name, port=port, dns_port=dns_port, polls=polls)
        ).splitlines()
    assert lines[:2] == ["radio True", "radio False"]
    return eval(lines[2])


@pytest.mark.parametrize(
    ("time", "name"),
    [("2027-01-01T00:00", "time.test"), ("2036-02-08T00:00", "127.0.0.1"), ("2099-01-01T00:00", "127.0.0.1")],
)
def test_gets_the_time_in_both_eras(micropython, time, name):
    assert ask(micropython, lambda question: reply(question, utc(time)), name) == utc(time)


@pytest.mark.parametrize(
    "answer",
    [
        lambda question: reply(question, 1800000000, stratum=0),
        lambda question: reply(question, 1800000000, first=0xE4),
        lambda question: reply(bytes(48), 1800000000),
        lambda question: reply(question, 1800000000)[:40],
        lambda question: question,
    ],
    ids=["go away", "not in step", "another question", "short", "echo"],
)
def test_refuses(micropython, answer):
    assert ask(micropython, answer, polls=20) is None


def test_a_tracker_with_no_network_in_reach_goes_on():
    with rig(ntp={"ssid": "home", "server": "127.0.0.1"}) as tracker:
        tracker.run(4000)
        assert tracker.state == "tracking"
