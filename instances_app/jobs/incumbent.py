"""The best that a run has found, over all its attempts, and storing it."""

import json
import math
from dataclasses import replace
from typing import Any

from instances_app.catalog.solutions import MEASURES, store_run_solution
from instances_app.jobs.claims import beat
from instances_app.jobs.outage import brief_transaction
from instances_app.models import Run
from instances_app.models.run import in_full
from solvers.installation import VERSION
from solvers.problem import Problem
from solvers.problem.solution import Objective, Progress, Result, Status, bound_gap
from solvers.solve import describe_unserved
from solvers.verify.checker import accepted

TRACE_ROWS = 400
UNPLACED = "the search ended before it was placed"
BOUNDS = ("lower_bound", "fleet_bound")
SHORT_FIELDS = ("status", "vehicles", "distance", "cost", *BOUNDS, "seconds")
OF_THE_ROUTES = ("routes", "route_vehicles", "unserved", *MEASURES)

Found = dict[str, Any]  # a Result as JSON


class Incumbent:
    def __init__(self, run: Run) -> None:
        self.run, self.problem = run, run.problem
        self.best: Found | None = run.best and in_full(run.best)
        self.trace: list[list[Any]] = []
        self.unsaved = False

    def add_progress(self, reports: list[Progress]) -> None:
        for p in reports:
            self._mark(p, p.unserved)
        if reports:
            self._keep(self._as_result(reports[-1]))

    def add_result(self, result: Result) -> None:
        missing = sum(item.price is None for item in result.unserved)
        self._mark(result, self.problem.requests if result.vehicles is None else missing)
        self._keep(result)

    def save(self) -> bool:
        """Send a heartbeat with anything new. False means that the run is no longer ours."""
        if not self.unsaved or self.best is None:
            return beat(self.run)
        best = self.best
        fields = {name: best[name] for name in SHORT_FIELDS}
        cuts = best["details"].get("cuts")
        fields["cuts"] = None if cuts is None else sum(cuts.values())
        with brief_transaction():
            ours = beat(self.run, best=best, trace=_as_json(self.trace), **fields)
            if ours and is_complete(best):
                store_run_solution(
                    self.run, best["routes"], best["seconds"], best["route_vehicles"]
                )
        self.unsaved = False
        return ours

    def _mark(self, now: Progress | Result, missing: int) -> None:
        if len(self.trace) == TRACE_ROWS:
            self.trace = thin(self.trace)
        row = [round(now.seconds, 4), now.vehicles, now.distance, missing, now.lower_bound]
        self.trace.append([*row, now.cost] if self.run.objective == Objective.COST else row)

    def _keep(self, result: Result) -> None:
        new, old = _as_json(result.as_dict()), self.best
        if old and new["status"] != Status.OPTIMAL:
            if _rank(self.problem, old) < _rank(self.problem, new):
                new |= {name: old[name] for name in OF_THE_ROUTES}
                new["details"]["routes_from_an_earlier_attempt"] = True
            for name in BOUNDS:
                bounds = [found[name] for found in (old, new) if found[name] is not None]
                new[name] = max(bounds, default=None)
        if is_complete(new) and new["status"] != Status.OPTIMAL:
            new["status"] = Status.FEASIBLE.value
            if new["lower_bound"] is not None:
                new["gap"] = bound_gap(new["distance"], new["lower_bound"])
        self.best, self.unsaved = new, True

    def _as_result(self, progress: Progress) -> Result:
        """The result if the search were to end now."""
        result = Result(
            status=Status.UNKNOWN if progress.lower_bound is None else Status.BOUND,
            vehicles=None,
            distance=None,
            duration=None,
            waiting=None,
            lower_bound=progress.lower_bound,
            fleet_bound=progress.fleet_bound,
            gap=None,
            routes=[],
            unserved=[],
            seconds=progress.seconds,
            iterations=0,
            algorithm=self.run.algorithm,
            parameters=self.run.parameters,
            objective=Objective(self.run.objective),
            seed=self.run.seed,
            version=VERSION,
            details={},
        )
        if progress.vehicles is None:
            return result
        verdict = accepted(self.problem, progress.routes, progress.route_vehicles or None)
        return replace(
            result,
            status=Status.UNKNOWN,
            routes=progress.routes,
            route_vehicles=verdict.route_vehicles,
            unserved=[describe_unserved(self.problem, i, UNPLACED) for i in verdict.unserved],
            **{key: getattr(verdict, key) for key in MEASURES},
        )


def thin(rows: list[list[Any]]) -> list[list[Any]]:
    """Half of a trace: the first and last rows, and those that stood longest for their age."""

    def lifetime(i: int) -> float:
        return (rows[i + 1][0] - rows[i][0]) / (rows[i + 1][0] + 1e-3)

    # Dropping at most one of each pair of neighbours leaves no long stretch empty.
    kept = [max(i, i + 1, key=lifetime) for i in range(1, len(rows) - 2, 2)]
    return [rows[i] for i in (0, *kept, -1)]


def is_complete(found: Found) -> bool:
    optional = (item.get("price") is not None for item in found["unserved"])
    return found["vehicles"] is not None and all(optional) and "violations" not in found["details"]


def _rank(problem: Problem, found: Found) -> tuple[float, ...]:
    if found["vehicles"] is None:
        return (math.inf,)
    vehicles = found["vehicles"] if found["objective"] == Objective.VEHICLES else 0
    return (
        *problem.shortfall(problem.request_of[item["pickup"]] for item in found["unserved"]),
        vehicles,
        found["cost" if found["objective"] == Objective.COST else "distance"],
    )


def _as_json(value: object) -> Any:
    """With null for an infinite bound and the like, which no database takes as JSON."""
    return json.loads(json.dumps(value), parse_constant=lambda name: None)
