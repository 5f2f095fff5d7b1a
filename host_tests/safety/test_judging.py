"""The edges of what the timekeeper believes of its chip and of a source, and the timing of retries."""

from types import SimpleNamespace

import pytest
from safety.parts import Parts, broken
from safety.scenes import DAY, HOUR, STEPDIR, begin, error, reboot, supervisor, tilt, tracking, until_moving
from support.trackers import NOON, steps, tell, utc


class Clocks(Parts):
    """A timekeeper with a scripted source. It stands in for the tracker too."""

    def __init__(self, finds_site=False):
        super().__init__()
        self.source = SimpleNamespace(
            PATIENCE_SECONDS=30, site=None, start=self.listen, stop=self.stop, poll=self.poll
        )
        self.finds_site, self.answers, self.on, self.starts = finds_site, [], False, []
        self.follower = SimpleNamespace(site=None if finds_site else SimpleNamespace(latitude=0, longitude=0))
        self.switch_on()

    def switch_on(self):
        self.boot()
        chip, free_bus = self.load("clocks._build").build(self.settings["clock"])
        self.keeper = self.load("clocks.timekeeper").Timekeeper(chip, DAY, free_bus)
        self.load("clocks.drift").restore(self.keeper)
        self.sync = self.load("clocks.sync").Sync(
            self.source, self.keeper, {"altitude": 0} if self.finds_site else None
        )
        self.listeners = 0
        assert self.keeper.guess() == 0
        for _ in range(3):
            self.keeper.step(None)
            self.wait(1)

    def listen(self):
        self.on = True
        self.starts.append(self.true_seconds())

    def stop(self):
        self.on = False

    def poll(self, near):
        return self.answers.pop() if self.answers else None

    def hear(self, first, *later):
        """Each later answer is the seconds that pass before it, and the seconds by which it is on."""
        if not self.on:
            self.sync.step(self)
        for passed, gain in ((0, 0), *later):
            self.wait(passed)
            self.answers = [first + gain]
            self.sync.step(self)

    def idle(self, seconds):
        end = self.board.now + seconds * 10**6
        while self.board.now < end:
            self.wait(max(1, self.sync.step(self) / 1000))

    def chip_error(self):
        return self.clock.seconds() - self.true_seconds()


@pytest.mark.parametrize(
    ("later", "believed"),
    [
        ([(2, 2)], True),
        ([(1, 1)], False),
        ([(1.99, 1)], False),
        ([(2, 1)], True),
        ([(2.1, 1)], True),
        ([(2.3, 1)], False),
        ([(1, 2)], True),
        ([(0.7, 2)], False),
        ([(1, 1), (1, 2)], True),
        ([(1.5, 0), (1.5, 3)], True),
        ([(2.5, 0), (0.5, 3)], True),
        ([(0.1, -1)], False),
        ([(0.1, -1), (2, 1)], True),
        ([(0.1, 9), (2, 11)], True),
        ([(9, 10)], True),
        ([(9, 11)], False),
        ([(9, 7)], False),
    ],
)
def test_a_source_is_believed_once_it_is_seen_to_run_with_the_ticks(later, believed):
    clocks = Clocks()
    clocks.hear(clocks.true_seconds() + 1000, *later)
    assert (clocks.chip_error() > 900) == believed
    assert (clocks.on, clocks.listeners) == (not believed, not believed)


@pytest.mark.parametrize(
    ("time", "offset", "believed"),
    [("2024-01-01", -1, False), ("2024-01-01", 0, True), ("2100-01-01", -1, True), ("2100-01-01", 0, False)],
)
def test_a_source_must_be_within_the_years_of_the_product(time, offset, believed):
    clocks = Clocks()
    clocks.hear(utc(time + "T00:00") + offset - 2, (2, 2))
    assert (abs(clocks.chip_error()) > DAY) == believed != ("cannot be right" in clocks.sync.problem)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("days", [0, 100])
@pytest.mark.parametrize(("beyond", "believed"), [(0, True), (1, False)])
def test_a_source_may_differ_by_a_minute_and_the_chips_worst_drift(way, days, beyond, believed):
    clocks = Clocks()
    clocks.hear(clocks.true_seconds(), (2, 2))
    clocks.wait(days * DAY)
    clocks.switch_on()
    clocks.stop()
    most = 60 + days * DAY * clocks.keeper.chip.MOST_PPM // 10**6
    clocks.hear(clocks.true_seconds() + way * (most + beyond), (2, 2))
    assert clocks.chip_error() == believed * way * most


@pytest.mark.parametrize(("off", "is_set"), [(1, False), (-1, False), (2, True), (-2, True)])
def test_a_chip_that_is_right_to_a_second_is_left_alone(off, is_set):
    clocks = Clocks()
    clocks.hear(clocks.true_seconds(), (2, 2))
    clocks.switch_on()
    clocks.hear(clocks.true_seconds() + off, (2, 2))
    assert clocks.chip_error() == is_set * off


def test_a_source_is_asked_daily_or_hourly_if_it_fails_or_each_minute_without_a_time():
    clocks = Clocks()
    clocks.hear(clocks.true_seconds(), (2, 2))
    clocks.idle(DAY + HOUR + 100)
    clocks.board.i2c_devices = {}
    clocks.keeper.step(None)
    clocks.idle(140)
    gaps = [later - earlier for earlier, later in zip(clocks.starts, clocks.starts[1:], strict=False)]
    assert gaps[:2] + gaps[3:] == pytest.approx([DAY + 2, HOUR + 31, 91], abs=1.5)
    assert sum("cannot correct" in event for event in clocks.events) == 1


def test_a_time_that_is_refused_is_named():
    clocks = Clocks()
    clocks.hear(utc("2001-02-03T04:05"), (2, 2))
    assert "it says 2001-02-03T04:05:02Z, which cannot be right" in clocks.events[-1]


def test_each_new_problem_of_a_source_is_logged():
    clocks = Clocks()
    for _ in range(2):
        clocks.idle(35)
        clocks.wait(HOUR)
        clocks.hear(1000, (2, 2))
        clocks.wait(HOUR)
    assert ["answer" in event for event in clocks.events] == [True, False, True, False]


@pytest.mark.parametrize(
    ("north", "east", "moved"),
    [(0.002, -0.002, False), (0.006, 0, True), (0, -0.006, True), (0.003, 0.003, True)],
)
def test_a_site_is_saved_again_only_when_it_has_moved(north, east, moved):
    clocks = Clocks(finds_site=True)
    for clocks.source.site in (40, -105), (40 + north, -105 + east):
        clocks.switch_on()
        clocks.hear(clocks.true_seconds(), (2, 2))
    saved, wanted = clocks.load("storage").load("site"), clocks.source.site if moved else (40, -105)
    assert (saved["latitude"], saved["longitude"]) == wanted
    assert (clocks.follower.site.latitude, clocks.follower.site.longitude) == wanted


@pytest.mark.parametrize(("passed", "most"), [(10, 2), (89, 4), (600, 22), (4000, 60), (54000, 70)])
@pytest.mark.parametrize("way", [1, -1])
def test_the_chip_may_differ_from_the_ticks_by_so_much(passed, most, way):
    for beyond in 0, 1:
        clocks = Clocks()
        clocks.keeper.now()
        clocks.wait(passed)
        clocks.clock.jump(way * (most + beyond))
        assert clocks.keeper.now() - clocks.true_seconds() == (0 if beyond else way * most)


@pytest.mark.parametrize(
    ("jump", "believed"), [(-55, True), (-65, False), (3649 * DAY, True), (3651 * DAY, False)]
)
def test_after_a_start_the_chip_may_be_a_minute_back_or_ten_years_on(jump, believed):
    clocks = Clocks()
    clocks.wait(300)
    clocks.keeper.step(None)
    clocks.clock.jump(jump)
    clocks.switch_on()
    assert clocks.keeper.had_time == believed


def test_the_chip_is_checked_every_five_minutes_though_nothing_asks_the_time():
    clocks = Clocks()
    clocks.clock.jump(HOUR)
    for _ in range(2):
        clocks.wait(clocks.keeper.step(None) / 1000)
    assert clocks.events == ["the clock jumped: set the time; counting ticks instead"]


def test_a_note_bears_the_time_at_which_it_was_made():
    clocks = Clocks()
    clocks.wait(117)
    clocks.keeper.note("hello")
    assert clocks.flash.read("log.txt").endswith(b"2026-10-17T19:02:00Z hello\n")


class Scripted(Parts):
    """A timekeeper whose chip is `offset` ahead of the truth, after any `readings` that are queued."""

    MOST_PPM = 10

    def __init__(self, holdover=100, **state):
        super().__init__()
        self.offset, self.readings, self.reads = 0, [], 0
        self.load("storage").save("state", **state)
        self.keeper = self.load("clocks.timekeeper").Timekeeper(self, holdover)

    def now(self):
        self.reads += 1
        if self.offset is None:
            raise self.load("clocks").ClockError("it is silent")
        return self.readings.pop(0) if self.readings else self.true_seconds() + self.offset

    def ask(self, after=0):
        """The error of the time, or why there is none."""
        self.wait(after)
        try:
            return self.keeper.now() - self.true_seconds()
        except self.load("clocks").ClockError as error:
            return str(error)

    def started(self):
        assert [self.ask(), self.ask(1)] == ["the clock is being checked", 0]
        return self

    def kept(self, key):
        return self.load("storage").load("state").get(key)


@pytest.mark.parametrize(
    ("since", "drift", "correction"),
    [
        (10**6, 3000, -3),
        (10**6, -3000, 3),
        (499999999, 1, 0),
        (500000000, 1, -1),
        (1499999999, 1, -1),
        (1500000000, 1, -2),
        (-(10**6), 3000, 0),
        (-5, 6 * 10**8, 0),
        (-5, -6 * 10**8, 0),
    ],
)
def test_drift_is_taken_off_to_the_nearest_second_from_when_the_chip_was_set(since, drift, correction):
    clock = Scripted()
    clock.keeper.set_at, clock.keeper.drift = clock.true_seconds() + 2 - since, drift
    clock.ask()
    assert clock.ask(2) == correction


def test_the_chip_is_read_each_second_until_it_is_believed_and_then_every_five_minutes():
    clock, seen = Scripted(), []
    assert (clock.keeper.set_at, clock.keeper.drift, clock.keeper.seen, clock.keeper.guess()) == (0, 0, 0, 0)
    for seconds in 0, 0.999, 0.001, 1, 299.999, 0.001, 400:
        clock.wait(seconds)
        seen.append((clock.keeper.step(None) // 1000, clock.reads))
    assert seen == [(1, 1), (1, 1), (300, 2), (300, 3), (300, 3), (300, 4), (300, 5)]


def test_the_ticks_stand_in_to_the_end_of_the_holdover_and_lose_no_fraction():
    clock = Scripted().started()
    assert clock.ask(6) == 0
    clock.offset = None
    assert {clock.ask(2.5) for _ in range(40)} == {0} and clock.ask(1) == "it is silent"
    assert clock.events == ["it is silent; counting ticks instead"]
    clock.offset = 0
    assert clock.ask() == 0 and not clock.keeper.problem


def test_a_time_that_is_set_counts_from_that_instant():
    clock = Scripted()
    clock.wait(7.9)
    clock.keeper.accept(utc("2030-01-01T00:00"))
    for seconds, stamp in (0.9, "00"), (0.1, "01"):
        clock.wait(seconds)
        clock.keeper.note(stamp)
        assert clock.flash.read("log.txt").decode().endswith(f"2030-01-01T00:00:{stamp}Z {stamp}\n")


def test_a_chip_that_gives_one_time_for_two_seconds_stands_still():
    clock = Scripted()
    clock.readings = 9 * [clock.true_seconds()]
    assert {clock.ask(), clock.ask(), clock.ask(1)} == {"the clock is being checked"}
    assert clock.ask(1) == clock.kept("distrust") == "the clock stands still: set the time"


@pytest.mark.parametrize(
    ("second", "caught"), [(-2, False), (-1, True), (0, True), (1, True), (2, False), (9, False)]
)
def test_a_jump_is_held_against_the_chip_if_the_next_reading_is_within_a_second(second, caught):
    clock = Scripted().started()
    clock.readings = [clock.true_seconds() - HOUR + gain for gain in (0, second)]
    assert clock.ask() == 0 and bool(clock.kept("distrust")) == caught
    assert clock.ask(1) == 0 and not clock.kept("distrust")


@pytest.mark.parametrize(
    ("since", "believed"), [(-61, False), (-60, True), (3650 * DAY - 1, True), (3650 * DAY, False)]
)
def test_the_bounds_of_a_start_to_the_second(since, believed):
    clock = Scripted(seen=utc(NOON) - since)
    clock.ask()
    assert clock.ask(1) == (0 if believed else "the clock's time cannot be right: set the time")


def test_the_time_is_kept_after_five_minutes_of_power_and_then_when_it_is_an_hour_old():
    clock, kept = Scripted().started(), []
    for seconds in 298, 1, HOUR, 1, 2 * HOUR:
        clock.ask(seconds)
        kept.append(clock.kept("seen") and clock.kept("seen") - utc(NOON))
    assert kept == [None, 300, 300, 301 + HOUR, 301 + 3 * HOUR]


def test_a_source_is_polled_and_rested_to_the_millisecond():
    clocks = Clocks()
    assert clocks.sync.step(clocks) == 100 and clocks.on

    def on_after(*waits):
        return [(clocks.wait(wait), clocks.sync.step(clocks), clocks.on)[2] for wait in waits]

    assert on_after(30, 0.001) == [True, False] and clocks.sync.problem.endswith("it does not answer")
    assert clocks.sync.step(clocks) == 60000
    clocks.wait(HOUR - 7)
    assert clocks.sync.step(clocks) == 7000 and on_after(6.999, 0.001) == [False, True]
    clocks.hear(clocks.true_seconds(), (2, 2))
    assert not clocks.sync.problem and on_after(DAY - 0.001, 0.001) == [False, True]
    clocks.source.poll, clocks.follower.site = broken, None
    assert on_after(0, 59.999, 0.002) == [False, False, True] and clocks.sync.problem.endswith("broken")


@pytest.mark.parametrize("error", [OSError, RuntimeError, ValueError, "clocks.ClockError", "_errors.Fault"])
def test_no_error_of_a_source_reaches_the_tracker(error):
    clocks = Clocks()
    if isinstance(error, str):
        module, name = error.split(".")
        error = getattr(clocks.load(module), name)

    def poll(near):
        raise error("why")

    clocks.source.poll = poll
    clocks.idle(100)
    assert clocks.events == ["cannot correct the clock from SimpleNamespace: why"] and not clocks.on


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("beyond", "believed"), [(0, True), (1, False)])
@pytest.mark.parametrize(("chip", "passed"), [("silent", 2000), ("silent-later", 1000), ("internal", 2000)])
def test_against_ticks_or_a_rough_chip_a_source_may_differ_by_5_percent(way, beyond, believed, chip, passed):
    clocks = Clocks()
    clocks.hear(clocks.true_seconds(), (2, 2))
    clocks.switch_on()
    clocks.wait(995)
    if chip == "silent-later":
        clocks.wait(2)
        clocks.keeper.now()
        clocks.wait(998)
    else:
        clocks.wait(1000)
    if chip == "internal":
        clocks.keeper.chip.MOST_PPM, clocks.keeper.seen = 0, clocks.true_seconds()
    else:
        clocks.board.i2c_devices = {}
    told = clocks.true_seconds() + way * (60 + passed // 20 + beyond)
    clocks.hear(told, (2, 2))
    assert (clocks.keeper.guess() == told + 2) == believed


@pytest.mark.parametrize(("since", "believed"), [(-61, False), (-60, True), (HOUR, True)])
def test_with_no_time_a_source_may_be_a_minute_before_the_last_setting(since, believed):
    clocks = Clocks()
    clocks.hear(clocks.true_seconds(), (2, 2))
    set_at = clocks.true_seconds()
    clocks.clock.lose_power()
    clocks.switch_on()
    clocks.hear(set_at + since - 2, (2, 2))
    assert clocks.keeper.had_time == believed


@pytest.mark.parametrize(
    ("passed", "gain", "believed"),
    [
        (1.999, 1, False),
        (2.199, 1, True),
        (2.2, 1, False),
        (0.8, 2, False),
        (0.801, 2, True),
        (0.1, 0, False),
    ],
)
def test_two_answers_must_agree_with_the_ticks_within_1200_ms(passed, gain, believed):
    clocks = Clocks()
    clocks.hear(clocks.true_seconds() + 1000, (passed, gain))
    assert (clocks.chip_error() > 900) == believed


@pytest.mark.parametrize(
    ("second", "believed"),
    [((40, -105), True), ((40.01, -105), False), ((40, -105.01), False), (None, False)],
)
def test_two_answers_must_agree_on_the_site(second, believed):
    clocks = Clocks(finds_site=True)
    clocks.source.site = 40, -105
    clocks.hear(clocks.true_seconds())
    clocks.source.site = second
    clocks.wait(2)
    clocks.hear(clocks.true_seconds())
    assert ("the site is 40.0000, -105.0000" in clocks.events) == believed == (not clocks.on)


def seconds_to_retry(parts, health):
    began = parts.board.now
    while (wait := health.wait_ms()) and parts.board.now - began < 2 * DAY * 10**6:
        parts.wait(wait / 1000)
    return (parts.board.now - began) // 10**6


@pytest.mark.parametrize(
    ("faults", "seconds"),
    [
        ("home-stuck limit home-missed home-stuck limit", [600, 600, 600, DAY, DAY]),
        ("limit limit limit error limit", [600, 600, 600, 60, 600]),
        ("no-time no-time no-time no-time position-unknown", [10, 10, 10, 10, 2 * DAY]),
    ],
)
def test_faults_of_the_mechanics_share_one_budget_through_resets(faults, seconds):
    parts, waited = Parts(), []
    for fault in faults.split():
        parts.boot()
        health = parts.load("supervisor._health").Health("axis1")
        health.fail(fault, fault)
        waited.append(seconds_to_retry(parts, health))
    assert waited == seconds
    health.clear()
    assert parts.load("storage").load("state") == {"version": 1}


class Broken:
    def step(self, tracker):
        raise OSError("a watcher is broken")


@pytest.mark.parametrize("stowing", [False, True])
def test_a_watcher_that_raises_stops_tracking_but_does_not_slow_a_stow(stowing):
    with tracking(wind={"sensor": "contact"}) as tracker:
        if stowing:
            begin(tracker, "wind")
            until_moving(tracker)
        supervisor(tracker).watchers.append(Broken())
        tracker.run(0.5)
        assert tracker.state == ("stowing" if stowing else "fault")
        tracker.run(8 if stowing else 90)
        assert tilt(tracker) < 0.5


def test_a_fault_in_homing_leaves_no_motor_on():
    with tracking(board=STEPDIR) as tracker:
        begin(tracker, "stuck-switch:2")
        reboot(tracker)
        tracker.run(60)
        assert not any(axis.motor.energised() for axis in tracker.axes)
        before = steps(tracker)
        tracker.axes[1].switches_stuck = False
        tell(tracker, "resume", 60)
        assert steps(tracker) > before and error(tracker) < 0.5
