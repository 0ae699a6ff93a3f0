"""Speeds as users give them."""

from dataclasses import replace

from solvers.errors import InputError
from solvers.problem import Problem
from solvers.problem.metrics import Metric

MOST_TRAFFIC = 500  # percent


def speed_per_minute(given: float | None, metric: Metric, timed: bool = False) -> float:
    """A Problem's speed. On the globe it is given in km/h, and is needed if windows close."""
    if metric is not Metric.GREAT_CIRCLE:
        return 1.0 if given is None else given
    if given is None and timed:
        message = "latitude and longitude with time windows need a speed in km/h, or a matrix"
        raise InputError(message, field="speed")
    return 1.0 if given is None else given / 60


def with_traffic(problem: Problem, percent: float | None) -> Problem:
    """Every travel time is longer by this share."""
    if not percent:
        return problem
    if not 0 < percent <= MOST_TRAFFIC:
        raise InputError(f"must be from 0 to {MOST_TRAFFIC} percent", field="traffic")
    slower = (replace(p, speed=p.speed / (1 + percent / 100)) for p in problem.profiles)
    return replace(problem, profiles=tuple(slower))
