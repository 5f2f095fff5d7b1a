"""The faults by name."""

# name: (blinks, seconds until it tries again; 0 for a fault that only a person can mend)
FAULTS = {
    "not-set-up": (1, 0),
    "no-time": (2, 10),
    "position-unknown": (3, 0),
    "home-stuck": (4, 600),
    "home-missed": (5, 600),
    "limit": (6, 600),
    "storage": (7, 600),
    "error": (8, 60),
    "no-site": (9, 10),
    "stalled": (10, 600),
    "wrong-way": (11, 600),
    "overcurrent": (12, 600),
    "feedback": (13, 600),
}
