"""The heuristic routes that an exact method starts from."""

from dataclasses import replace

from solvers.algorithm import Task
from solvers.heuristics.lns import LNS
from solvers.solution import Routes
from solvers.stop import Stop


def compile_kernels() -> None:
    LNS.load().compile_kernels()


def heuristic_routes(task: Task, iterations: int, share: float) -> Routes:
    """The routes of `lns` after `iterations`, or after a share of the time left if that is less."""
    stop = task.stop
    seconds = None if stop.time_limit is None else share * stop.remaining()
    budget = Stop(seconds, iterations, stop.cancelled, stop.clock)
    return LNS.load().run(replace(task, parameters=LNS.settings(), stop=budget)).routes or []
