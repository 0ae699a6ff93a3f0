"""The entry point of `ils-mrd`."""

import math

from solvers.algorithm import Task
from solvers.heuristics.data import make_data
from solvers.heuristics.detour_routes import with_detour_routes
from solvers.heuristics.ils_mrd import ILS_MRD
from solvers.heuristics.ils_mrd.construction import construct
from solvers.heuristics.ils_mrd.objective import better
from solvers.heuristics.ils_mrd.repair import repair
from solvers.heuristics.ils_mrd.search import advance
from solvers.heuristics.ils_mrd.state import GUIDES, make_state
from solvers.heuristics.pacing import Reporter, run_in_bursts
from solvers.heuristics.plan import Plan, copy_plan, make_plan, routes_of
from solvers.heuristics.relinking import make_guide
from solvers.problem import Problem
from solvers.problem.solution import Outcome, Routes
from solvers.stop import Stop

CONSTRUCTION_BURST = 128  # requests routed between two looks at the clock
GUIDE_SHARE = 0.1  # of the budget, for each of the first guides


def compile_kernels() -> None:
    problem = Problem.create([[1, 2]], coords=[[0, 0], [0, 1], [1, 0]])
    run(Task(problem, ILS_MRD.settings(), Stop(iterations=1)))


def run(task: Task) -> Outcome:
    """Run the ILS once. Under a limit, start it afresh whenever it ends by its own rule."""
    search = _Search(task)
    given = with_detour_routes(search.data, search.fleet, task.warm_start)
    detours = [] if task.warm_start else given
    if task.parameters["relinking"]:
        search.relink_from(search.first_routes(given), detours)
    else:
        search.iterate_from(search.first_routes(given))
    while not task.stop.unlimited and not task.stop.reached(search.rounds):
        search.iterate_from(search.first_routes(detours))
    details = {"starts": search.starts}
    return Outcome(routes_of(search.record), iterations=search.rounds, details=details)


class _Search:
    def __init__(self, task: Task) -> None:
        problem = task.problem
        self.task, self.reporter = task, Reporter(task)
        self.data = make_data(problem)
        self.state = make_state(task, self.data)
        self.fleet = min(problem.fleet or problem.requests, problem.requests)
        self.record = make_plan(self.data, self.fleet, task.warm_start)  # the best of all starts
        self.records = self.starts = 0

    @property
    def rounds(self) -> int:
        return int(self.state.control["rounds"])

    def first_routes(self, given: Routes) -> Routes:
        """C1, or C2: the same under longer windows, and then repaired."""
        relaxed = self.data._replace(nodes=self.data.nodes.copy())
        if self.task.parameters["construction"] == "c2":
            relaxed.nodes["late"] += self.task.parameters["slack"]
        plan = make_plan(relaxed, self.fleet, given)
        self.state.control["newest"] = 0
        while construct(relaxed, plan, self.state, CONSTRUCTION_BURST):
            if self.task.stop.reached():
                break
        plan = make_plan(self.data, self.fleet, routes_of(plan))
        repair(self.data, plan, self.state, int(plan.counts["banked"]))
        return routes_of(plan)

    def relink_from(self, routes: Routes, detours: Routes) -> None:
        """Find the first guides by short starts, and then go on from the best of them."""
        self.iterate_from(routes, GUIDE_SHARE)
        while self.starts < GUIDES and not self.task.stop.reached(self.rounds):
            self.iterate_from(self.first_routes(detours), GUIDE_SHARE)
        if not self.task.stop.reached(self.rounds):
            self.iterate_from(routes_of(self.record))

    def iterate_from(self, routes: Routes, share: float = 1.0) -> None:
        """For at most a share of the budget that is left. The result becomes a guide."""
        plan, kept, best = (make_plan(self.data, self.fleet, routes) for _ in range(3))
        for counter in ("kp", "idle_draws", "idle_rounds"):
            self.state.control[counter] = 0
        limit = self.task.stop.iterations
        last_round = self.rounds + math.ceil(share * (limit - self.rounds)) if limit else -1

        def burst(draws: int) -> int:
            made = advance(self.data, plan, kept, best, self.state, draws, last_round)
            self._offer(best)
            return made

        # Bursts count draws, and the kernel counts rounds.
        clock = self.task.stop.share(1.0 if limit else share)
        self._offer(best)
        run_in_bursts(clock, burst)
        self._offer(plan)  # a descent that was cut short
        self._keep_as_guide(best)

    def _keep_as_guide(self, plan: Plan) -> None:
        """In place of the oldest."""
        guides, control = self.state.guides, self.state.control
        guides[self.starts % GUIDES] = make_guide(routes_of(plan), len(self.data.nodes))
        self.starts += 1
        control["guides"] = min(self.starts, GUIDES) if control["relinking"] else 0

    def _offer(self, plan: Plan) -> None:
        if better(self.data, plan, self.record, self.state.control["fewest_vehicles"]):
            copy_plan(plan, self.record)
            self.records += 1
        self.reporter.offer(self.records, lambda: routes_of(self.record))
