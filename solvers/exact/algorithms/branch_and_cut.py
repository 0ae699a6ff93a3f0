"""`branch-and-cut`: start from heuristic routes, then search a tree for better ones or a proof."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from solvers.algorithm import Task
from solvers.exact.algorithms import start
from solvers.exact.choice import chosen_formulation, symmetric
from solvers.exact.drivers import scip
from solvers.exact.drivers.prefixes import search as prefixes
from solvers.exact.drivers.tree import Tree
from solvers.exact.models.formulations import TOUR_MODELS, compile_separators, two_index
from solvers.exact.models.model import Model, Stopped
from solvers.exact.models.network import MIN_GAIN, Network
from solvers.features import Feature
from solvers.problem import Kind
from solvers.solution import Objective, Outcome, Routes

START_ITERATIONS = 80  # times the square of the number of requests
MAX_START_ITERATIONS = 500_000
START_SHARE = 0.25
GREAT_GAIN = 4  # times
TIE, MOST_TIES = 1e-6, 16
SLACK = 2 * MIN_GAIN
REPORT_SECONDS = 0.25  # between two reports of the bound


def compile_kernels() -> None:
    start.compile_kernels()
    compile_separators()
    prefixes.compile_kernels()


def run(task: Task) -> Outcome:
    proof = _Proof(task)
    with suppress(Stopped):
        proof.search()
    return proof.outcome()


def _suits_prefixes(task: Task) -> bool:
    problem = task.problem
    small = problem.kind is Kind.TSPPD and problem.requests <= prefixes.MAX_REQUESTS
    complete = Feature.NO_WAY not in problem.features
    return task.parameters["formulation"] == "auto" and small and complete and symmetric(problem)


class _Proof:
    """The best routes and bound, over one tree or, when vehicles come first, several."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.formulation = chosen_formulation(task.problem, task.parameters)
        iterations = min(MAX_START_ITERATIONS, START_ITERATIONS * task.problem.requests**2)
        self.routes = start.heuristic_routes(task, iterations, START_SHARE)
        self.network = Network(task.problem, self.routes)
        self.by_prefixes = self.complete and _suits_prefixes(task)
        if self.by_prefixes:
            self.formulation = "undirected"
        self.bound, self.reported_at, self.finished = 0.0, -math.inf, False
        self.trees: list[Tree] = []
        self.on_smaller_fleet, self.exact = False, True

    @property
    def complete(self) -> bool:
        return math.isfinite(self.network.cost(self.routes))

    @property
    def nodes(self) -> int:
        return sum(tree.nodes for tree in self.trees)

    def search(self) -> None:
        """Find the shortest routes for a fleet; if vehicles count, retry with one vehicle fewer."""
        problem, fewest = self.task.problem, self.task.objective is Objective.VEHICLES
        fleet = len(self.routes) if fewest and self.complete else problem.fleet or problem.requests
        tree = self._shorten(fleet, self.routes)
        self.on_smaller_fleet = True
        while fewest and tree.finished and math.isfinite(tree.cost) and len(self.routes) > 1:
            tree = self._shorten(len(self.routes) - 1, [])
        self.finished = tree.finished
        if self.finished and not self.exact:
            self.exact = self._settle_ties(len(self.routes) if fewest else fleet)

    def _shorten(self, fleet: int, known: Routes) -> Tree:
        """A search is only as fine as its costs. After a great gain, it is done over."""
        self.network = network = Network(self.task.problem, known)
        cost = network.cost(known)
        tree = self._grow(prefixes.search, fleet, cost) if self.by_prefixes and cost else None
        if not (tree and tree.finished):
            tree = self._grow(scip.search, fleet, cost)
        if tree.finished and tree.routes and not network.whole_costs:
            finer = Network(self.task.problem, tree.routes)
            if finer.whole_costs or finer.unit < network.unit / GREAT_GAIN:
                return self._shorten(fleet, tree.routes)
        self.exact = network.is_exact if math.isfinite(tree.cost) else self.exact
        return tree

    def _settle_ties(self, fleet: int) -> bool:
        """List the solutions that the LP cannot tell from the best, and compare them exactly."""
        self.network = Network(self.task.problem, self.routes)
        limit, seen = self.network.cost(self.routes) * (1 + TIE), [self.routes]
        while len(seen) <= MOST_TIES:
            tree = self._grow(scip.search, fleet, limit, seen)
            if not tree.finished or tree.routes is None:
                return tree.finished
            seen.append(tree.routes)
        return False

    def _grow(
        self, search: Callable[..., None], fleet: int, cost: float, barred: Sequence[Routes] = ()
    ) -> Tree:
        limit = self.task.stop.iterations
        if self.task.stop.reached(self.nodes):
            raise Stopped
        nodes_left = None if limit is None else limit - self.nodes
        self.trees.append(Tree(cost))
        model = self._model(fleet)
        for routes in barred:
            model.bar(routes)
        search(model, self.trees[-1], nodes_left, self._take_progress)
        return self.trees[-1]

    def _model(self, fleet: int) -> Model:
        if self.formulation == "two-index":
            return two_index.build(self.network, fleet, self.task.stop)
        return TOUR_MODELS[self.formulation](self.network, "all", self.task.stop)

    def _take_progress(self) -> None:
        tree, now = self.trees[-1], self.task.stop.elapsed()
        if tree.routes is not None and tree.routes is not self.routes:
            length = self.network.length
            if not self.finished or length(tree.routes) < length(self.routes):
                self.routes = tree.routes
                self.task.report(routes=self.routes)
        # A tree for a smaller fleet bounds the optimum only once that fleet is known to suffice.
        if not self.finished and (not self.on_smaller_fleet or math.isfinite(tree.cost)):
            self.bound = max(self.bound, self.network.distance(self._safe(tree.bound)))
            if now >= self.reported_at + REPORT_SECONDS:
                self.reported_at = now
                self.task.report(bound=self.bound)

    def _safe(self, bound: float) -> float:
        """Less what the LP solver's tolerances may have added."""
        if self.network.whole_costs:
            return math.ceil(bound - min(0.5, 1e-4 + SLACK * bound))
        return max(0.0, bound - SLACK * max(1.0, bound))

    def outcome(self) -> Outcome:
        infeasible = self.finished and not self.complete
        optimal = self.finished and self.complete and self.exact
        bound = self.network.length(self.routes) if optimal else self.bound
        cuts = sum((tree.cuts for tree in self.trees), Counter[str]())
        return Outcome(
            routes=self.routes,
            lower_bound=None if infeasible else bound,
            optimal=optimal,
            infeasible=infeasible,
            iterations=self.nodes,
            details={"formulation": self.formulation, "nodes": self.nodes, "cuts": dict(cuts)},
        )
