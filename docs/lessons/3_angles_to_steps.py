"""Lesson 3: two ways to turn angles into steps. It runs on a computer and on a board."""

from sunward.motion.gears import Gears

# A 28BYJ-48 makes 64 half steps for a turn of its rotor, and its gears are 25792 to 405.
motor = Gears(64 * 25792, 405, 0)
MOVE_DEGREES = 0.25
MOVES = 720

print("one step is %.4f degrees" % motor.angle(1))
print("goal  rounding each move  counting from home")
added_up = 0
for move in range(1, MOVES + 1):
    goal = move * MOVE_DEGREES
    added_up += motor.steps(MOVE_DEGREES)
    if move % (MOVES // 4) == 0:
        print("%4.0f %19.2f %19.2f" % (goal, motor.angle(added_up), motor.angle(motor.steps(goal))))
