"""The page's server on a virtual tracker, with clients that live on the tracker's own clock."""

import json
from types import SimpleNamespace

from support.trackers import rig

from sunward_tools.virtual._radio import air_of

PASSWORD = "open sesame"
HOME = {"ssid": "home", "password": "wifi secret"}


class Client:
    """The board's end of one connection. As on an ESP32, at most 5760 bytes can be on their way."""

    def __init__(self, data=b"", address="10.0.0.2", reads=True):
        self.unread, self.address, self.reads = data, address, reads
        self.reply, self.closed_at, self.now = b"", None, None
        self.largest = 0  # of the board's reads and writes

    def setblocking(self, flag):
        assert not flag

    def recv(self, most):
        self.largest = max(self.largest, most)
        data, self.unread = self.unread[:most], self.unread[most:]
        if data or self.is_answered():
            return data
        raise OSError(11)

    def send(self, data):
        self.largest = max(self.largest, len(data))
        data = data if self.reads else data[: 5760 - len(self.reply)]
        if not data:
            raise OSError(11)
        self.reply += data
        return len(data)

    def close(self):
        self.closed_at = self.now()

    def is_answered(self):
        return self.reads and self.reply and len(self.body) == int(self.header("Content-Length"))

    def header(self, name):
        return self.reply.split(name.encode() + b": ")[1].split(b"\r")[0].decode()

    @property
    def status(self):
        return int(self.reply[9:12])

    @property
    def body(self):
        return self.reply.partition(b"\r\n\r\n")[2]

    @property
    def text(self):
        return self.body.decode()


class Lan:
    """Takes the place of the rig's network."""

    def __init__(self, tracker):
        self.tracker, self.waiting, self.port = tracker, [], None
        self.questions, self.answers = [], []  # datagrams to the board, with their senders, and from it
        tracker._network = self

    def module(self):
        self.close()
        names = dict.fromkeys(("AF_INET", "SOCK_DGRAM", "SOL_SOCKET", "SO_REUSEADDR"), 0)
        return SimpleNamespace(socket=self._socket, getaddrinfo=lambda *address: [[address]], **names)

    def close(self):
        self.port, self.waiting = None, []

    def _socket(self, *kind):
        def nothing(*_):
            pass

        def not_yet(*_):
            raise OSError(11)

        def accept():
            client = self.waiting.pop(0) if self.waiting else not_yet()
            return client, (client.address, 1)

        return SimpleNamespace(
            **dict.fromkeys(("setsockopt", "listen", "setblocking"), nothing),
            recv=not_yet,
            recvfrom=lambda most: self.questions.pop(0) if self.questions else not_yet(),
            sendto=lambda data, address: self.answers.append(data),
            bind=nothing if kind else lambda address: setattr(self, "port", address[1]),
            close=nothing if kind else self.close,
            accept=accept,
        )

    def connect(self, *data, **manners):
        client = Client(*data, **manners)
        client.now = lambda: self.tracker.seconds
        self.waiting.append(client)
        return client

    def ask(self, path, body=None, password=PASSWORD, address="10.0.0.2", **headers):
        assert self.port, "nothing listens"
        client = self.connect(request(path, body, password, **headers), address)
        for _ in range(100):
            self.tracker.run(0.05)
            if client.closed_at:
                break
        return client


def request(path, body=None, password=PASSWORD, **headers):
    data = json.dumps(body) if isinstance(body, dict) else body or ""
    data = data if isinstance(data, bytes) else data.encode()
    headers = {"Host": "192.168.1.9", "Content-Length": len(data)} | headers
    headers |= {"Authorization": "Bearer " + password} if password else {}
    head = "".join(f"{name}: {value}\r\n" for name, value in headers.items())
    return f"{'GET' if body is None else 'POST'} {path} HTTP/1.1\r\n{head}\r\n".encode() + data


def with_page(**given):
    """Not yet switched on. It has `lan` and `air`."""
    tables = {"web": {"password": PASSWORD}, "wifi": HOME} | given
    tracker = rig(**{name: table for name, table in tables.items() if table is not None})
    tracker.lan, tracker.air = Lan(tracker), air_of(tracker.board)
    tracker.air.networks = {HOME["ssid"]: HOME["password"]}
    return tracker


def stored(tracker):
    return json.loads(tracker.flash.files["settings.json"])
