"""The DS1307, PCF8523 and PCF8563, against registers laid out as their data sheets say, and machine.RTC."""

import time
from types import SimpleNamespace

import pytest
from support.trackers import NOON, restart, rig, said, steps, tell, utc, watch

from sunward.clocks import ClockError
from sunward.clocks.ds1307 import DS1307
from sunward.clocks.internal import Internal
from sunward.clocks.pcf8523 import PCF8523
from sunward.clocks.pcf8563 import PCF8563

WHEN = utc("2038-11-23T20:45:09")  # a Tuesday
CHIPS = {
    DS1307: (0x68, "09 45 20 03 23 11 38", 0),
    PCF8523: (0x68, "00 00 00 09 45 20 23 02 11 38", 3),
    PCF8563: (0x51, "00 00 09 45 20 23 02 11 38", 2),
}


class Bus:
    def __init__(self, address, registers):
        self.address, self.registers, self.writes_left = address, bytearray.fromhex(registers), 99

    def readfrom_mem_into(self, address, register, buffer):
        assert address == self.address
        buffer[:] = self.registers[register : register + len(buffer)]

    def writeto_mem(self, address, register, data):
        for at, byte in enumerate(data, register):
            if not self.writes_left:
                raise OSError(5)
            self.writes_left -= 1
            self.registers[at] = byte


@pytest.mark.parametrize("chip", CHIPS)
def test_reads_and_sets(chip):
    address, registers, seconds = CHIPS[chip]
    bus = Bus(address, registers)
    assert chip(bus).now() == WHEN
    bus.registers[:] = bytes(len(bus.registers))
    bus.registers[seconds] = 0x80
    with pytest.raises(ClockError, match="lost power"):
        chip(bus).now()
    chip(bus).set(WHEN)
    assert bus.registers.hex(" ") == registers


@pytest.mark.parametrize("chip", CHIPS)
def test_a_setting_that_is_cut_short_leaves_no_mixed_time(chip):
    for written in range(1, 8):
        bus = Bus(*CHIPS[chip][:2])
        bus.writes_left = written
        with pytest.raises(ClockError):
            chip(bus).set(utc("2027-01-02T03:04:05"))
        with pytest.raises(ClockError):
            chip(bus).now()


@pytest.mark.parametrize(
    ("chip", "registers"),
    [
        (DS1307, "09 45 68 03 23 11 38"),  # 12-hour mode
        (PCF8523, "08 00 e0 09 45 28 23 02 11 38"),
        (PCF8563, "08 00 09 c5 e0 e3 fa f1 38"),  # every unused bit, and the century flag
    ],
)
def test_what_other_systems_leave_behind(chip, registers):
    assert chip(Bus(CHIPS[chip][0], registers)).now() == WHEN


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("byte", ["ff", "00", "7a"])
def test_a_bus_that_reads_one_byte_throughout_is_no_time(chip, byte):
    with pytest.raises(ClockError):
        chip(Bus(CHIPS[chip][0], byte * 10)).now()


@pytest.mark.parametrize("kind", ["ds1307", "pcf8523", "pcf8563", "internal"])
def test_each_drives_a_tracker_and_is_set_from_the_console(kind):
    with rig(clock={"type": kind}) as tracker:
        assert tell(tracker, "set time 2026-10-17T19:00:00Z") == ["ok: the time is 2026-10-17T19:00:00Z"]
        assert watch(tracker, 30).error[1:].max() < 0.3


def rtc(*fields):
    return SimpleNamespace(datetime=lambda: (*fields[:3], 0, *fields[3:6], 0))


def test_an_esp32_counts_from_2000():
    assert Internal(rtc(*time.gmtime(757785416 + 946684800))).now() == utc("2024-01-05T15:56:56")


def test_an_unset_clock_stays_unset_however_long_it_runs():
    clock = Internal(held := rtc(2021, 1, 1, 0, 34, 47))
    for reading in held.datetime, rtc(2025, 1, 1, 0, 0, 0).datetime:
        held.datetime = reading
        with pytest.raises(ClockError, match="not set"):
            clock.now()


def test_a_pico_whose_own_clock_was_never_set_does_not_move():
    with rig(clock={"type": "internal"}) as tracker:
        tracker.run(0.5)
        restart(tracker)
        tracker.run(600)
        assert steps(tracker) == 0 and "clock is not set" in said(tracker)
        tell(tracker, f"set time {NOON}Z", 60)
        assert tracker.state == "tracking"
