"""The units of a problem's times and distances, as far as they are known."""

from solvers.orders.details import Details
from solvers.problem import Problem
from solvers.problem.metrics import Metric

METRES = {"m": 1.0, "km": 1000.0, "mi": 1609.344}


def usual_details(problem: Problem, from_vroom: bool = False) -> Details:
    """For a file that says nothing beyond its problem."""
    named = bool(problem.request_names)
    if not from_vroom:
        return Details(distance_unit="km" * (problem.metric is Metric.GREAT_CIRCLE), named=named)
    # Without distances, its durations or its costs stand in, and are all that a vehicle pays.
    real = not any(
        (vehicle.distance_cost, vehicle.time_cost) == (1, 0)
        or problem.profile_of(vehicle).durations is None
        for vehicle in problem.vehicle_types
    )
    return Details(distance_unit="m" * real, named=named, in_seconds=True)


def in_minutes(problem: Problem, details: Details) -> bool:
    return problem.clock or bool(details.distance_unit and not details.in_seconds)


def metres_in(details: Details) -> float | None:
    """Of one unit of the problem's distance; None if that is no known length."""
    size = METRES.get(details.distance_unit)
    return size and size * details.distance_scale
