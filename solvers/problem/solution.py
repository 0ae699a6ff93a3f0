"""What a search produces."""

from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from solvers.errors import SolverError

Routes = list[list[int]]

# A bound within this share of a distance has met it: LP solvers are no more exact.
BOUND_TOLERANCE = 1e-6


class Objective(StrEnum):
    VEHICLES = "vehicles"  # fewest vehicles, then least distance
    DISTANCE = "distance"
    COST = "cost"  # of the vehicles, their travel and charges, and the requests that are left


class Status(StrEnum):
    OPTIMAL = "optimal"  # the lower bound met the solution
    FEASIBLE = "feasible"  # every request is served, but for optional ones
    INFEASIBLE = "infeasible"  # proven: no solution serves every request
    BOUND = "bound"  # a lower bound, and no routes
    UNKNOWN = "unknown"  # neither a complete solution nor a proof that there is none


@dataclass(frozen=True)
class Outcome:
    """An algorithm's own answer, not yet checked. Routes may leave whole requests out."""

    routes: Routes | None = None
    lower_bound: float | None = None  # on the distance of an optimal solution
    optimal: bool = False
    infeasible: bool = False
    iterations: int = 0
    details: dict[str, Any] = field(default_factory=dict)  # JSON values: cuts, nodes and the like
    route_vehicles: list[int] | None = None  # not needed where the vehicles are alike
    fleet_bound: int | None = None  # no solution that serves every request has fewer vehicles


@dataclass(frozen=True)
class Unserved:
    request: str
    pickup: int
    delivery: int  # the same as `pickup` if it has one stop
    reason: str
    price: float | None = None  # of leaving it, if it is optional


@dataclass(frozen=True)
class Progress:
    """The best checked routes and the best bound so far."""

    seconds: float
    routes: Routes
    vehicles: int | None
    distance: float | None
    unserved: int  # of the requests that are not optional
    lower_bound: float | None
    cost: float | None = None
    route_vehicles: list[int] = field(default_factory=list)
    fleet_bound: int | None = None


@dataclass(frozen=True)
class Result:
    """A checked answer, with all that is needed to repeat it."""

    status: Status
    vehicles: int | None
    distance: float | None
    duration: float | None
    waiting: float | None
    lower_bound: float | None
    gap: float | None  # between the distance and the lower bound, in percent of the distance
    routes: Routes
    unserved: list[Unserved]
    seconds: float
    iterations: int
    algorithm: str
    parameters: dict[str, Any]
    objective: Objective
    seed: int
    version: str
    details: dict[str, Any]
    cost: float | None = None
    route_vehicles: list[int] = field(default_factory=list)  # by position in the file, from 1
    fleet_bound: int | None = None  # no solution that serves every request has fewer vehicles

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


def bound_gap(distance: float, bound: float) -> float:
    """How far `bound` lies below `distance`, in percent of the distance."""
    return max(0.0, 100 * (distance - bound) / distance) if distance else 0.0


def contradicts(distance: float, bound: float) -> bool:
    """Whether a solution of this distance shows the bound to be false."""
    return bound > distance + BOUND_TOLERANCE * max(1.0, distance)


def checked_bound(bound: float, distance: float) -> float:
    """A bound on a solution that is known to have this distance, less any excess of rounding."""
    if contradicts(distance, bound):
        raise SolverError(
            f"the bound {bound:.10g} is false: a verified solution has {distance:.10g}"
        )
    return min(float(bound), distance)
