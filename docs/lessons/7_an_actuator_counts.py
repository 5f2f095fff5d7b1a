"""Lesson 7: a straight push makes a turn. It runs on a computer and on a board."""

from sunward.motion.linkage import Linkage, screw_length

BASE = 560  # millimetres from the axis to the actuator's foot
ARM = 182  # and to the pin of its rod
EDGES_A_MILLIMETRE = 64 / 25.4  # its reed switch closes and opens 32 times in an inch

linkage = Linkage(BASE, ARM, 90, EDGES_A_MILLIMETRE, -57)

print("angle  length  count  degrees for one more")
for angle in range(-50, 51, 25):
    count = linkage.steps(angle)
    step = linkage.angle(count + 1) - linkage.angle(count)
    print("%5d %7.1f %6d %10.3f" % (angle, screw_length(BASE, ARM, 90 + angle), count, step))
