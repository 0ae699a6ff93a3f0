"""The immutable description of a pickup-and-delivery problem."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.errors import InputError
from solvers.problem.features import Feature, features_of
from solvers.problem.fingerprint import fingerprint_of
from solvers.problem.fleet import Profile, VehicleType, floats
from solvers.problem.metrics import Floats, Metric
from solvers.problem.plain_changes import with_plain_changes
from solvers.problem.solution import Objective
from solvers.problem.validation import validate


class Kind(StrEnum):
    PDPTW = "pdptw"
    TSPPD = "tsppd"


@dataclass(frozen=True, eq=False, init=False)
class Problem:
    """Nodes are numbered by position. Node 0 is a vehicle's start or end; every other is a stop.

    Build one with `model.build_problem`, or a plain one from arrays with `Problem.create`.
    """

    name: str
    pairs: NDArray[np.int64]  # a (pickup, delivery) row per request, sorted by pickup
    vehicle_types: tuple[VehicleType, ...]
    profiles: tuple[Profile, ...]
    objective: Objective  # by which its solutions are ranked
    coords: Floats | None  # per place: (x, y), or (latitude, longitude) when `geographic`
    geographic: bool
    clock: bool  # times are minutes after midnight, and are shown as clock times
    # For each node. Node 0 has the first vehicle's start, and a window that spans all shifts.
    place: NDArray[np.int64]
    loads: Floats  # a row of what is gained in each dimension; negative at a delivery
    early: Floats
    late: Floats  # infinite where a window never closes
    service: Floats
    # For each request.
    max_ride: Floats  # from the end of the pickup's service to the start of the delivery's
    prices: Floats  # of leaving it; infinite if it must be served
    skills: tuple[frozenset[str], ...]
    # The user's own words and numbers, or empty.
    request_names: tuple[str, ...]
    stop_names: tuple[str, ...] = ()  # for the stops from 1
    stop_ids: tuple[int, ...] = ()
    vehicle_limit: int | None = None  # over several types, which have their own counts too

    @classmethod
    def create(
        cls,
        pairs: ArrayLike,
        *,
        name: str = "",
        coords: ArrayLike | None = None,
        matrix: ArrayLike | None = None,
        metric: Metric | str = Metric.EUCLIDEAN,
        demand: ArrayLike | None = None,
        early: ArrayLike | None = None,
        late: ArrayLike | None = None,
        service: ArrayLike | None = None,
        capacity: float = math.inf,
        fleet: int | None = None,
        speed: float = 1.0,
        geographic: bool = False,
        clock: bool = False,
        request_names: Sequence[str] = (),
    ) -> "Problem":
        """One depot and one type of vehicle, with a place for each node.

        A matrix, when given, sets the distances whatever `metric` says.
        """
        rows = np.array(pairs, dtype=np.int64).reshape(-1, 2)
        if request_names and len(request_names) != len(rows):
            raise InputError("there must be one name for each request", field="request_names")
        order, size = np.argsort(rows[:, 0]), 2 * len(rows) + 1
        profile = Profile(metric=metric, distances=matrix, speed=speed)

        def column(values: ArrayLike | None, default: float) -> Floats:
            return floats(np.full(size, default) if values is None else values)

        opens, closes = column(early, 0.0), column(late, math.inf)
        shift: dict[str, Any] = {"early": opens.flat[0], "late": closes.flat[0]}
        return cls(
            name=name,
            pairs=rows[order],
            vehicle_types=(VehicleType(count=fleet, capacity=capacity, **shift),),
            profiles=(profile,),
            objective=Objective.VEHICLES,
            coords=None if coords is None else floats(coords),
            geographic=geographic or profile.metric in (Metric.GREAT_CIRCLE, Metric.GEO),
            clock=clock,
            place=np.arange(size),
            loads=column(demand, 0.0)[..., None],
            early=opens,
            late=closes,
            service=column(service, 0.0),
            max_ride=np.full(len(rows), math.inf),
            prices=np.full(len(rows), math.inf),
            skills=(frozenset(),) * len(rows),
            request_names=tuple(request_names[i] for i in order) if request_names else (),
        )

    def __init__(self, **fields: Any) -> None:
        """`dataclasses.replace` may also change a plain problem by the arguments of `create`."""
        vars(self).update(with_plain_changes(fields))
        validate(self)
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    @property
    def requests(self) -> int:
        return len(self.pairs)

    @property
    def size(self) -> int:
        """The number of nodes, node 0 included."""
        return 2 * len(self.pairs) + 1

    @property
    def places(self) -> int:
        rows = self.matrix if self.coords is None else self.coords
        assert rows is not None
        return len(rows)

    @cached_property
    def features(self) -> frozenset[Feature]:
        """What it has beyond a plain problem."""
        return features_of(self)

    @cached_property
    def kind(self) -> Kind:
        """TSPPD is one plain vehicle that neither a window nor its capacity can hold back."""
        no_windows = bool(np.isinf(self.late).all())
        all_fit = self.demand[self.pairs[:, 0]].sum() <= self.capacity
        tour = self.fleet == 1 and no_windows and all_fit
        return Kind.TSPPD if tour and self.features <= {Feature.NO_WAY} else Kind.PDPTW

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint_of(self)

    # The fleet

    @property
    def fleet(self) -> int | None:
        """The most vehicles that may be used; None for no limit."""
        counts = [vehicle.count for vehicle in self.vehicle_types]
        total = None if None in counts else sum(filter(None, counts))
        return min(filter(None, (total, self.vehicle_limit)), default=None)

    @cached_property
    def first_vehicles(self) -> list[int]:
        """The number of each type's first vehicle. Vehicles count from 1, through all types."""
        return list(accumulate((v.count or 0 for v in self.vehicle_types[:-1]), initial=1))

    def type_index(self, vehicle: int) -> int:
        return max(0, bisect_right(self.first_vehicles, vehicle) - 1)

    def type_of(self, vehicle: int) -> VehicleType:
        return self.vehicle_types[self.type_index(vehicle)]

    def vehicle_name(self, vehicle: int) -> str:
        """The user's name for it, with its number within the type if there are several."""
        index = self.type_index(vehicle)
        name, count = self.vehicle_types[index].name, self.vehicle_types[index].count
        if not name:
            return f"Vehicle {vehicle}"
        return name if count == 1 else f"{name} {vehicle - self.first_vehicles[index] + 1}"

    def profile_of(self, vehicle: VehicleType) -> Profile:
        return next((p for p in self.profiles if p.name == vehicle.profile), self.profiles[0])

    def service_with(self, profile: Profile) -> Floats:
        """Each node's service time for the vehicles of `profile`."""
        own = profile.service
        return self.service if own is None else np.append(self.service[0], own)

    # A plain problem's one vehicle type and one dimension. Of any other, these are the first.

    @property
    def demand(self) -> Floats:
        return self.loads[:, 0]

    @property
    def capacity(self) -> float:
        return self.vehicle_types[0].capacity[0]

    @property
    def profile(self) -> Profile:
        return self.profile_of(self.vehicle_types[0])

    @property
    def metric(self) -> Metric:
        return self.profile.metric

    @property
    def matrix(self) -> Floats | None:
        return self.profile.distances

    @property
    def speed(self) -> float:
        return self.profile.speed

    @cached_property
    def distances(self) -> Floats:
        """The full read-only matrix over the nodes, with a zero diagonal."""
        return self.profile.distances_between(self.place, self.coords)

    @cached_property
    def travel_times(self) -> Floats:
        """In a plain problem they are proportional to `distances`, so either may be minimised."""
        return self.profile.times_between(self.place, self.distances)

    # The requests

    @cached_property
    def request_of(self) -> list[int]:
        """Each stop's row of `pairs`."""
        rows = np.zeros(self.size, dtype=int)
        rows[self.pairs] = np.arange(self.requests)[:, None]
        return rows.tolist()

    def is_optional(self, request: int) -> bool:
        return bool(self.prices[request] < math.inf)

    def request_name(self, request: int) -> str:
        """What to call row `request` of `pairs`: the user's name for it, or its two stops."""
        if self.request_names:
            return self.request_names[request]
        return "{}→{}".format(*self.pairs[request])

    def stop_role(self, stop: int) -> tuple[str, str]:
        """Its action, and the name of its request."""
        request = self.request_of[stop]
        return "pickup" if self.pairs[request, 0] == stop else "delivery", self.request_name(
            request
        )

    # Variants

    def with_limits(self, vehicles: int | None = None, capacity: float | None = None) -> "Problem":
        """The same requests with another fleet size or capacity; None keeps the present one.

        With several vehicle types, `vehicles` limits how many are used in all.
        """
        types, limit = self.vehicle_types, self.vehicle_limit
        if capacity is not None:
            if self.loads.shape[1] > 1 or len({vehicle.capacity for vehicle in types}) > 1:
                message = "one number cannot replace this problem's several capacities"
                raise InputError(message, field="capacity")
            types = tuple(replace(vehicle, capacity=(capacity,)) for vehicle in types)
        if vehicles is not None and len(types) == 1:
            types = (replace(types[0], count=vehicles),)
        elif vehicles is not None:
            limit = vehicles
        return replace(self, vehicle_types=types, vehicle_limit=limit)

    def restricted_to(self, requests: Sequence[int]) -> tuple["Problem", list[int]]:
        """The problem of some rows of `pairs`, and each of its nodes' number in this one."""
        rows = sorted(requests)
        nodes = np.sort(np.append(self.pairs[rows], 0))
        stops = nodes[1:] - 1

        def some(values: Any, chosen: Any) -> Any:
            if isinstance(values, tuple):
                return tuple(values[i] for i in chosen) if values else ()
            return None if values is None else values[chosen]

        fields = {
            **dict.fromkeys(("place", "loads", "early", "late", "service"), nodes),
            **dict.fromkeys(("max_ride", "prices", "skills", "request_names"), rows),
            **dict.fromkeys(("stop_names", "stop_ids"), stops),
        }
        part = replace(
            self,
            pairs=np.searchsorted(nodes, self.pairs[rows]),
            profiles=tuple(
                replace(p, service=some(p.service, stops), charges=some(p.charges, stops))
                for p in self.profiles
            ),
            **{name: some(getattr(self, name), chosen) for name, chosen in fields.items()},
        )
        return part, nodes.tolist()
