"""A pickup-and-delivery problem: a description that is checked, and never changes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from solvers.errors import InputError
from solvers.problem.additions import with_idle_arrays
from solvers.problem.description import Description
from solvers.problem.features import Feature, features_of
from solvers.problem.fingerprint import fingerprint_of
from solvers.problem.fleet import BY_STOP, Profile, VehicleType, floats
from solvers.problem.metrics import Floats, Metric
from solvers.problem.plain_changes import with_plain_changes
from solvers.problem.solution import Objective
from solvers.problem.validation import validate


class Kind(StrEnum):
    PDPTW = "pdptw"
    TSPPD = "tsppd"
    VRPTW = "vrptw"  # no request is a pair


@dataclass(frozen=True, eq=False, init=False)
class Problem(Description):
    """Build one with `model.build_problem`, or a plain one from arrays with `Problem.create`."""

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
        vars(self).update(with_idle_arrays(with_plain_changes(fields)))
        validate(self)
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    @cached_property
    def features(self) -> frozenset[Feature]:
        """What it has beyond a plain problem."""
        return features_of(self)

    @cached_property
    def kind(self) -> Kind:
        """TSPPD is one plain vehicle that neither a window nor its capacity can hold back."""
        if self.request_kinds.all():
            return Kind.VRPTW
        no_windows = bool(np.isinf(self.late).all())
        all_fit = self.demand[self.pairs[:, 0]].sum() <= self.capacity
        tour = self.fleet == 1 and no_windows and all_fit
        return Kind.TSPPD if tour and self.features <= {Feature.NO_WAY} else Kind.PDPTW

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint_of(self)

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
        nodes = np.unique(np.append(self.pairs[rows], 0))
        stops = nodes[1:] - 1

        def some(values: Any, chosen: Any) -> Any:
            if isinstance(values, tuple):
                return tuple(values[i] for i in chosen) if values else ()
            return None if values is None else values[chosen]

        fields = {
            **dict.fromkeys(("place", "loads", "preloads"), nodes),
            **dict.fromkeys(("early", "late", "service", "setup"), nodes),
            **dict.fromkeys(("request_kinds", "priorities", "max_ride", "prices"), rows),
            **dict.fromkeys(("skills", "request_names"), rows),
            **dict.fromkeys(("stop_names", "stop_ids"), stops),
        }
        closures = self.closures[np.isin(self.closures[:, 0], nodes)]
        closures[:, 0] = np.searchsorted(nodes, closures[:, 0])
        part = replace(
            self,
            pairs=np.searchsorted(nodes, self.pairs[rows]),
            closures=closures,
            first_stop=1,
            profiles=tuple(
                replace(p, **{name: some(getattr(p, name), stops) for name in BY_STOP})
                for p in self.profiles
            ),
            **{name: some(getattr(self, name), chosen) for name, chosen in fields.items()},
        )
        return part, nodes.tolist()

    def with_setup_as_service(self) -> "Problem":
        """The same problem without setup times, if no vehicle can ever be spared one."""
        used = (self.setup_with(profile).any() for profile in self.profiles)
        if Feature.SETUP in self.features or not any(used):
            return self
        profiles = tuple(map(self._with_setup_as_service, self.profiles))
        return replace(
            self, service=self.service + self.setup, setup=0 * self.setup, profiles=profiles
        )

    def _with_setup_as_service(self, profile: Profile) -> Profile:
        service, setup = self.service_with(profile)[1:], self.setup_with(profile)[1:]
        changes: dict[str, Any] = {"setup": None, "setup_cost": 0.0}
        if profile.service is not None or profile.setup is not None:
            changes["service"] = service + setup
        if profile.setup_cost:
            charges = 0.0 if profile.charges is None else profile.charges
            changes["charges"] = charges + profile.setup_cost * setup
        return replace(profile, **changes)
