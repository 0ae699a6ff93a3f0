"""The search for a fleet: a first solution, then fewer vehicles, then less distance or cost."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from solvers.algorithm import Task
from solvers.heuristics.full.data import FullData
from solvers.heuristics.lns.distance import shorten
from solvers.heuristics.lns.fleet import serve_all, shrink_fleet
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.problem.solution import Objective, Outcome

OWN_STEPS_PER_REQUEST, MOST_OWN_STEPS = 4000, 600_000  # the budget when no limit is given
DOMINANT_FIXED_COST = 50  # in units; from here on, fewer vehicles are nearly always cheaper


def run(task: Task) -> Outcome:
    """An iteration is one step of ruin and recreate on each thread."""
    if task.stop.unlimited:
        steps = min(OWN_STEPS_PER_REQUEST * task.problem.requests, MOST_OWN_STEPS)
        task = replace(task, stop=replace(task.stop, iterations=steps))
    with ThreadPoolExecutor(task.parameters["threads"]) as pool:
        search = ParallelSearch(task, pool)
        setup = search.setup
        search.leader.start(setup.first_routes(), setup.room)
        search.offer(search.leader.candidate())
        if search.best.missing:
            serve_all(search)
        if search.best.missing and isinstance(setup.data, FullData):
            search.steer(setup.tuning.choosing)
        fewest = (
            task.objective == Objective.VEHICLES or setup.least_fixed_cost > DOMINANT_FIXED_COST
        )
        if fewest and not search.best.missing:
            shrink_fleet(search)
        shorten(search)
    routes = search.best.routes
    return Outcome(list(routes), iterations=search.steps, route_vehicles=setup.vehicles(routes))
