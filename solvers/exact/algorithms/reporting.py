"""Passing on bounds as they rise."""

import math

from solvers.algorithm import Task

SECONDS = 0.25  # between two reports, unless the bound on the fleet rises


class BoundReporter:
    def __init__(self, task: Task) -> None:
        self.task, self.due, self.reported = task, -math.inf, (-math.inf, 0)

    def offer(self, bound: float, fleet_bound: int) -> None:
        now = self.task.stop.elapsed()
        if fleet_bound > self.reported[1] or (now >= self.due and bound > self.reported[0]):
            self.due, self.reported = now + SECONDS, (bound, fleet_bound)
            self.task.report(bound=bound, fleet_bound=fleet_bound)
