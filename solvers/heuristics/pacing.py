"""Running a kernel in short bursts, so that Python can report progress and stop in time."""

import math
import time
from collections.abc import Callable
from typing import Any

from solvers.algorithm import Task
from solvers.problem.solution import Routes
from solvers.stop import Stop

BURST_SECONDS = 0.005
REPORT_SECONDS = 0.2
REPORT_SHARE = 0.05  # of the time, at most: the checker reads every report, which is slow if large


def run_in_bursts(stop: Stop, advance: Callable[[int], int]) -> int:
    """Call `advance(steps)` until `stop` is reached or it returns that it made fewer steps.

    Returns the steps made in all. Bursts are sized by the clock, so a repeatable search must not
    depend on where one ends.
    """
    done, steps = 0, 1
    while not stop.reached(done):
        if stop.iterations is not None:
            steps = min(steps, stop.iterations - done)
        started = time.perf_counter()
        made = advance(steps)
        done += made
        if made < steps:
            break
        quick = time.perf_counter() - started < BURST_SECONDS
        steps = steps * 2 if quick else max(1, steps // 2)
    return done


class Reporter:
    """Passes on a search's best routes when they have changed, a few times a second at most."""

    def __init__(
        self, task: Task, vehicles: Callable[[Routes], list[int] | None] = lambda routes: None
    ) -> None:
        self.task, self.vehicles = task, vehicles
        self.due = -math.inf
        self.reported: object = None

    def is_due(self) -> bool:
        return self.task.stop.elapsed() >= self.due

    def offer(self, score: object, routes: Callable[[], list[Any]]) -> None:
        """`score` is any value that changes when the routes do."""
        if score != self.reported and self.is_due():
            began, found = self.task.stop.elapsed(), routes()
            self.task.report(found, vehicles=self.vehicles(found))
            now = self.task.stop.elapsed()
            self.reported, self.due = score, now + max(REPORT_SECONDS, (now - began) / REPORT_SHARE)
