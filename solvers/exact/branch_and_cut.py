"""`branch-and-cut`: start from heuristic routes, then search a tree for better ones or a proof."""

import math
from collections import Counter
from collections.abc import Callable
from contextlib import suppress

from solvers.algorithm import Task
from solvers.exact import scip, start
from solvers.exact.choice import chosen_formulation, symmetric
from solvers.exact.formulations import TOUR_MODELS, compile_separators, two_index
from solvers.exact.model import Model, Stopped
from solvers.exact.network import Network
from solvers.exact.prefixes import search as prefixes
from solvers.exact.tree import Tree
from solvers.features import Feature
from solvers.problem import Kind
from solvers.solution import Objective, Outcome

START_ITERATIONS = 80  # times the square of the number of requests
MAX_START_ITERATIONS = 500_000
START_SHARE = 0.25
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
        self.task, self.network = task, Network(task.problem)
        self.formulation = chosen_formulation(task.problem, task.parameters)
        iterations = min(MAX_START_ITERATIONS, START_ITERATIONS * task.problem.requests**2)
        self.routes = start.heuristic_routes(task, iterations, START_SHARE)
        self.by_prefixes = self.complete and _suits_prefixes(task)
        if self.by_prefixes:
            self.formulation = "undirected"
        self.bound, self.reported_at, self.finished = 0.0, -math.inf, False
        self.trees: list[Tree] = []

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
        cost = self.network.cost(self.routes)
        if self.by_prefixes:
            self.finished = self._grow(prefixes.search, fleet, cost).finished
            if self.finished:
                return
        tree = self._grow(scip.search, fleet, cost)
        while fewest and tree.finished and math.isfinite(tree.cost) and len(self.routes) > 1:
            tree = self._grow(scip.search, len(self.routes) - 1, math.inf)
        self.finished = tree.finished

    def _grow(self, search: Callable[..., None], fleet: int, cost: float) -> Tree:
        limit = self.task.stop.iterations
        if self.task.stop.reached(self.nodes):
            raise Stopped
        nodes_left = None if limit is None else limit - self.nodes
        self.trees.append(Tree(cost))
        search(self._model(fleet), self.trees[-1], nodes_left, self._take_progress)
        return self.trees[-1]

    def _model(self, fleet: int) -> Model:
        if self.formulation == "two-index":
            return two_index.build(self.network, fleet, self.task.stop)
        return TOUR_MODELS[self.formulation](self.network, "all", self.task.stop)

    def _take_progress(self) -> None:
        tree, now = self.trees[-1], self.task.stop.elapsed()
        if tree.routes is not None and tree.routes is not self.routes:
            self.routes = tree.routes
            self.task.report(routes=self.routes)
        # A tree for a smaller fleet bounds the optimum only once that fleet is known to suffice.
        if len(self.trees) == 1 or math.isfinite(tree.cost):
            self.bound = max(self.bound, tree.bound)
            if now >= self.reported_at + REPORT_SECONDS:
                self.reported_at = now
                self.task.report(bound=self.bound * self.network.unit)

    def outcome(self) -> Outcome:
        optimal, infeasible = self.finished and self.complete, self.finished and not self.complete
        bound = self.network.cost(self.routes) if optimal else self.bound
        cuts = sum((tree.cuts for tree in self.trees), Counter[str]())
        return Outcome(
            routes=self.routes,
            lower_bound=None if infeasible else bound * self.network.unit,
            optimal=optimal,
            infeasible=infeasible,
            iterations=self.nodes,
            details={"formulation": self.formulation, "nodes": self.nodes, "cuts": dict(cuts)},
        )
