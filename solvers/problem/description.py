"""What a problem consists of, and how to look things up in it."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from solvers.problem.fleet import Profile, VehicleType
from solvers.problem.metrics import Floats, Metric
from solvers.problem.solution import Objective
from solvers.problem.windows import Windows


class RequestKind(IntEnum):
    """All but a pair have one stop. The numbers are stored."""

    PAIR = 0
    DELIVERY = 1  # its load is aboard from the vehicle's start
    PICKUP = 2  # its load stays aboard to the end
    EXCHANGE = 3  # both at once
    VISIT = 4  # neither

    @property
    def from_start(self) -> bool:
        return self in (RequestKind.DELIVERY, RequestKind.EXCHANGE)

    @property
    def to_end(self) -> bool:
        return self in (RequestKind.PICKUP, RequestKind.EXCHANGE)


@dataclass(frozen=True, eq=False, init=False)
class Description:
    """Nodes are numbered by position. Node 0 is a vehicle's start or end, and the stops follow."""

    name: str
    pairs: NDArray[np.int64]  # a sorted (pickup, delivery) row per request; a lone stop is both
    vehicle_types: tuple[VehicleType, ...]
    profiles: tuple[Profile, ...]
    objective: Objective  # by which its solutions are ranked
    coords: Floats | None  # per place: (x, y), or (latitude, longitude) when `geographic`
    geographic: bool
    clock: bool  # times are minutes after midnight, and are shown as clock times
    # For each node. Node 0 has the first vehicle's start, and a window that spans all shifts.
    place: NDArray[np.int64]
    loads: Floats  # a row of what is gained in each dimension; negative at a pair's delivery
    preloads: Floats  # a row of what was loaded at the start, and is unloaded here
    early: Floats
    late: Floats  # infinite where a window never closes
    service: Floats
    setup: Floats  # comes before the service, unless the vehicle was at this place already
    closures: Floats  # a sorted (stop, from, until) row for each spell between a stop's windows
    # For each request.
    request_kinds: NDArray[np.int64]
    priorities: NDArray[np.int64]
    max_ride: Floats  # from the end of the pickup's service to the start of the delivery's
    prices: Floats  # of leaving it; infinite if it must be served
    skills: tuple[frozenset[str], ...]
    # The user's own words and numbers, or empty.
    request_names: tuple[str, ...]
    stop_names: tuple[str, ...] = ()  # for the stops from 1
    stop_ids: tuple[int, ...] = ()
    vehicle_limit: int | None = None  # over several types, which have their own counts too
    first_stop: int = 1  # where a file numbers several depots first, those nodes are idle

    @property
    def requests(self) -> int:
        return len(self.pairs)

    @cached_property
    def size(self) -> int:
        """The number of nodes, node 0 included."""
        return self.first_stop + 2 * self.requests - int(np.count_nonzero(self.request_kinds))

    @property
    def stops(self) -> range:
        return range(self.first_stop, self.size)

    @property
    def places(self) -> int:
        rows = self.matrix if self.coords is None else self.coords
        assert rows is not None
        return len(rows)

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

    @cached_property
    def depots(self) -> list[int]:
        """The places at which some vehicle starts or ends, in order."""
        ends = {end for v in self.vehicle_types for end in (v.start, v.end)}
        return sorted(end for end in ends if end is not None)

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
        return self._profiles_by_name.get(vehicle.profile, self.profiles[0])

    @cached_property
    def _profiles_by_name(self) -> dict[str, Profile]:
        return {profile.name: profile for profile in self.profiles}

    def service_with(self, profile: Profile) -> Floats:
        """Each node's service time for the vehicles of `profile`."""
        own = profile.service
        return self.service if own is None else np.append(self.service[0], own)

    def setup_with(self, profile: Profile) -> Floats:
        return self.setup if profile.setup is None else np.append(0.0, profile.setup)

    # The stops

    @cached_property
    def shares_place(self) -> NDArray[np.bool_]:
        """For each node, whether a vehicle may be there already: for another stop, or to start."""
        starts = [vehicle.start for vehicle in self.vehicle_types if vehicle.start is not None]
        places = [*self.place[self.first_stop :], *starts]
        return np.bincount(places, minlength=self.place.max() + 1)[self.place] > 1

    @cached_property
    def several_windows(self) -> dict[int, Windows]:
        """The windows of each stop that has more than one."""
        times: dict[int, list[float]] = {}
        for stop, *spell in self.closures.tolist():
            times.setdefault(int(stop), []).extend(spell)
        return {
            stop: tuple(
                zip([self.early.item(stop), *t[1::2]], [*t[::2], self.late.item(stop)], strict=True)
            )
            for stop, t in times.items()
        }

    def windows_of(self, node: int) -> Windows:
        return self.several_windows.get(node) or ((self.early.item(node), self.late.item(node)),)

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

    def kind_of(self, request: int) -> RequestKind:
        return RequestKind(self.request_kinds.item(request))

    def stops_of(self, request: int) -> list[int]:
        return list(dict.fromkeys(self.pairs[request].tolist()))

    @cached_property
    def largest_loads(self) -> Floats:
        """For each request, the most that it has aboard."""
        return np.maximum(self.loads, self.preloads)[self.pairs[:, 0]]

    def is_optional(self, request: int) -> bool:
        return bool(self.prices[request] < math.inf)

    def shortfall(self, unserved: Iterable[int]) -> tuple[int, int]:
        """The priority and the stops that these requests lack; less is better, in that order.

        A pair counts for both of its stops, as in VROOM. An optional request does not count.
        """
        stops = {i: len(self.stops_of(i)) for i in unserved if not self.is_optional(i)}
        return sum(self.priorities.item(i) * count for i, count in stops.items()), sum(
            stops.values()
        )

    def request_name(self, request: int) -> str:
        """What to call row `request` of `pairs`: the user's name for it, or its stops."""
        if self.request_names:
            return self.request_names[request]
        return "→".join(map(str, self.stops_of(request)))

    def stop_role(self, stop: int) -> tuple[str, str]:
        """Its action, and the name of its request."""
        request = self.request_of[stop]
        action = "pickup" if self.pairs[request, 0] == stop else "delivery"
        kind = self.kind_of(request)
        return kind.name.lower() if kind else action, self.request_name(request)
