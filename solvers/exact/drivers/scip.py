"""The SCIP driver: a tree search over a PuLP model, with our cuts at every node."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt import SCIP_PARAMSETTING, SCIP_RESULT

from solvers.exact.drivers.tree import Tree
from solvers.exact.models.integer_program import Timer, load
from solvers.exact.models.model import Cut, Family, Model, watch
from solvers.problem.metrics import Floats

SETTINGS = {
    "misc/usesymmetry": 0,  # SCIP cannot see the constraints that our cuts stand for
    "misc/catchctrlc": False,
    "misc/scaleobj": False,  # costs rescaled to whole numbers would have their limit rounded
    "presolving/maxrestarts": 0,
    "conflict/enable": False,
    "constraints/linear/sepafreq": 1,
}


def search(model: Model, tree: Tree, max_nodes: int | None, on_step: Callable[[], None]) -> None:
    """Look for solutions that cost less than `tree.cost`, keeping `tree` up to date."""
    scip, variables = load(model.lp, model.columns, model.deferred, model.stop)
    scip.setPresolve(SCIP_PARAMSETTING.OFF)
    scip.setHeuristics(SCIP_PARAMSETTING.OFF)
    scip.setSeparating(SCIP_PARAMSETTING.OFF)
    scip.setParams({**SETTINGS, "limits/totalnodes": -1 if max_nodes is None else max_nodes})
    if model.network.whole_costs:
        scip.setObjIntegral()
    if math.isfinite(tree.cost):
        scip.setObjlimit(model.network.cutoff(tree.cost) + 0.5 * model.network.whole_costs)
    timer = Timer(scip, model.stop)
    handler = _Cuts(model, variables, tree, on_step, timer)
    scip.includeConshdlr(
        handler, "cuts", "", sepapriority=1, enfopriority=-1, chckpriority=-2_000_000, sepafreq=1
    )
    scip.addPyCons(scip.createCons(handler, "cuts", propagate=False))
    try:
        timer.optimize(handler.raise_failure)
        tree.finished = scip.getStatus() in ("optimal", "infeasible")
        handler.record()
    finally:
        scip.free()


class _Cuts(pyscipopt.Conshdlr):
    """Stands for all the constraints that the model leaves to its families of cuts."""

    def __init__(
        self,
        source: Model,
        variables: list[Any],
        tree: Tree,
        on_step: Callable[[], None],
        timer: Timer,
    ) -> None:
        self.timer = timer
        self.source, self.variables, self.tree, self.on_step = source, variables, tree, on_step
        self.failure: BaseException | None = None
        graphs = [source.graph, *(family.graph for family in source.families)]
        self.seen = variables[: max(g.first_column + len(g.tails) for g in graphs)]

    def conslock(self, constraint: Any, locktype: int, up: int, down: int) -> None:
        for variable in self.seen:
            self.model.addVarLocksType(variable, locktype, up + down, up + down)

    def conssepalp(self, *_: Any) -> dict[str, int]:
        return self._guarded(self._separate, SCIP_RESULT.DIDNOTRUN)

    def consenfolp(self, *_: Any) -> dict[str, int]:
        return self._guarded(self._enforce, SCIP_RESULT.INFEASIBLE)

    def consenfops(self, *_: Any) -> dict[str, int]:
        return self._guarded(lambda: self._check(None), SCIP_RESULT.INFEASIBLE)

    def conscheck(self, constraints: Any, solution: Any, *_: Any) -> dict[str, int]:
        return self._guarded(lambda: self._check(solution), SCIP_RESULT.INFEASIBLE)

    def _guarded(self, callback: Callable[[], int], fallback: int) -> dict[str, int]:
        """SCIP would swallow an exception. After one, nothing that it says is believed."""
        if self.failure is None:
            try:
                result = callback()
                self.timer.allow_time()
                return {"result": result}
            except BaseException as failure:
                self.failure = failure
        self.model.setParam("limits/time", 0)
        return {"result": fallback}

    def raise_failure(self) -> None:
        if self.failure is not None:
            raise self.failure

    def record(self) -> None:
        """Copy SCIP's best solution and bound to the tree."""
        scip, tree, network = self.model, self.tree, self.source.network
        tree.nodes = scip.getNTotalNodes()
        if scip.getNSols() and scip.getSolObjVal(scip.getBestSol()) < tree.cost - 1e-6:
            routes = network.routes(self.source.graph, self._values(scip.getBestSol()))
            tree.routes, tree.cost = routes, network.cost(routes)
        if tree.finished and math.isfinite(tree.cost):
            tree.raise_bound(tree.cost)
        elif not scip.isInfinity(scip.getDualbound()):
            tree.raise_bound(scip.getDualbound())
        self.on_step()

    def _values(self, solution: Any) -> Floats:
        return np.array([self.model.getSolVal(solution, variable) for variable in self.seen])

    def _separate(self) -> int:
        self.record()
        return self._cut_off(self._values(None), self.source.families) or SCIP_RESULT.DIDNOTFIND

    def _enforce(self) -> int:
        self.record()
        values = self._values(None).round()
        return self._cut_off(values, self.source.required, force=True) or SCIP_RESULT.FEASIBLE

    def _check(self, solution: Any) -> int:
        values = self._values(solution).round()
        feasible = not self.source.violated_cuts(values, self.source.required)
        return SCIP_RESULT.FEASIBLE if feasible else SCIP_RESULT.INFEASIBLE

    def _cut_off(self, values: Floats, families: list[Family], force: bool = False) -> int | None:
        result = None
        for name, cut in self.source.violated_cuts(values, families):
            watch(self.source.stop)
            self.tree.cuts[name] += 1
            if self._add(cut, force):
                return SCIP_RESULT.CUTOFF
            result = SCIP_RESULT.SEPARATED
        return result

    def _add(self, cut: Cut, force: bool) -> bool:
        """Returns whether the cut makes the node infeasible."""
        scip = self.model
        row = scip.createEmptyRowUnspec(lhs=None, rhs=cut.limit, local=False)
        scip.cacheRowExtensions(row)
        for column, value in zip(cut.columns.tolist(), cut.coefficients.tolist(), strict=True):
            scip.addVarToRow(row, self.variables[column], value)
        scip.flushRowExtensions(row)
        infeasible = scip.addCut(row, forcecut=force)
        scip.addPoolCut(row)
        scip.releaseRow(row)
        return infeasible
