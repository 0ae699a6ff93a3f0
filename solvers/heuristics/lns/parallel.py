"""The threads of a search, and the best solution that any has found."""

import math
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import Any

from solvers.algorithm import Task
from solvers.heuristics.lns.annealer import Annealer, Candidate
from solvers.heuristics.lns.pool import Pool, make_pool
from solvers.heuristics.lns.schedule import Schedule, skirting
from solvers.heuristics.lns.setup import Setup
from solvers.heuristics.lns.tuning import Tuning
from solvers.heuristics.pacing import Reporter
from solvers.heuristics.plan import routes_of

GUESSED_STEPS = 2000  # for each request, until the search's speed is known


class ParallelSearch:
    """Annealers meet only between rounds, so the threads' timing cannot change the result.

    There is one for each thread. The leader holds the plan that they share, when they do.
    """

    def __init__(self, task: Task, executor: Executor) -> None:
        setup = self.setup = Setup(task)
        streams = range(task.parameters["threads"] + 1)
        self.leader, *self.annealers = self._all = [Annealer(setup, i) for i in streams]
        self.requests = task.problem.requests
        self.best = Candidate(math.inf, 0, 0.0, self.requests + 1, [])
        self.calm_laps = 0  # of the leader, since a route was dropped
        self._setting_up = 0.0  # the share of the budget that went before the first step
        self._map = executor.map if len(self.annealers) > 1 else map
        self._reporter, self._reporting = Reporter(task, setup.vehicles), threading.Lock()
        self._shown = self.best[:3]
        for annealer in self._all:
            annealer.on_lap = self.show

    @property
    def spent(self) -> float:
        return self.leader.spent

    @property
    def steps(self) -> int:
        return self.leader.steps

    @property
    def expected_steps(self) -> float:
        """What the whole budget would buy on each thread, at the pace so far."""
        stepping = self.spent - self._setting_up
        return self.steps / stepping if self.steps and stepping else GUESSED_STEPS * self.requests

    @property
    def fleet(self) -> int:
        """The vehicles that a solution may use, and still beat the best."""
        best = self.best
        return best.vehicles if best.vehicles and not best.missing else self.setup.room

    def schedule(self, hot: float, cold: float, share: float, requests: float = 0) -> Schedule:
        """From now on, for all requests or a group. If some cannot be served, none has a price."""
        began = self.spent
        cooling = Schedule(hot, cold, began, began + share)
        if self.best.missing:
            return cooling
        steps = share * self.expected_steps
        return skirting(cooling, self.setup.tuning, requests or self.requests, steps)

    def start_pools(self) -> None:
        """From now on each annealer notes its routes, unless they are far longer than the best."""
        for annealer in self._all:
            annealer.pool = make_pool(2 * max(map(len, self.best.routes)))

    @property
    def pools(self) -> list[Pool]:
        return [annealer.pool for annealer in self._all if annealer.pool]

    def steer(self, tuning: Tuning) -> None:
        """Search with these constants from now on."""
        self.setup.tuning = tuning
        for annealer in self._all:
            annealer.steer(tuning)

    def round(self, job: Callable[..., Any], *arguments: Iterable[Any]) -> list[Any]:
        """Run `job(annealer, ...)` on as many annealers as there are arguments for."""
        for annealer in self.annealers:
            annealer.steps = self.leader.steps
        results = list(self._map(job, self.annealers, *arguments))
        self.leader.steps = max(annealer.steps for annealer in self.annealers)
        return results

    def offer(self, found: Candidate) -> None:
        self.best = min(self.best, found)
        if not self.steps:
            self._setting_up = self.spent
        if self._reporter.is_due() and self.best[:3] < self._shown:
            self._shown = self.best[:3]
            self._reporter.offer(self._shown, lambda: self.best.routes)

    def show(self, annealer: Annealer) -> None:
        """Report its best, if that is a whole solution and better than all before."""
        if annealer.group is None and self._reporter.is_due():
            with self._reporting:
                if annealer.score() < min(self._shown, self.best[:3]):
                    self._shown = annealer.score()
                    self._reporter.offer(self._shown, lambda: routes_of(annealer.best))
