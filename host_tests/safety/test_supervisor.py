"""The supervisor's choices and their timing, with ideal motors below it and no sun to follow."""

from itertools import permutations
from types import SimpleNamespace

import pytest
from safety.parts import Parts, broken
from safety.scenes import DAY, HOUR

STRONGEST_FIRST = "stop", "wind", "low-voltage", "manual", "cleaning", "snow", "stow"
TABLES = [{"stow": None, "cleaning": 41, "snow": 42}, {"stow": 50, "cleaning": 43, "snow": 44}]


class Desk(Parts):
    """Both axes start at 45. Homing only notes its turn, and raises what `troubles` has for the axis."""

    def __init__(self, **given):
        super().__init__()
        self.switch_on(**given)

    def switch_on(self, homeward=(0, 0), calibrate=None, route=None, sets_phase=True):
        self.boot()
        self.notes, self.homed, self.troubles = [], [], {}
        self.clock = SimpleNamespace(
            step=lambda _: 10**6, note=self.notes.append, had_time=False, distrust=""
        )
        self.follower = SimpleNamespace(clock=self.clock, route=route, site=None, coarseness=0)
        self.follower.run, self.follower.slew = self.follow, lambda tracker, pose: tracker.move(pose)
        axes = [self.plain_axis(), self.plain_axis(steps_a_degree=10 if sets_phase else 20)]
        for axis, way in zip(axes, homeward, strict=True):
            axis.homeward, axis.output.SETS_PHASE = way, sets_phase
            axis.switches = {way: SimpleNamespace(pressed=lambda: False)} if way else {}
        tracking = {"tolerance": 1, "max_doubt": 2}
        self.tracker = self.load("supervisor._build").build(axes, self.follower, TABLES, tracking, calibrate)
        self.tracker.home_axis = self.home
        for axis in axes:
            axis.set_zero()

    def follow(self, tracker):
        yield from tracker.find_zero()
        tracker.enter("tracking")
        while True:
            yield 10**6

    def home(self, tracker, axis, name):
        self.homed.append((name, *tracker.pose()))
        yield 0
        if name in self.troubles:
            raise self.troubles[name]
        axis.doubt, axis.checked, axis.search_whole_range = 0, True, False

    def fault(self, name, index=None):
        return self.load("_errors").Fault(name, "why").of(None if index is None else self.tracker.axes[index])

    def run(self, milliseconds=0):
        """Gives the state, after all that is due by then."""
        while (wait := self.tracker.step()) <= milliseconds:
            self.wait(wait / 1000)
            milliseconds -= wait
        self.wait(milliseconds / 1000)
        return self.tracker.state

    def lasts(self, milliseconds):
        """Whether the state and the pose change exactly so much later."""
        seen = [(self.run(wait), self.tracker.pose()) for wait in (0, milliseconds - 1, 1)]
        return seen[0] == seen[1] != seen[2]

    def state_file(self):
        return {key: value for key, value in self.load("storage").load("state").items() if key != "version"}


@pytest.fixture
def desk():
    return Desk()


@pytest.mark.parametrize(("first", "second"), list(permutations(STRONGEST_FIRST, 2)))
def test_the_stronger_of_two_holds_decides(desk, first, second):
    tracker = desk.tracker
    tracker.poses["manual"] = [47, 48]
    strong, weak = sorted((first, second), key=STRONGEST_FIRST.index)
    for hold in first, second, second:
        tracker.request(hold)
    outcomes = {"stop": ("stopped", [45, 45]), "manual": ("manual", [47, 48])}
    outcomes |= {"cleaning": ("stowed", [41, 43]), "snow": ("stowed", [42, 44])}
    assert (desk.run(), tracker.pose()) == outcomes.get(strong, ("stowed", [45, 50]))
    if tracker.state == "stowed":
        assert desk.events == ["stowing " + strong, "stowed " + strong]
    tracker.request(strong, False)
    assert (desk.run() == "tracking") == (weak == "manual")
    logged = [first + " begins", second + " begins", strong + " ends"]
    assert desk.notes == [text for text in logged if "manual" not in text] and desk.state_file() == {}


@pytest.mark.parametrize("hold", ["stow", "snow", "low-voltage", "stop"])
def test_a_weaker_hold_that_comes_and_goes_disturbs_nothing(desk, hold):
    desk.tracker.request("wind")
    desk.run()
    desk.events.clear()
    for on in (False,) if hold == "stop" else (True, False):
        desk.tracker.request(hold, on)
        desk.run(1000)
    assert desk.events == []


@pytest.mark.parametrize(
    ("hold", "on", "halts"),
    [("stop", True, True), ("stop", False, False), ("stow", True, False), ("snow", True, False)],
)
def test_stop_halts_at_once_and_any_other_hold_brakes(desk, hold, on, halts):
    tracker = desk.tracker
    for axis in tracker.axes:
        axis.checked = True
    next(tracker.move([47, None]))
    tracker.request(hold, on)
    assert [axis.checked for axis in tracker.axes] == [not halts, True]
    assert tracker.axes[0].output.on == tracker.moving == (not halts)
    assert (tracker.axes[0].ramp.left < 20) == on


def test_the_manual_hold_lasts_30_minutes_through_resets(desk):
    desk.tracker.poses["manual"] = [47.1, 48]
    desk.tracker.axes[0].round_goal = broken  # a jog goes exactly where it is told
    desk.tracker.request("manual")
    assert desk.run(20 * 60000) == "manual" and desk.state_file() == {"manual": 10}
    desk.switch_on()
    assert desk.lasts(10 * 60000) and desk.tracker.state == "tracking" and desk.state_file() == {}
    for left, pose in (99, None), (5, [46, 46]):
        desk.load("storage").remember("manual", left)
        desk.switch_on()
        desk.tracker.poses |= {"manual": pose} if pose else {}
        assert desk.lasts(30 * 60000)
    assert desk.events[-2:] == ["manual", "tracking"]


@pytest.mark.parametrize("hold", ["cleaning", "snow", "stow", "wind", ""])
def test_a_commanded_hold_is_taken_up_at_a_start(desk, hold):
    desk.load("storage").save("hold", hold=hold)
    desk.switch_on()
    assert not desk.tracker.listeners  # or the board would never sleep
    assert desk.tracker.holds == ([] if hold in ("wind", "") else [hold])


@pytest.mark.parametrize(
    ("hold", "undecided", "waits"),
    [("", "low-voltage", True), ("stow", "wind", True), ("wind", "stop", True), ("wind", "wind", False)],
)
def test_a_start_waits_only_for_an_input_that_could_outrank_its_hold(desk, hold, undecided, waits):
    watcher = SimpleNamespace(undecided=undecided, step=lambda _: 250)
    desk.tracker.watchers.append(watcher)
    desk.tracker.holds = ([hold, "snow"] if hold == "wind" else [hold]) if hold else []
    assert (desk.run(1000) == "starting") == waits
    watcher.undecided = ""
    assert not waits or desk.lasts(10)


@pytest.mark.parametrize(("cuts", "seconds"), [(1, 10), (2, 30), (3, 90), (4, 270), (5, 810), (6, 810)])
def test_the_wait_for_steady_power(desk, cuts, seconds):
    desk.tracker.cuts = cuts
    assert desk.lasts(1000 * seconds)


@pytest.mark.parametrize(("asks", "gaps"), [(1, 1), (250, 250), (10**6, 300000), (None, 1000)])
def test_a_watcher_is_called_when_it_asks_or_a_second_after_it_raised(desk, asks, gaps):
    calls = []
    desk.tracker.watchers.append(
        SimpleNamespace(step=lambda _: calls.append(desk.board.now) or asks or broken())
    )
    desk.run(3 * gaps)
    assert sorted(set(calls)) == [1000 * gaps * count for count in range(4)] and len(calls) <= 4 + (not asks)
    assert desk.events == ["tracking" if asks else "fault error: OSError('broken')"]
    assert desk.notes == (not asks) * ["fault error: OSError('broken')"]


def test_a_move_has_the_inputs_read_at_once_and_sleeps_as_its_motors_say(desk):
    seen = []
    desk.tracker.watchers.append(SimpleNamespace(step=lambda tracker: seen.append(tracker.moving) or 250))
    desk.tracker.axes[1].output.delay = 7
    desk.tracker.request("stow")
    assert [desk.tracker.step(), desk.tracker.step()] == [0, 7] and seen == [False, True]


def test_an_error_in_a_job_stops_the_motors_and_is_shown(desk):
    def run(tracker):
        yield from tracker.move([50, 50])

    desk.follower.run, desk.tracker.axes[1].output.run = run, broken
    assert [desk.tracker.step(), desk.tracker.step()] == [0, 100]
    assert not any(axis.output.on for axis in desk.tracker.axes)
    assert desk.events == ["fault error: OSError('broken')"] and desk.tracker.fault == "error"


@pytest.mark.parametrize("stowing", [False, True])
def test_a_watchers_error_stops_any_move_but_a_stow(desk, stowing):
    next(desk.tracker.move([47, None]))
    desk.tracker.stowing = stowing
    desk.tracker.fail(OSError(), True)
    assert desk.tracker.axes[0].output.on == stowing
    desk.tracker.fail(OSError())
    assert not desk.tracker.axes[0].output.on and desk.tracker.state == "fault"


@pytest.mark.parametrize(
    ("faults", "clock", "flat", "seconds"),
    [
        ("home-stuck", {}, True, 600),
        ("home-missed", {}, True, 600),
        ("limit", {}, True, 600),
        ("storage", {}, True, 600),
        ("not-set-up", {}, True, 0),
        ("position-unknown", {"had_time": True}, False, 0),
        ("no-site", {"had_time": True}, False, 10),
        ("error", {"had_time": True}, False, 60),
        ("error error", {}, True, 60),
        ("error error error", {}, True, 60),
        ("no-time no-time", {}, False, 10),
        ("no-time", {"had_time": True}, True, 10),
        ("no-time", {"distrust": "it jumped"}, True, 10),
    ],
)
def test_which_faults_lay_the_panel_flat_and_when_they_are_tried_again(desk, faults, clock, flat, seconds):
    vars(desk.clock).update(clock)
    for fault in faults.split():
        desk.tracker.restart()
        desk.tracker.fail(desk.fault(fault))
    assert desk.run() == "fault" and desk.tracker.pose() == [45, 50 if flat else 45]
    assert not desk.tracker.stowing and desk.notes == [f"fault {fault}: why"] and desk.state_file() == {}
    if not seconds:
        assert desk.run(1000 * HOUR) == "fault"
        desk.tracker.restart()
    assert (not seconds or desk.lasts(1000 * seconds)) and desk.run() == "tracking"


@pytest.mark.parametrize("index", [0, 1])
def test_an_axis_keeps_its_fault_and_the_rest_of_its_timer_through_a_reset(desk, index):
    desk.tracker.fail(desk.fault("limit", index))
    desk.tracker.request("wind")
    desk.run(120000)
    name = f"axis{index + 1}"
    assert desk.state_file() == {name: ["limit", "limit: why", 1], name + "-retry": 480}
    desk.switch_on()
    assert desk.lasts(480000) and desk.events[-2:] == ["fault limit: why", "tracking"]
    desk.tracker.fail(desk.fault("error", index))
    assert desk.state_file() == {name + "-retry": 60}


@pytest.mark.parametrize(("fault", "kept"), [("limit", False), ("error", False), ("home-missed", True)])
def test_a_night_forgets_all_faults_but_a_switchs(desk, fault, kept):
    for index in None, 1:
        desk.tracker.fail(desk.fault(fault, index))
    for state in "waiting", "homing", "parked":
        desk.tracker.enter(state)
        assert len(desk.tracker.faults()) == 2 * (kept or state != "parked")


def test_an_axis_that_raised_is_tried_two_seconds_after_the_other_is_flat(desk):
    desk.tracker.poses["stow"] = [40, 50]
    desk.tracker.request("wind")
    desk.tracker.fail(desk.fault("error", 0))
    desk.tracker.fail(desk.fault("limit", 1))
    assert desk.run() == "stowing" and desk.tracker.pose() == [45, 50]
    assert desk.lasts(2000) and desk.tracker.pose() == [40, 50]


def test_a_stow_that_fails_leaves_no_motor_on_and_is_taken_up_again(desk):
    motor = desk.tracker.axes[1].output
    motor.begin = broken
    desk.tracker.request("wind")
    assert desk.run(4000) == "fault" and not motor.on
    del motor.begin
    assert desk.run(4000) == "stowed" and desk.tracker.pose() == [45, 50]


@pytest.mark.parametrize("index", [0, 1])
def test_an_unknown_axis_is_a_fault_in_a_storm_only_if_the_stow_needs_it(desk, index):
    desk.tracker.axes[index].forget()
    desk.tracker.request("wind")
    assert (desk.run(), desk.tracker.pose()) == (("fault", [45, 45]) if index else ("stowed", [45, 50]))
    desk.tracker.request("wind", False)
    desk.run(200)
    assert desk.tracker.detail.startswith(f"position-unknown: axis{index + 1} ")


@pytest.mark.parametrize(
    ("faults", "index", "free"),
    [
        ("", None, [True, True]),
        ("limit", 0, [False, True]),
        ("limit", 1, [True, True]),
        ("error", None, [True, True]),
        ("limit limit", None, [True, True]),
        ("error error", None, None),
        ("error error error", None, None),
    ],
)
def test_a_stow_is_calibrated_with_the_sound_axes_unless_errors_repeat(faults, index, free):
    asked = []
    desk = Desk(calibrate=lambda pose, now, free: asked.append(free) or [None, 51])
    for fault in faults.split():
        desk.tracker.restart()
        desk.tracker.fail(desk.fault(fault, index))
    if not free:
        desk.follower.slew = broken
    desk.tracker.request("wind")
    assert desk.run() == "stowed" and desk.tracker.pose() == [45, 51 if free else 50]
    assert asked == ([free] if free else [])
    desk.tracker.axes[1].forget()
    assert desk.load("supervisor._holding").stow_pose(desk.tracker, [True, False]) == [None, None]
    assert asked[-1][1] is False


@pytest.mark.parametrize("hold", ["wind", ""])
def test_a_stow_on_a_full_flash_is_marked_as_done_and_saved_later(desk, hold):
    desk.load("motion._mover").save_position(desk.tracker.axes)
    desk.board.flash_full = True
    desk.tracker.request(hold) if hold else desk.tracker.fail(desk.fault("storage"))
    desk.run()
    assert "position-stowed.json" in desk.flash.files
    desk.board.flash_full = False
    desk.run(2000 if hold else 60000)
    assert desk.load("storage").load("position")["axes"][1][:2] == [50, 50]


@pytest.mark.parametrize(
    ("hold", "changed", "homes"),
    [
        ("", {}, True),
        ("", {"checked": True}, False),
        ("", {"checked": True, "doubt": 61}, True),
        ("snow", {}, False),
        ("snow", {"doubt": 61}, True),
        ("snow", {"search_whole_range": True}, True),
        ("stow", {"doubt": 61}, False),
    ],
)
def test_when_an_axis_homes(hold, changed, homes):
    desk = Desk(homeward=(0, -1))
    vars(desk.tracker.axes[1]).update(changed)
    desk.tracker.holds = [hold] if hold else []
    desk.run()
    assert desk.homed == homes * [("axis2", 45, 45)] and ("homing" in desk.events) == homes


def test_a_mirror_homes_its_tilt_first_and_lays_each_axis_flat():
    desk = Desk(homeward=(-1, -1), route=True)
    desk.tracker.poses["stow"] = [40, 50]
    for axis in desk.tracker.axes:
        axis.forget()
    desk.run()
    assert desk.homed == [("axis2", 45, 45), ("axis1", 45, 50)] and desk.tracker.pose() == [40, 50]


@pytest.mark.parametrize(("index", "turns"), [(0, 2), (None, 1)])
def test_a_fault_of_one_axis_leaves_the_other_its_turn_and_a_touch_mends_it(index, turns):
    desk = Desk(homeward=(-1, -1))
    desk.troubles = {"axis1": desk.fault("home-stuck", index), "axis2": desk.fault("home-missed", 1)}
    assert desk.run(200) == "fault" and len(desk.homed) == len(desk.tracker.faults()) == turns
    assert desk.events[:2] == ["homing", "fault home-stuck: why"]
    desk.troubles = {}
    assert desk.run(600000) == "tracking" and desk.state_file() == {}
    assert not any(axis.health for axis in desk.tracker.axes)


def test_the_steps_that_drivers_rest_on_add_to_the_aim_in_quadrature():
    assert Desk(sets_phase=False).follower.coarseness == pytest.approx((0.2**2 + 0.1**2) ** 0.5)
    assert Desk(sets_phase=False, homeward=(1, 1)).follower.coarseness == 0


class Night(Parts):
    """Local noon at Greenwich is at 43,200 s of the day, and four minutes earlier for each degree east."""

    def __init__(self, longitude=0, route=None):
        super().__init__()
        self.noon, self.looks, self.checks = 20000 * DAY + 43200 - 240 * longitude, 0, 0
        self.axes = [SimpleNamespace(checked=False, health=health) for health in (None, "bad")]
        clock = SimpleNamespace(had_time=True, guess=lambda: self.now)
        site = SimpleNamespace(longitude=longitude)
        self.follower = SimpleNamespace(clock=clock, route=route, site=site, sun=self.sun)
        self.check = self.load("supervisor._checks").NightCheck()

    def sun(self, seconds):
        self.looks += 1
        return 180, self.elevation

    def reconsider(self):
        self.checks += 1
        assert not any(axis.checked for axis in self.axes)

    def checks_at(self, since_noon, elevation=-10, state="parked", moving=False):
        self.now, self.elevation, self.state, self.moving = self.noon + since_noon, elevation, state, moving
        before, self.axes[0].checked = self.checks, not self.follower.route
        assert self.check.step(self) == 300000
        return self.checks > before


@pytest.mark.parametrize("longitude", [0, -105, 151])
def test_a_night_runs_from_local_noon_to_local_noon(longitude):
    night = Night(longitude)
    times = -1, 0, HOUR, DAY - 1, DAY, DAY + 1
    assert [night.checks_at(time) for time in times] == [True, True, False, False, True, False]


@pytest.mark.parametrize(
    ("since_noon", "elevation", "panel", "mirror"),
    [
        (8 * HOUR, -2, False, False),
        (8 * HOUR, -2.01, True, True),
        (12 * HOUR - 1, 5, False, False),
        (12 * HOUR, 5, True, False),
        (13 * HOUR - 1, 5, True, False),
        (13 * HOUR, 5, False, False),
    ],
)
def test_the_check_needs_the_dark_or_for_a_panel_the_hour_after_midnight(
    since_noon, elevation, panel, mirror
):
    assert Night(15).checks_at(since_noon, elevation) == panel
    night = Night(15, route=True)
    assert night.checks_at(since_noon, elevation) == mirror
    assert [axis.checked for axis in night.axes] == [not mirror, False]


@pytest.mark.parametrize(
    ("state", "moving", "now", "later"),
    [
        ("waiting", False, True, False),
        ("tracking", False, True, False),
        ("parked", True, False, True),
        ("stowed", False, False, True),
        ("fault", False, False, True),
        ("homing", False, False, True),
    ],
)
def test_the_check_waits_for_rest(state, moving, now, later):
    night = Night()
    assert [night.checks_at(HOUR, -10, state, moving), night.checks_at(2 * HOUR)] == [now, later]


def test_the_check_works_out_the_sun_once_a_minute_and_not_without_a_time_or_a_site():
    night = Night(route=True)
    for second in range(180):
        night.checks_at(second, 5)
    assert night.looks == 3
    night.follower.clock.had_time = False
    assert not night.checks_at(HOUR) and night.looks == 3 and night.axes[0].checked

    def no_site(seconds):
        raise night.load("_errors").Fault("no-site", "")

    for night.follower.route in True, None:
        night.follower.clock.had_time, night.follower.sun = True, no_site
        assert not night.checks_at(12 * HOUR) and night.axes[0].checked


class Watched(Desk):
    def __init__(self, after=0, linger=0, warm_up=0):
        super().__init__()
        self.alarm, self.problem = False, ""
        self.wait(5)
        self.guard = self.add("wind", lambda _: self.alarm, after, linger, warm_up, lambda: self.problem)

    def add(self, name, *arguments):
        sensor = self.load("sensors").SafetyInput("wind", *arguments)
        self.tracker.watchers.append(self.load("supervisor._guard").Guard(sensor, name))
        self.tracker.reconsider()
        return self.tracker.watchers[-1]


@pytest.mark.parametrize(("after", "milliseconds"), [(0, 15), (0.251, 251), (2, 2000)])
def test_an_alarm_must_last_and_its_hold_lingers(after, milliseconds):
    desk = Watched(after, 90)
    desk.alarm = True
    assert desk.run() == "starting" and desk.lasts(milliseconds) and desk.state_file() == {"wind-hold": 120}
    desk.alarm = False
    assert desk.run(89750) == "stowed" and desk.run(500) == "tracking" and desk.state_file() == {}


def test_an_alarm_that_is_read_late_is_obeyed_at_once_and_outlasts_a_reset():
    desk = Watched(after=1)
    desk.alarm = True
    desk.run()
    desk.wait(3)
    assert desk.run() == "stowed" and desk.state_file() == {"wind-hold": 60}


@pytest.mark.parametrize("held", [False, True])
def test_calm_means_nothing_until_the_input_has_warmed_up(held):
    desk = Desk()
    desk.load("storage").remember("wind-hold", 60 * held)
    desk.wait(5)
    Watched.add(desk, "wind", lambda _: False, 0, 1, 3.001)
    assert desk.run() == ("stowed" if held else "starting")
    assert desk.run(3000) != "tracking" and desk.run(250) == "tracking"


def test_inputs_are_read_four_times_a_second_and_every_10_ms_in_a_move():
    desk = Watched()
    assert [desk.guard.step(desk.tracker) for desk.tracker.moving in (False, True)] == [250, 10]


def test_a_hold_that_two_inputs_call_for_ends_with_the_last():
    desk = Watched()
    desk.alarm, hail = True, [True]
    desk.add("hail", lambda _: hail, 0, 0)
    desk.run(1000)
    desk.alarm = False
    assert desk.run(1000) == "stowed" and desk.state_file() == {"hail-hold": 60}
    hail.clear()
    assert desk.run(500) == "tracking" and desk.notes == ["wind begins", "wind ends"]


def test_each_new_problem_of_an_input_is_logged_once():
    desk = Watched()
    for desk.problem in "b", "b", "a", "c", "", "c":
        desk.run(500)
    assert desk.notes == ["warning: " + problem for problem in "bacc"]


def test_three_days_of_alarm_are_reported_until_it_ends_though_the_ticks_wrap():
    desk = Watched()
    desk.alarm, told = True, []
    desk.run(15)
    for seconds in 3 * DAY - 0.016, 0.001, 5 * DAY, 5 * DAY:
        desk.wait(seconds)
        desk.guard.step(desk.tracker)
        told.append(bool(desk.guard.problem))
    desk.alarm = False
    desk.guard.step(desk.tracker)
    assert told == [False, True, True, True] and not desk.guard.problem


@pytest.mark.parametrize(
    ("mount", "axis1", "refused"),
    [
        ({"axis_azimuth": 180.0}, None, True),
        ({"axis_azimuth": 0}, None, False),
        ({"axis_azimuth": 181}, None, False),
        ({}, (5, 355, 180.0, None), True),
        ({}, (5, 355, 179, None), False),
        ({}, (5, 355, 181, None), False),
        ({}, (5, 354, 180, None), False),
        ({}, (5, 356, 180, None), False),
        ({}, (45, 315, 43, 4), True),
        ({}, (45, 315, 180, 4), False),
    ],
)
def test_only_axes_that_are_set_for_the_north_are_refused_in_the_south(mount, axis1, refused):
    parts = Parts()
    table = axis1 and dict(zip(("min", "max", "home", "home_pin"), axis1, strict=True))
    watchers = parts.load("supervisor._hemisphere").watchers_for(mount, table)
    assert len(watchers) == refused

    def step(latitude):
        return watchers[0].step(
            SimpleNamespace(follower=SimpleNamespace(site=SimpleNamespace(latitude=latitude)))
        )

    if refused:
        assert step(0) == step(40) == 300000
        with pytest.raises(parts.load("_errors").Fault, match="south of the equator"):
            step(-0.5)


def test_a_tracker_that_cannot_be_built_says_why_and_lets_the_board_sleep():
    parts = Parts()
    unbuilt = parts.load("supervisor.unbuilt").Unbuilt("why")
    assert parts.events == ["not-set-up: why"] and unbuilt.step() == 1000
    assert not (unbuilt.moving or unbuilt.listeners)
