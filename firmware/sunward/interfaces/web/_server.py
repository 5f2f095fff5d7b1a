"""Serves a few clients at once. Each gets one bounded piece of work a step, and none is waited for."""

import socket
from time import ticks_diff, ticks_ms

from sunward import const
from sunward.interfaces.web._http import Refusal, Request, head
from sunward.radio.connection import HAS_POOL, SEGMENT, Connection, is_early

if False:
    from typing import Any, Callable, Generator, Iterator

    # It yields while it works, and gives the type and the body: bytes, or an open file.
    Answering = Generator[None, None, tuple[str, Any]]

MOST_CLIENTS = const(4)
REQUEST_MS = const(3000)
_REPLY_MS = const(10000)
_LINGER_MS = const(2000)
_OUSTED_AFTER_MS = const(500)  # a silent client gives up its place to a new one
_PIECES_A_STEP = const(4)
_LONGEST_STEP_MS = const(50)  # no further client is begun after that, so that the wind is read
_BUSY_MS = const(2)
_ALERT_MS = const(10)  # for a while after a request, since the next often follows
_ALERT_FOR_MS = const(500)
_IDLE_MS = const(200)


class Server:
    def __init__(self, address: str, port: int, answer: "Callable[[Request], Answering]") -> None:
        self._answer = answer
        self._clients: list[_Client] = []
        self._active = ticks_ms()
        self._listener: Any = socket.socket()
        try:
            self._listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            self._listener.bind(socket.getaddrinfo(address, port)[0][-1])
            self._listener.listen(MOST_CLIENTS)
            self._listener.setblocking(False)
        except OSError:
            self._listener.close()
            raise

    def step(self) -> int:
        for _ in range(MOST_CLIENTS):
            if not self._accept():
                break
        wait, began = _IDLE_MS, ticks_ms()
        for client in self._clients[:]:
            self._active = ticks_ms()
            if ticks_diff(self._active, began) > _LONGEST_STEP_MS:
                return _BUSY_MS
            self._clients.append(self._clients.pop(0))  # those that miss this step are first in the next
            try:
                wait = min(wait, next(client.job))
            except (StopIteration, OSError, EOFError, MemoryError):
                self._drop(client)
        return min(wait, _ALERT_MS) if 0 <= ticks_diff(ticks_ms(), self._active) < _ALERT_FOR_MS else wait

    def close(self) -> None:
        for client in self._clients[:]:
            self._drop(client)
        self._listener.close()

    def _accept(self) -> bool:
        try:
            accepted, peer = self._listener.accept()
        except OSError as error:
            # A client that left while it waited, or a board with no socket to spare, is no reason to stop.
            return not is_early(error)
        # The unix port gives the address as the bytes of a sockaddr.
        new = _Client(Connection(accepted), peer[0] if isinstance(peer, tuple) else peer[4:8], self._answer)
        self._clients.append(new)
        if len(self._clients) > MOST_CLIENTS:
            loser = ([client for client in self._clients if client.is_dawdling()] + [new])[0]
            reply = head(503, "text/plain", 0, "Retry-After: 1\r\n")
            try:
                if not HAS_POOL:  # where it would hold a share of the pool for long
                    loser.connection.write(reply)
            except OSError:
                pass
            self._drop(loser)
        return True

    def _drop(self, client: "_Client") -> None:
        self._clients.remove(client)
        client.job.close()
        try:
            client.connection.read(SEGMENT)  # with data unread, a close could wipe out the reply
        except (OSError, EOFError, MemoryError):
            pass
        client.connection.close()


class _Client:
    def __init__(
        self, connection: Connection, peer: object, answer: "Callable[[Request], Answering]"
    ) -> None:
        self.connection = connection
        self._since = ticks_ms()
        self._is_asking = True
        self.job = self._serve(Request(peer), answer)

    def is_dawdling(self) -> bool:
        return self._is_asking and self._waited() > _OUSTED_AFTER_MS

    def _waited(self) -> int:
        return ticks_diff(ticks_ms(), self._since)

    def _serve(
        self, request: Request, answer: "Callable[[Request], Answering]"
    ) -> "Generator[int, None, None]":
        status, more = 200, ""
        try:
            while not request.feed(data := self.connection.read(2 * SEGMENT)):
                if self._waited() > REQUEST_MS:
                    raise Refusal(408, "the request took more than %d ms" % REQUEST_MS)
                yield _BUSY_MS if data else _ALERT_MS
            self._is_asking, answering = False, answer(request)
            try:
                while True:
                    next(answering)
                    yield _BUSY_MS
            except StopIteration as end:
                kind, body = end.value
        except Refusal as refusal:
            status, reason, more = (refusal.args + ("",))[:3]
            kind, body = "text/plain", ("error: %s\n" % reason).encode()
        self._is_asking, self._since = False, ticks_ms()
        try:
            yield from self._reply(status, kind, body, more)
        finally:
            if not isinstance(body, bytes):
                body.close()
        if HAS_POOL:
            yield from self._await_reset()

    def _reply(self, status: int, kind: str, body: "Any", more: str) -> "Iterator[int]":
        connection, is_file = self.connection, not isinstance(body, bytes)
        length = body.seek(0, 2) if is_file else len(body)
        unsent = head(status, kind, length, more) + (b"" if is_file else body)
        if is_file:
            body.seek(0)
        while not connection.claim(len(unsent) + length * is_file):
            yield self._be_patient()
        pieces = 0
        while unsent := unsent or (body.read(SEGMENT) if is_file else b""):
            rest = connection.write(unsent)
            pieces += 1
            if len(rest) == len(unsent):
                yield self._be_patient()
            elif not pieces % _PIECES_A_STEP:
                yield _BUSY_MS
            unsent = rest

    def _await_reset(self) -> "Iterator[int]":
        """A client that has closed only its own half may still leave the reply in the pool.

        One that is gone answers a further byte with a reset, which frees its share and ends the job.
        """
        self._since, probe = ticks_ms(), b"\n"
        while self._waited() < _LINGER_MS:
            try:
                self.connection.read(SEGMENT)
            except EOFError:
                if probe and self.connection.claim(1):
                    probe = self.connection.write(probe)
            yield _ALERT_MS

    def _be_patient(self) -> int:
        if self._waited() > _REPLY_MS:
            raise EOFError
        return _ALERT_MS
