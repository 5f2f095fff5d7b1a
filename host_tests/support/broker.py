"""A broker on a virtual tracker's clock, after the MQTT 3.1.1 standard. It can be made to misbehave."""

import json
import struct
from types import SimpleNamespace

from support.trackers import rig

from sunward_tools.virtual._radio import air_of

ADDRESS = "10.0.0.5"


def packet(first, body):
    head, left = [first], len(body)
    while True:
        left, digit = divmod(left, 128)
        head.append(digit + 128 * bool(left))
        if not left:
            return bytes(head) + body


class Broker:
    def __init__(self, tracker):
        self.tracker, tracker._network = tracker, self
        self.published, self.attempts, self.questions = [], [], []
        self.manner = "good"  # or down, silent, full, or a code with which it refuses
        self.inbox = self.outbox = b""
        self.last_heard = 0

    def module(self):
        def numeric(host, port):
            assert host.replace(".", "").isdigit(), "a look-up would wait"
            return [[(host, port)]]

        return SimpleNamespace(socket=self._socket, getaddrinfo=numeric, AF_INET=2, SOCK_DGRAM=2)

    def close(self):
        pass

    def _socket(self, *kind):
        self.inbox = self.outbox = b""
        return self

    def setblocking(self, flag):
        assert not flag

    def sendto(self, question, server):
        self.questions.append((question[12:], server))
        if b"nowhere" not in question:
            record = struct.pack(">3HIH4B", 0xC00C, 1, 1, 60, 4, *map(int, ADDRESS.split(".")))
            self.outbox = question[:2] + struct.pack(">5H", 0x8400, 1, 1, 0, 0) + question[12:] + record

    def connect(self, address):
        assert address == (ADDRESS, 1883)
        self.attempts.append(self.tracker.seconds)
        raise OSError(115)

    def recv(self, most):
        if self.manner == "down":
            raise OSError(104)
        data, self.outbox = self.outbox[:most], self.outbox[most:]
        if not data:
            raise OSError(11)
        return data

    def send(self, data):
        if self.manner == "full":
            raise OSError(11)
        data = data[:700]  # writes are partial
        self.inbox += data
        self.last_heard = self.tracker.seconds
        while len(self.inbox) > 1 and self.manner != "silent":
            at = 2 if self.inbox[1] < 128 else 3
            length = self.inbox[1] % 128 + (128 * self.inbox[2] if at == 3 and len(self.inbox) > 2 else 0)
            if len(self.inbox) < at + length:
                break
            first, body, self.inbox = self.inbox[0], self.inbox[at : at + length], self.inbox[at + length :]
            self._answer(first, body)
        return len(data)

    def _answer(self, first, body):
        if first >> 4 == 3:
            end = 2 + int.from_bytes(body[:2], "big")
            self.published.append((body[2:end].decode(), body[end:].decode(), self.tracker.seconds))
        else:
            code = self.manner if isinstance(self.manner, int) else 0
            self.outbox += {0x10: bytes((0x20, 2, 0, code)), 0x82: b"\x90\3\0\1\0", 0xC0: b"\xd0\0"}[first]

    def deliver(self, topic, payload, retained=False):
        self.outbox += packet(
            0x30 + retained, struct.pack(">H", len(topic)) + topic.encode() + payload.encode()
        )

    def on(self, end):
        return [payload for topic, payload, _ in self.published if topic.endswith(end)]

    def command(self, line):
        self.deliver("sunward/roof/command", line)
        before = len(self.on("/answer"))
        self.tracker.run(15)
        return self.on("/answer")[before]

    def status(self):
        return json.loads(self.on("/status")[-1])


def with_broker(tables=None, **mqtt):
    """Not yet switched on. It has `broker`."""
    tracker = rig(wifi={"ssid": "home"}, mqtt={"host": ADDRESS, "name": "roof"} | mqtt, **tables or {})
    tracker.broker, air_of(tracker.board).networks = Broker(tracker), None
    return tracker
