"""Runs the firmware on MicroPython's unix port at the wall clock's pace, with real sockets on loopback.

The time that it computes counts too, so a call that waits shows as a long step. Each line on stdin is an
expression for `Live`, and is answered by "= " and its value as JSON.
"""
# mypy: disable-error-code="attr-defined"

import gc
import json
import select
import socket
import sys
import time

from sunward_tools.virtual import _radio, _sockets, modules, rp2
from sunward_tools.virtual.board import Reset
from sunward_tools.virtual.hardware import Hardware

if False:
    from typing import Any


class Live:
    def __init__(self, start: int, ports: "dict[int, int]", speed: int) -> None:
        with open("hardware.json") as file:
            self.rig = Hardware(json.load(file), start)
        self.board, self.air = self.rig.board, _radio.air_of(self.rig.board)
        self.air.networks = None
        self.network = _sockets.Network()
        self.network.real, self.network.ports = socket, ports
        self.network.may_reach = lambda host, port: host == "127.0.0.1"
        self.longest_step = 0  # microseconds of the wall clock
        self._speed = speed
        self._poll = select.poll()
        self._poll.register(sys.stdin, select.POLLIN)
        self._ticks = self._woke = time.ticks_us()
        self._wall = 0
        self._sleep, self.board.sleep = self.board.sleep, self._keep_pace  # type: ignore[method-assign, assignment]

    def heap(self) -> int:
        gc.collect()
        return int(gc.mem_alloc())

    def _now(self) -> int:
        ticks = time.ticks_us()
        self._wall += self._speed * time.ticks_diff(ticks, self._ticks)
        self._ticks = ticks
        return self._wall

    def _keep_pace(self, microseconds: int, until_typed: bool = False) -> None:
        self.longest_step = max(self.longest_step, time.ticks_diff(time.ticks_us(), self._woke))
        board = self.board
        self._sleep(max(0, self._now() - board.now))
        end = board.now + microseconds
        while True:
            for _ in self._poll.ipoll(min(50, max(0, end - self._now()) // (1000 * self._speed))):
                self._obey(sys.stdin.readline())
            self._sleep(max(0, self._now() - board.now))
            if board.now >= end or until_typed and board.typed:
                break
        self._woke = time.ticks_us()

    def _obey(self, line: str) -> None:
        if not line:
            sys.exit()
        print("=", json.dumps(eval(line, {"live": self, "rig": self.rig, "board": self.board})))

    def _ticks_ms(self) -> int:
        return (self._now() - self.board.ticks_origin) // 1000 & 0x3FFFFFFF

    def boot(self) -> None:
        board = self.board
        board.start()
        for name in list(sys.modules):
            if name.split(".")[0] == "sunward":
                del sys.modules[name]
        stand_ins: dict[str, Any] = modules.serial_modules(board, sys.modules)
        stand_ins.update(machine=modules.machine_module(board), time=modules.time_module(board))
        stand_ins.update(network=_radio.network_module(board), socket=self.network.module())
        stand_ins["rp2"], stand_ins["time"].ticks_ms = rp2.rp2_module(board), self._ticks_ms
        sys.modules.update(stand_ins)
        try:
            __import__("sunward.app", None, None, ("",)).start().run()
        except Reset:
            pass


def run(start: int, ports: "dict[int, int]", speed: int) -> None:
    live = Live(start, ports, speed)
    while True:
        live.boot()
