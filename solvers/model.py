"""Building a problem in code. The readers of the richer formats do it the same way."""

import itertools
import math
import operator
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from solvers.errors import InputError
from solvers.problem import Problem
from solvers.problem.description import RequestKind
from solvers.problem.features import Feature
from solvers.problem.fleet import Break, Profile, VehicleType, amounts, floats, skill_set
from solvers.problem.metrics import Floats, Metric
from solvers.problem.solution import Objective
from solvers.problem.validation import check_dimensions
from solvers.problem.windows import Windows, merged

__all__ = ["Break", "Profile", "Request", "Stop", "VehicleType", "build_problem"]


@dataclass(frozen=True)
class Stop:
    place: int  # a row of the coordinates and of the matrices
    _: KW_ONLY
    early: float = 0.0  # service starts within this window
    late: float = math.inf
    service: float = 0.0
    name: str = ""
    id: int | None = None  # the user's own number for it
    windows: Iterable[Iterable[float]] = ()  # several (early, late), in place of those two
    setup: float = 0.0  # comes before the service, unless the vehicle was at this place already


@dataclass(frozen=True)
class Request:
    """Without a pickup its load is aboard from the start, and without a delivery to the end."""

    pickup: Stop | None = None
    delivery: Stop | None = None
    _: KW_ONLY
    visit: Stop | None = None  # in place of both
    load: float | Iterable[float] = ()
    returns: float | Iterable[float] | None = None  # collected at a delivery from the start
    skills: str | Iterable[object] = ()
    max_ride: float = math.inf
    price: float = math.inf  # of leaving it; with a price it is optional
    priority: int = 0
    name: str = ""

    @property
    def stops(self) -> list[Stop]:
        return [stop for stop in (self.pickup, self.delivery, self.visit) if stop]


def usual_pairs(stop_counts: Sequence[int]) -> list[list[int]]:
    """Request i, from 1, starts with stop i. The deliveries of the pairs follow in their order."""
    later = itertools.count(len(stop_counts) + 1)
    return [[row, row if n == 1 else next(later)] for row, n in enumerate(stop_counts, 1)]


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
    """A checked problem. Its stops have the numbers of `usual_pairs`, unless `pairs` has others.

    The objective is by default cost if there are costs or prices, and otherwise vehicles.
    """
    if not requests or not vehicle_types:
        raise InputError("a problem needs a request and a vehicle type")
    if objective is not None and objective not in list(Objective):
        raise InputError(f"must be one of {', '.join(Objective)}", field="objective")
    kinds = np.array([_kind(*row) for row in enumerate(requests)], np.int64)
    numbers = np.array(usual_pairs([len(r.stops) for r in requests]) if pairs is None else pairs)
    order = np.argsort(numbers[:, 0])
    loads, returns, types = _loads_and_capacities(requests, vehicle_types)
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
        request_kinds=kinds[order],
        priorities=np.array([operator.index(request.priority) for request in ordered], np.int64),
        max_ride=floats([request.max_ride for request in ordered]),
        prices=floats([request.price for request in ordered]),
        skills=tuple(skill_set(request.skills) for request in ordered),
        request_names=tuple(names) if any(request.name for request in requests) else (),
        **_nodes(requests, numbers, types),
        **_node_loads(kinds, numbers, loads, returns),
    )
    if objective is None and not problem.features & {Feature.COSTS, Feature.OPTIONAL}:
        return replace(problem, objective=Objective.VEHICLES)
    return problem


def _kind(index: int, request: Request) -> RequestKind:
    field = f"requests[{index}]"
    if bool(request.visit) == bool(request.pickup or request.delivery):
        raise InputError("needs a pickup, a delivery or both; or else a visit", field=field)
    if request.returns is not None and (request.pickup or request.visit):
        raise InputError("go only with a delivery that has no pickup", field=f"{field}.returns")
    if request.visit:
        if any(amounts(request.load)):
            raise InputError("a visit has none", field=f"{field}.load")
        return RequestKind.VISIT
    if request.pickup:
        return RequestKind.PAIR if request.delivery else RequestKind.PICKUP
    return RequestKind.DELIVERY if request.returns is None else RequestKind.EXCHANGE


def _loads_and_capacities(
    requests: Sequence[Request], types: Sequence[VehicleType]
) -> tuple[Floats, Floats, list[VehicleType]]:
    """The loads, the returns and the types, with the same dimensions. No capacity is no limit."""
    loads = [amounts(request.load) for request in requests]
    returns = [() if request.returns is None else amounts(request.returns) for request in requests]
    dimensions = max(1, *map(len, loads + returns), *(len(vehicle.capacity) for vehicle in types))
    check_dimensions(dimensions)
    unlimited = (math.inf,) * dimensions
    return (
        _filled(loads, dimensions, "load"),
        _filled(returns, dimensions, "returns"),
        [replace(vehicle, capacity=vehicle.capacity or unlimited) for vehicle in types],
    )


def _filled(loads: list[tuple[float, ...]], dimensions: int, key: str) -> Floats:
    for index, load in enumerate(loads):
        field = f"requests[{index}].{key}"
        if len(load) not in (0, dimensions):
            raise InputError(f"must have {dimensions} numbers, as others have", field=field)
        if any(amount < 0 for amount in load):
            raise InputError("cannot be negative", field=field)
    return np.array([load or (0.0,) * dimensions for load in loads])


def _node_loads(
    kinds: np.ndarray, pairs: np.ndarray, loads: Floats, returns: Floats
) -> dict[str, Floats]:
    gained, preloads = np.zeros((2, pairs.max() + 1, loads.shape[1]))
    from_start = np.array([[RequestKind(kind).from_start] for kind in kinds.tolist()])
    gained[pairs[:, 1]] = -loads
    gained[pairs[:, 0]] = np.where(from_start, returns, loads)
    preloads[pairs[:, 0]] = np.where(from_start, loads, 0.0)
    return {"loads": floats(gained), "preloads": floats(preloads)}


def _without_idle_limit(vehicle: VehicleType, first: Profile) -> VehicleType:
    """One spelling for what means the same, so that equal vehicles compare equal."""
    binds = not vehicle.max_duration >= vehicle.late - vehicle.early >= 0
    return replace(
        vehicle,
        max_duration=vehicle.max_duration if binds else math.inf,
        profile=vehicle.profile or first.name,
    )


def _nodes(
    requests: Sequence[Request], pairs: np.ndarray, types: list[VehicleType]
) -> dict[str, Any]:
    shifts: dict[str, Any] = {
        "early": min(v.early for v in types),
        "late": max(v.late for v in types),
    }
    shifts["late"] = max(shifts.values())  # a shift that ends too soon is its type's fault
    depot = Stop(types[0].start or 0, **shifts)
    stops: dict[int, Stop] = {}
    for request, pair in zip(requests, pairs.tolist(), strict=True):
        stops |= dict(zip(pair, request.stops, strict=False))
    nodes = [stops.get(node, depot) for node in range(pairs.max() + 1)]
    if len({stop.id is None for stop in stops.values()}) > 1:
        raise InputError("give every stop an id, or none", field="requests")
    windows = list(map(_windows, nodes))
    closures = [
        (node, before[1], after[0])
        for node, own in enumerate(windows)
        for before, after in itertools.pairwise(own)
    ]
    has_ids = any(node.id is not None for node in nodes)
    return {
        "first_stop": min(stops),
        "place": np.array([operator.index(node.place) for node in nodes]),
        "early": floats([own[0][0] for own in windows]),
        "late": floats([own[-1][1] for own in windows]),
        "closures": floats(closures),
        **{key: floats([getattr(node, key) for node in nodes]) for key in ("service", "setup")},
        "stop_names": tuple(node.name for node in nodes[1:]) * any(node.name for node in nodes),
        "stop_ids": tuple(node.id or 0 for node in nodes[1:]) * has_ids,
    }


def _windows(stop: Stop) -> Windows:
    several = merged(stop.windows)
    if several and (stop.early, stop.late) != (0, math.inf):
        raise InputError("give a stop these, or `early` and `late`", field="windows")
    return several or ((stop.early, stop.late),)
