"""What may keep a vehicle from a request, and how to say it."""

from enum import IntEnum

from solvers.problem import Problem
from solvers.problem.metrics import Floats


class Obstacle(IntEnum):
    """What keeps a vehicle from a request. The later it comes, the nearer the vehicle got."""

    SKILLS = 1
    CAPACITY = 2
    STOPS = 3
    NO_WAY_THERE = 4
    NO_WAY_ON = 5
    NO_WAY_BACK = 6
    FIRST_WINDOW = 7
    LAST_WINDOW = 8
    RETURN = 9
    DISTANCE = 10
    DRIVING = 11
    RIDE = 12
    DURATION = 13
    BREAKS = 14


def on_leg(first: Obstacle, leg: int, legs: int) -> Obstacle:
    """Of the three from `first` on, that of this leg of a request's own route, counting from 0."""
    return Obstacle(first + (2 if leg == legs - 1 else leg))


REASONS = {
    Obstacle.STOPS: "no vehicle may make as many stops as it has",
    Obstacle.NO_WAY_THERE: "there is no way to its {first}",
    Obstacle.NO_WAY_ON: "there is no way from its {first} to its {last}",
    Obstacle.NO_WAY_BACK: "there is no way back from its {last}",
    Obstacle.FIRST_WINDOW: "no vehicle reaches the {first} before its window closes",
    Obstacle.LAST_WINDOW: "no vehicle reaches the {last} before its window closes",
    Obstacle.RETURN: "no vehicle can serve it and return before the depot closes",
    Obstacle.DISTANCE: "serving it takes a longer distance than a vehicle may go",
    Obstacle.DRIVING: "serving it takes longer than a vehicle may drive",
    Obstacle.RIDE: "its ride cannot be as short as its limit",
    Obstacle.DURATION: "serving it takes longer than a vehicle may be out",
    Obstacle.BREAKS: "no vehicle can serve it and take its breaks",
}


def reason_for(problem: Problem, request: int, obstacle: Obstacle) -> str:
    needed, types = problem.skills[request], problem.vehicle_types
    able = [vehicle for vehicle in types if needed <= vehicle.skills]
    if obstacle is Obstacle.SKILLS:
        return f"no vehicle has the skills that it needs: {', '.join(sorted(needed))}"
    if obstacle is Obstacle.CAPACITY:
        load, capacities = problem.largest_loads[request], {v.capacity for v in able}
        limit = f"of {_listed(*capacities)}" if len(capacities) == 1 else "of every vehicle"
        return f"its load of {_listed(load)} exceeds the capacity {limit}" + (
            " with its skills" * (len(able) < len(types))
        )
    first, last = ("stop", "stop") if problem.kind_of(request) else ("pickup", "delivery")
    reason = REASONS[obstacle].format(first=first, last=last)
    if len(types) > 1 or types[0].name:
        reason = reason.replace("return before the depot closes", "finish within its shift")
    return reason.replace("no vehicle", "no suitable vehicle") if len(types) > 1 else reason


def _listed(numbers: tuple[float, ...] | Floats) -> str:
    return " / ".join(f"{number:g}" for number in numbers)
