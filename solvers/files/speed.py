"""Speeds as users give them."""

from solvers.errors import InputError
from solvers.problem.metrics import Metric


def speed_per_minute(given: float | None, metric: Metric, timed: bool = False) -> float:
    """A Problem's speed. On the globe it is given in km/h, and is needed if windows close."""
    if metric is not Metric.GREAT_CIRCLE:
        return 1.0 if given is None else given
    if given is None and timed:
        message = "latitude and longitude with time windows need a speed in km/h, or a matrix"
        raise InputError(message, field="speed")
    return 1.0 if given is None else given / 60
