"""A PuLP program in SCIP, under a stopping rule."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pulp
import pyscipopt
from pyscipopt import SCIP_PARAMSETTING

from solvers.exact.models.model import sides_of, watch, watched
from solvers.problem.metrics import Floats
from solvers.stop import Stop

# SCIP cannot be cancelled inside an LP, so it is paused after this many seconds without a callback.
# A pause abandons the LP and so changes the search. That is why the wait is long, and doubles.
PATIENCE = 60.0


def solutions_below(
    lp: pulp.LpProblem, limit: float, wanted: Sequence[pulp.LpVariable], stop: Stop
) -> list[Floats]:
    """Solve a small integer program. Returns `wanted` in the solutions found under `limit`."""
    columns = list(dict.fromkeys([*wanted, *lp.variables()]))
    scip, variables = load(lp, columns, [False] * lp.numConstraints(), stop)
    scip.setSeparating(SCIP_PARAMSETTING.OFF)
    scip.setHeuristics(SCIP_PARAMSETTING.FAST)
    scip.setParam("misc/catchctrlc", False)
    scip.setObjlimit(limit)
    Timer(scip, stop).optimize()
    watch(stop)
    below = [solution for solution in scip.getSols() if scip.getSolObjVal(solution) < limit]
    return [np.array([solution[v] for v in variables[: len(wanted)]]) for solution in below]


def load(
    lp: pulp.LpProblem, columns: Sequence[pulp.LpVariable], deferred: Sequence[bool], stop: Stop
) -> tuple[Any, list[Any]]:
    """PuLP's own translation could not be stopped halfway."""
    scip = pyscipopt.Model()
    scip.hideOutput()
    variables = {
        column.name: scip.addVar(
            vtype="B" if column.isBinary() else "C", ub=1, obj=lp.objective.get(column, 0.0)
        )
        for column in watched(columns, stop)
    }
    for constraint, late in zip(lp.constraints(), deferred, strict=True):
        watch(stop)
        terms = pyscipopt.quicksum(a * variables[v.name] for v, a in constraint.items())
        scip.addCons(pyscipopt.ExprCons(terms, *sides_of(constraint)), initial=not late)
    return scip, list(variables.values())


class Timer:
    def __init__(self, scip: Any, stop: Stop) -> None:
        self.scip, self.stop, self.patience = scip, stop, PATIENCE

    def optimize(self, on_pause: Callable[[], None] = lambda: None) -> None:
        while True:
            self.allow_time()
            self.scip.optimizeNogil()
            on_pause()
            if self.scip.getStatus() != "timelimit" or self.stop.reached():
                return
            self.patience *= 2

    def allow_time(self) -> None:
        seconds = min(self.patience, self.stop.remaining() + 0.01)
        self.scip.setParam("limits/time", self.scip.getSolvingTime() + seconds)
