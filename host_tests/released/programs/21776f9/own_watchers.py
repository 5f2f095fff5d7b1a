"""A user's own main.py, which adds watchers to the app's tracker. A contact on GP21 closes in hail."""

from time import ticks_diff, ticks_ms

from machine import Pin

from sunward import app, storage
from sunward.sensors import SafetyInput
from sunward.supervisor.faults import FAULTS
from sunward.supervisor.tracker import COMMANDED_HOLDS, INPUT_HOLDS, PRIORITY


class Diary:
    """It has step, and nothing else that a watcher may have."""

    last = None

    def step(self, tracker):
        if not tracker.moving and (tracker.state, tracker.holds) != self.last:
            self.last = tracker.state, list(tracker.holds)
            print("diary", tracker.state, "+".join(tracker.holds) or "-", *tracker.pose())
        return 250


class Hail:
    """It has all that a watcher may have."""

    def __init__(self, sensor):
        self.sensor = sensor
        self.began = ticks_ms()
        self.holding = self.problem = ""
        self.undecided = sensor.hold
        self.storms = storage.recall("hailstorms", 0)

    def step(self, tracker):
        sensor = self.sensor
        if self.undecided and ticks_diff(ticks_ms(), self.began) > 1000 * sensor.warm_up:
            self.undecided = ""
        holding = sensor.hold if sensor.alarming(bool(self.holding)) else ""
        if holding != self.holding:
            self.holding = holding
            tracker.request(sensor.hold, on=bool(holding))
            if holding:
                self.storms += 1
                storage.remember("hailstorms", self.storms)
                tracker.note("hailstorm %d" % self.storms)
        self.problem = sensor.problem()
        return 250

    def tell(self, facts):
        facts["hailstorms"] = self.storms
        return "%d hailstorms" % self.storms


contact = Pin(21, Pin.IN, Pin.PULL_UP)
hail = SafetyInput(
    "wind",
    lambda held: not contact(),
    after=0,
    linger=0,
    warm_up=5,
    problem=lambda: "" if contact() else "the hail sensor is wet",
)

starts = storage.load("mine").get("starts", 0) + 1
storage.save("mine", starts=starts)
print("start", starts, "wind" in INPUT_HOLDS, "snow" in COMMANDED_HOLDS, PRIORITY[0], FAULTS["stalled"][0])

loop = app.start()
loop.tracker.poses["stow"] = [None, 75]
loop.tracker.watchers.append(Diary())
loop.tracker.watchers.append(Hail(hail))
loop.run()
