"""One attempt at a run: a child solves, and this process watches it and writes."""

import ctypes
import math
from multiprocessing.sharedctypes import RawValue
from typing import Any

from django.conf import settings

from instances_app.jobs.child import Child, Send
from instances_app.jobs.claims import HEARTBEAT_SECONDS, end, give_back, held, retry, someone_waits
from instances_app.jobs.incumbent import Incumbent
from instances_app.jobs.locks import kernel_lock
from instances_app.jobs.outage import OUTAGE, note_outage, persist
from instances_app.jobs.warming import warm_up
from instances_app.models import Run
from solvers.dispatch.again import solve_again
from solvers.dispatch.keeping import Keeping
from solvers.orders.reader import LABEL as TABLE
from solvers.problem import Problem
from solvers.problem.features import is_plain
from solvers.problem.solution import Result
from solvers.registry import get_algorithm
from solvers.solve import solve

CANCEL_SECONDS = 1.0  # for a cancelled solver to stop by itself
COMPILE_SECONDS = 900
LOAD_SECONDS = 2  # kernels that take longer than this are being compiled


class Attempt:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.incumbent = persist(lambda: Incumbent(run))
        self.stop = RawValue(ctypes.c_bool, False)  # shared with the child
        self.preparing = RawValue(ctypes.c_bool, False)  # likewise
        self.began, self.cancelled_at = 0.0, math.inf  # in the child's seconds

    def execute(self) -> None:
        with Child(f"pdsite solver of run {self.run.pk}", self._solve) as child:
            breach = self._watch(child)
        self.incumbent.add_progress(child.news())
        if child.result is not None:
            self.incumbent.add_result(child.result)
        persist(self.incumbent.save)
        persist(lambda: self._conclude(child, breach))

    def _solve(self, send: Send) -> Result:
        run, problem = self.run, self.incumbent.problem
        options: dict[str, Any] = {
            "algorithm": run.algorithm,
            "time_limit": run.time_limit,
            "iterations": run.iterations,
            "seed": run.seed,
            "parameters": run.parameters,
            "cancelled": lambda: self.stop.value,
        }
        if run.keeping:
            keeping = Keeping.from_json(run.keeping)
            return solve_again(problem, keeping, self._prepare, **options)
        self._prepare(problem, run.objective)
        options |= {"warm_start": run.warm_start, "warm_vehicles": run.warm_vehicles}
        return solve(problem, objective=run.objective, on_progress=send, **options)

    def _prepare(self, problem: Problem, objective: str) -> None:
        """Some kernels are compiled by the first run that needs them, and not on its clock."""
        algorithm = get_algorithm(self.run.algorithm)
        if not (algorithm.compiled_at_start and is_plain(problem.features, objective)):
            self.preparing.value = True
            with kernel_lock(algorithm.name):
                algorithm.prepare(problem, objective)
            self.preparing.value = False

    def _watch(self, child: Child) -> str | None:
        """Wait until the child has ended or must be ended. Returns the limit it broke, if any."""
        while not child.wait(HEARTBEAT_SECONDS):
            if child.seconds >= self.cancelled_at + CANCEL_SECONDS:
                break
            if self.preparing.value and child.seconds < COMPILE_SECONDS:
                self.began = child.seconds
            elif self.run.instance.format == TABLE and not self.run.is_sample:
                warm_up()
            if breach := self._breach(child):
                return breach
            if self.run.time_limit is None and child.seconds > settings.UNLIMITED_RUN_SECONDS:
                self.stop.value = True
            if not self._check_in(child):
                break
        return None

    def _check_in(self, child: Child) -> bool:
        """Store progress and pass on a cancellation. False means that the run is no longer ours."""
        self.incumbent.add_progress(child.news())
        try:
            if self.run.is_sample and someone_waits():
                give_back(self.run)
            if held(self.run).filter(cancel_requested=True).exists():
                self.stop.value, self.cancelled_at = True, min(self.cancelled_at, child.seconds)
            compiling = self.preparing.value and child.seconds > LOAD_SECONDS
            if compiling != self.run.compiling:
                held(self.run).update(compiling=compiling)
                self.run.compiling = compiling
            return self.incumbent.save()
        except OUTAGE as error:
            note_outage(error)
            return True

    def _breach(self, child: Child) -> str | None:
        limit = self.run.time_limit or settings.UNLIMITED_RUN_SECONDS
        if child.seconds - self.began > limit + settings.OVERRUN_SECONDS:
            return f"The solver overran its time limit of {limit:g} s and was ended."
        if child.megabytes > settings.RUN_MEMORY_MB:
            megabytes = f"{settings.RUN_MEMORY_MB:,.0f} MB"
            return f"The solver went over its memory limit of {megabytes} and was ended."
        return None

    def _conclude(self, child: Child, breach: str | None) -> None:
        if self.cancelled_at < math.inf:
            end(self.run, Run.State.CANCELLED)
        elif child.result is not None:
            limit = settings.UNLIMITED_RUN_SECONDS
            note = f"Stopped after {limit:,g} s, the most for a run without a time limit."
            end(self.run, Run.State.DONE, note if self.stop.value else "")
        elif error := child.error or breach:
            end(self.run, Run.State.FAILED, error)
        elif held(self.run).exists():
            retry(self.run, f"the solver {child.cause_of_death}")
