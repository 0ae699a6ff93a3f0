"""The entry point of `ils-mrd`."""

from copy import copy

from solvers.algorithm import Task
from solvers.heuristics.data import make_data
from solvers.heuristics.detour_routes import with_detour_routes
from solvers.heuristics.ils_mrd import ILS_MRD
from solvers.heuristics.ils_mrd.construction import construct
from solvers.heuristics.ils_mrd.objective import better
from solvers.heuristics.ils_mrd.repair import repair
from solvers.heuristics.ils_mrd.search import advance
from solvers.heuristics.ils_mrd.state import make_state
from solvers.heuristics.pacing import Reporter, run_in_bursts
from solvers.heuristics.plan import Plan, copy_plan, make_plan, routes_of
from solvers.problem import Problem
from solvers.problem.solution import Outcome, Routes
from solvers.stop import Stop

CONSTRUCTION_BURST = 128  # requests routed between two looks at the clock


def compile_kernels() -> None:
    problem = Problem.create([[1, 2]], coords=[[0, 0], [0, 1], [1, 0]])
    run(Task(problem, ILS_MRD.settings(), Stop(iterations=1)))


def run(task: Task) -> Outcome:
    """Run the ILS once. Under a limit, start it afresh whenever it ends by its own rule."""
    search = _Search(task)
    given = with_detour_routes(search.data, search.fleet, task.warm_start)
    search.iterate_from(search.first_routes(given))
    detours = [] if task.warm_start else given
    starts = 1
    while not task.stop.unlimited and not task.stop.reached(search.rounds):
        search.iterate_from(search.first_routes(detours))
        starts += 1
    return Outcome(routes_of(search.record), iterations=search.rounds, details={"starts": starts})


class _Search:
    def __init__(self, task: Task) -> None:
        problem = task.problem
        self.task, self.reporter = task, Reporter(task)
        self.data = make_data(problem)
        self.state = make_state(task, self.data)
        self.fleet = min(problem.fleet or problem.requests, problem.requests)
        self.record = make_plan(self.data, self.fleet, task.warm_start)  # the best of all starts
        self.records = 0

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

    def iterate_from(self, routes: Routes) -> None:
        plan, kept, best = (make_plan(self.data, self.fleet, routes) for _ in range(3))
        for counter in ("kp", "idle_draws", "idle_rounds"):
            self.state.control[counter] = 0
        last_round = self.task.stop.iterations or -1

        def burst(draws: int) -> int:
            made = advance(self.data, plan, kept, best, self.state, draws, last_round)
            self._offer(best)
            return made

        clock = copy(self.task.stop)
        clock.iterations = None  # bursts count draws, and the kernel counts rounds
        self._offer(best)
        run_in_bursts(clock, burst)
        self._offer(plan)  # a descent that was cut short

    def _offer(self, plan: Plan) -> None:
        if better(self.data, plan, self.record, self.state.control["fewest_vehicles"]):
            copy_plan(plan, self.record)
            self.records += 1
        self.reporter.offer(self.records, lambda: routes_of(self.record))
