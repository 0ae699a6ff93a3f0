"""Annealers that run side by side in rounds, and the best solution that any has found."""

import math
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import Any

from solvers.algorithm import Task
from solvers.heuristics.lns.annealer import Annealer, Candidate
from solvers.heuristics.lns.setup import Setup
from solvers.heuristics.lns.tuning import Tuning
from solvers.heuristics.pacing import Reporter
from solvers.heuristics.plan import routes_of


class ParallelSearch:
    """Annealers meet only between rounds, so the threads' timing cannot change the result."""

    def __init__(self, task: Task, pool: Executor) -> None:
        setup = self.setup = Setup(task)
        self.annealers = [Annealer(setup, i) for i in range(task.parameters["threads"])]
        self.requests = task.problem.requests
        self.best = Candidate(math.inf, 0, 0.0, self.requests + 1, [])
        self._setting_up = 0.0  # the share of the budget that went before the first step
        self._map = pool.map if len(self.annealers) > 1 else map
        self._reporter, self._reporting = Reporter(task, setup.vehicles), threading.Lock()
        self._shown = self.best[:3]
        for annealer in self.annealers:
            annealer.on_lap = self._show

    @property
    def spent(self) -> float:
        return max(annealer.spent for annealer in self.annealers)

    @property
    def steps(self) -> int:
        return max(annealer.steps for annealer in self.annealers)

    @property
    def expected_steps(self) -> float:
        """What the whole budget would buy at the pace so far."""
        stepping = self.spent - self._setting_up
        return self.steps / stepping if stepping else 0.0

    def steer(self, tuning: Tuning) -> None:
        """Search with these constants from now on."""
        self.setup.tuning = tuning
        for annealer in self.annealers:
            annealer.steer(tuning)

    def round(self, job: Callable[..., None], *arguments: Iterable[Any]) -> list[Candidate]:
        """Run `job(annealer, ...)` on every annealer, and return the best that each has met."""
        list(self._map(job, self.annealers, *arguments))
        found, steps = [annealer.candidate() for annealer in self.annealers], self.steps
        self.best = min(self.best, *found)
        if not steps:
            self._setting_up = self.spent
        for annealer in self.annealers:
            annealer.steps = steps
        self._show_best()
        return found

    def _show(self, annealer: Annealer) -> None:
        if self._reporter.is_due():
            with self._reporting:
                if annealer.score() < min(self._shown, self.best[:3]):
                    self._shown = annealer.score()
                    self._reporter.offer(self._shown, lambda: routes_of(annealer.best))

    def _show_best(self) -> None:
        if self._reporter.is_due() and self.best[:3] < self._shown:
            self._shown = self.best[:3]
            self._reporter.offer(self._shown, lambda: self.best.routes)
