"""A user's own script for a stepper kit, which moves an axis by hand and keeps its count."""

from time import sleep_ms

from sunward import app

tracker = app.build(app.load_settings())
axis = tracker.axes[0]


def turn():
    axis.start()
    while wait := axis.run():
        sleep_ms(wait)


def show(label):
    print(label, axis.steps, axis.doubt, axis.is_known(), axis.is_trusted())
    sleep_ms(10000)


print("built", axis.scale, axis.backlash, axis.slack, axis.homeward, len(axis.switches), axis.holds_torque)
axis.goal = axis.steps + 400
turn()
show("turned")
axis.doubt = 40
show("doubted")
axis.max_doubt = 5
show("tolerated")
axis.forget()
print("forgotten", axis.doubt < 0, axis.is_known())
axis.steps = axis.goal = 0
axis.doubt = 0
show("recounted")
axis.aim(axis.angle() - 20)
turn()
show("aimed")
axis.set_zero()
show("zeroed")
