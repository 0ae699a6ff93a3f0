"""Building a problem in code. The readers of the richer formats do it the same way."""

import math
import operator
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from solvers.errors import InputError
from solvers.problem import Problem
from solvers.problem.features import Feature
from solvers.problem.fleet import Profile, VehicleType, amounts, floats, skill_set
from solvers.problem.metrics import Metric
from solvers.problem.solution import Objective
from solvers.problem.validation import check_dimensions

__all__ = ["Profile", "Request", "Stop", "VehicleType", "build_problem"]


@dataclass(frozen=True)
class Stop:
    place: int  # a row of the coordinates and of the matrices
    _: KW_ONLY
    early: float = 0.0  # service starts within this window
    late: float = math.inf
    service: float = 0.0
    name: str = ""
    id: int | None = None  # the user's own number for it


@dataclass(frozen=True)
class Request:
    pickup: Stop
    delivery: Stop
    _: KW_ONLY
    load: float | Iterable[float] = ()
    skills: str | Iterable[object] = ()
    max_ride: float = math.inf
    price: float = math.inf  # of leaving it; with a price it is optional
    name: str = ""


def build_problem(
    requests: Sequence[Request],
    vehicle_types: Sequence[VehicleType],
    *,
    coords: ArrayLike | None = None,
    profiles: Sequence[Profile] = (),
    objective: Objective | str | None = None,
    name: str = "",
    geographic: bool = False,
    clock: bool = False,
    pairs: ArrayLike | None = None,
) -> Problem:
    """A checked problem. Request i, from 1, has the stops i and n + i, unless `pairs` has others.

    The objective is by default cost if there are costs or prices, and otherwise vehicles.
    """
    if not requests or not vehicle_types:
        raise InputError("a problem needs a request and a vehicle type")
    if objective is not None and objective not in list(Objective):
        raise InputError(f"must be one of {', '.join(Objective)}", field="objective")
    count = len(requests)
    numbers = np.arange(1, 2 * count + 1).reshape(2, -1).T if pairs is None else np.array(pairs)
    order = np.argsort(numbers[:, 0])
    loads, types = _loads_and_capacities(requests, vehicle_types)
    profiles = profiles or [Profile(metric=Metric.GREAT_CIRCLE if geographic else Metric.EUCLIDEAN)]
    ordered = [requests[row] for row in order]
    names = [requests[row].name or str(row + 1) for row in order]
    problem = Problem(
        name=name,
        pairs=numbers[order].astype(np.int64),
        vehicle_types=tuple(_without_idle_limit(vehicle, profiles[0]) for vehicle in types),
        profiles=tuple(profiles),
        objective=Objective(objective or Objective.COST),
        coords=None if coords is None else floats(coords),
        geographic=geographic
        or any(p.metric in (Metric.GREAT_CIRCLE, Metric.GEO) for p in profiles),
        clock=clock,
        max_ride=floats([request.max_ride for request in ordered]),
        prices=floats([request.price for request in ordered]),
        skills=tuple(skill_set(request.skills) for request in ordered),
        request_names=tuple(names) if any(request.name for request in requests) else (),
        **_nodes(requests, numbers.tolist(), loads, types),
    )
    if objective is None and not problem.features & {Feature.COSTS, Feature.OPTIONAL}:
        return replace(problem, objective=Objective.VEHICLES)
    return problem


def _loads_and_capacities(
    requests: Sequence[Request], types: Sequence[VehicleType]
) -> tuple[list[tuple[float, ...]], list[VehicleType]]:
    """With the same dimensions throughout. No load is zero, and no capacity is no limit."""
    loads = [amounts(request.load) for request in requests]
    dimensions = max(1, *map(len, loads), *(len(vehicle.capacity) for vehicle in types))
    check_dimensions(dimensions)
    for index, load in enumerate(loads):
        field = f"requests[{index}].load"
        if len(load) not in (0, dimensions):
            raise InputError(f"must have {dimensions} numbers, as others have", field=field)
        if any(amount < 0 for amount in load):
            raise InputError("cannot be negative", field=field)
    unlimited = (math.inf,) * dimensions
    return (
        [load or (0.0,) * dimensions for load in loads],
        [replace(vehicle, capacity=vehicle.capacity or unlimited) for vehicle in types],
    )


def _without_idle_limit(vehicle: VehicleType, first: Profile) -> VehicleType:
    """One spelling for what means the same, so that equal vehicles compare equal."""
    binds = not vehicle.max_duration >= vehicle.late - vehicle.early >= 0
    return replace(
        vehicle,
        max_duration=vehicle.max_duration if binds else math.inf,
        profile=vehicle.profile or first.name,
    )


def _nodes(
    requests: Sequence[Request],
    pairs: list[list[int]],
    loads: list[tuple[float, ...]],
    types: list[VehicleType],
) -> dict[str, Any]:
    shifts: dict[str, Any] = {
        "early": min(v.early for v in types),
        "late": max(v.late for v in types),
    }
    shifts["late"] = max(shifts.values())  # a shift that ends too soon is its type's fault
    stops = {0: Stop(types[0].start or 0, **shifts)}
    gained = np.zeros((2 * len(pairs) + 1, len(loads[0])))
    for request, (pickup, delivery), load in zip(requests, pairs, loads, strict=True):
        stops |= {pickup: request.pickup, delivery: request.delivery}
        gained[pickup], gained[delivery] = load, np.negative(load)
    nodes = [stops[node] for node in range(len(gained))]
    ids = [node.id for node in nodes[1:] if node.id is not None]
    if 0 < len(ids) < len(nodes) - 1:
        raise InputError("give every stop an id, or none", field="requests")
    return {
        "place": np.array([operator.index(node.place) for node in nodes]),
        "loads": floats(gained),
        **{
            key: floats([getattr(node, key) for node in nodes])
            for key in ("early", "late", "service")
        },
        "stop_names": tuple(node.name for node in nodes[1:]) * any(node.name for node in nodes),
        "stop_ids": tuple(ids),
    }
