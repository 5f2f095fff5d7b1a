"""A user's own main.py for one servo or one actuator. It joins the parts, and steps the tracker itself."""

from time import sleep_ms, ticks_diff, ticks_ms

import sunward
from sunward import app
from sunward.clocks.timekeeper import Timekeeper
from sunward.interfaces.console import Console
from sunward.motion import dc, position, servo
from sunward.motion.gears import Gears
from sunward.motion.ramp import Ramp
from sunward.sun import Site, kepler
from sunward.supervisor.following import Follower
from sunward.supervisor.tracker import Tracker

settings = app.load_settings()
table = settings["axis1"]
if table["output"] == "servo":
    axis = servo.build_axis(servo.build(table, 0), Gears(3600, 1, 0), Ramp(50, 300, 600), (-55, 55))
else:
    (axis,) = app.build_axes(settings)
    motor = axis.output
    print("motor", isinstance(motor, dc.Motor), motor.name, motor.table["travel_seconds"], motor.way)
    sunward.built = {"Motor": motor}
position.restore([axis], 2)

clock = Timekeeper(app.build_clock(settings)[0], 3600)
site = Site(settings["site"]["latitude"], settings["site"]["longitude"])
follower = Follower(clock, kepler.position, site, app.build_mount(settings), 0.8, 0, [0])
tracker = Tracker([axis], follower, {"stow": [0], "cleaning": [45], "snow": [-50]})


class Running:
    """What the console hands to a command."""

    def __init__(self, tracker):
        self.tracker = tracker

    def awake_share(self):
        return 1


def say(line):
    console = Console()
    for key in line.encode() + b"\r":
        console.hear(key, Running(tracker))


def run(label):
    began, ways = ticks_ms(), set()
    while (left := 200000 - ticks_diff(ticks_ms(), began)) > 0:
        sleep_ms(min(left, tracker.step()))
        if tracker.moving:
            ways.add(axis.direction)
    known = "trusted" if axis.is_trusted() else "known" if axis.is_known() else "lost"
    at_rest = axis.goal == axis.steps and not axis.direction and not tracker.moving
    counted = axis.drive.angle(axis.steps)
    print(
        "after", label, tracker.state, tracker.fault or "-", known, at_rest, 1 in ways, axis.angle(), counted
    )


run("start")
say("cleaning")
run("cleaning")
axis.limits = (axis.limits[0], 20)
tracker.reconsider()
run("limits")
tracker.poses["stow"] = [-10]
tracker.request("wind")
run("wind")
print(
    "holds", *tracker.holds, tracker.detail, tracker.stowing, tracker.cuts, axis.health, len(tracker.faults())
)
tracker.request("wind", False)
tracker.request("cleaning", False)
axis.limits = (-55, 55)
tracker.follower.site = Site(site.latitude, site.longitude + 45)
tracker.restart()
run("moved")
tracker.halt()
