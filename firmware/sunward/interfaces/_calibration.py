"""Runs the fit to the marks while the tracker is at rest, and keeps the reason if it fails."""

if False:
    from typing import Any, Generator


class Calibration:
    def __init__(self, job: "Generator[int, None, None]") -> None:
        self.problem = ""
        self._job: Generator[int, None, None] | None = job

    def step(self, tracker: "Any") -> int:
        if self._job and not tracker.moving:
            try:
                next(self._job)
            except StopIteration:
                self._job = None
            except Exception as error:
                self._job, self.problem = None, "not calibrated: %s" % error
                tracker.note(self.problem)
        return 300000 if not self._job else 100 if tracker.moving else 1
