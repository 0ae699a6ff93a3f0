"""What may keep a vehicle from a request, and how to say it."""

from enum import IntEnum

from solvers.problem import Problem
from solvers.problem.metrics import Floats


class Obstacle(IntEnum):
    """What keeps a vehicle from a request. The later it comes, the nearer the vehicle got."""

    SKILLS = 1
    CAPACITY = 2
    NO_WAY_THERE = 3
    NO_WAY_ON = 4
    NO_WAY_BACK = 5
    PICKUP = 6
    DELIVERY = 7
    RETURN = 8
    RIDE = 9
    DURATION = 10


REASONS = {
    Obstacle.NO_WAY_THERE: "there is no way to its pickup",
    Obstacle.NO_WAY_ON: "there is no way from its pickup to its delivery",
    Obstacle.NO_WAY_BACK: "there is no way back from its delivery",
    Obstacle.PICKUP: "no vehicle reaches the pickup before its window closes",
    Obstacle.DELIVERY: "no vehicle reaches the delivery before its window closes",
    Obstacle.RETURN: "no vehicle can serve it and return before the depot closes",
    Obstacle.RIDE: "its ride cannot be as short as its limit",
    Obstacle.DURATION: "serving it takes longer than a vehicle may be out",
}


def reason_for(problem: Problem, request: int, obstacle: Obstacle) -> str:
    needed, types = problem.skills[request], problem.vehicle_types
    able = [vehicle for vehicle in types if needed <= vehicle.skills]
    if obstacle is Obstacle.SKILLS:
        return f"no vehicle has the skills that it needs: {', '.join(sorted(needed))}"
    if obstacle is Obstacle.CAPACITY:
        load, capacities = problem.loads[problem.pairs[request, 0]], {v.capacity for v in able}
        limit = f"of {_listed(*capacities)}" if len(capacities) == 1 else "of every vehicle"
        return f"its load of {_listed(load)} exceeds the capacity {limit}" + (
            " with its skills" * (len(able) < len(types))
        )
    reason = REASONS[obstacle]
    if len(types) > 1 or types[0].name:
        reason = reason.replace("return before the depot closes", "finish within its shift")
    return reason.replace("no vehicle", "no suitable vehicle") if len(types) > 1 else reason


def _listed(numbers: tuple[float, ...] | Floats) -> str:
    return " / ".join(f"{number:g}" for number in numbers)
