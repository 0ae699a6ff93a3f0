"""Vehicles, and how they travel."""

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from solvers.errors import InputError
from solvers.problem.metrics import Floats, Metric, distance_matrix, distances_from
from solvers.problem.windows import Windows, merged

# Under these a detour is never quicker, so a request that fails alone fails in any company.
TRIANGULAR = (Metric.EUCLIDEAN, Metric.GREAT_CIRCLE)
BY_STOP = ("service", "charges", "setup")  # a profile's arrays with an entry for each stop


def floats(values: ArrayLike) -> Floats:
    """A read-only copy; an array that is read-only already is shared."""
    if isinstance(values, np.ndarray) and values.dtype == "f8" and not values.flags.writeable:
        return values
    # Adding zero makes the copy, and turns -0.0 into 0.0 for the fingerprint.
    array = np.add(np.asarray(values, dtype=np.float64), 0.0, order="C")
    array.flags.writeable = False
    return array


def amounts(given: float | Iterable[float]) -> tuple[float, ...]:
    """A load or a capacity, which may be one number, as a number for each dimension."""
    values: Any = [given] if isinstance(given, Real) else given
    return tuple(float(value) + 0.0 for value in values)


def skill_set(given: str | Iterable[object]) -> frozenset[str]:
    return frozenset([given] if isinstance(given, str) else map(str, given))


@dataclass(frozen=True, eq=False)
class Profile:
    """Travel between places. In a matrix, infinity means that there is no way."""

    name: str
    metric: Metric  # MATRIX exactly when there are `distances`
    distances: Floats | None
    durations: Floats | None  # without them, the distances stand in
    speed: float  # divides the durations
    service: Floats | None  # for the stops from 1, in place of their own service times
    charges: Floats | None  # for the stops from 1: what calling there costs
    setup: Floats | None  # for the stops from 1, in place of their own setup times
    setup_cost: float  # for each unit of setup time
    diagonal: bool  # whether staying at a place takes what the matrices say, and not nothing

    def __init__(
        self,
        name: str = "",
        *,
        metric: Metric | str = Metric.EUCLIDEAN,
        distances: ArrayLike | None = None,
        durations: ArrayLike | None = None,
        speed: float = 1.0,
        service: ArrayLike | None = None,
        charges: ArrayLike | None = None,
        setup: ArrayLike | None = None,
        setup_cost: float = 0.0,
        diagonal: bool = False,
    ) -> None:
        arrays = {"distances": distances, "durations": durations}
        arrays |= {"service": service, "charges": charges, "setup": setup}
        vars(self).update(
            {key: None if array is None else floats(array) for key, array in arrays.items()},
            name=name,
            metric=Metric(metric) if distances is None else Metric.MATRIX,
            speed=float(speed),
            setup_cost=float(setup_cost) + 0.0,
            diagonal=bool(diagonal) and distances is not None,
        )

    @property
    def triangular(self) -> bool:
        return self.metric in TRIANGULAR and self.durations is None

    @property
    def has_gaps(self) -> bool:
        """Whether some pair of places has no way."""
        return any(m is not None and np.isinf(m).any() for m in (self.distances, self.durations))

    @property
    def network(self) -> tuple[Metric, int, int, bool]:
        """Equal for profiles whose travel differs in speed alone."""
        return self.metric, id(self.distances), id(self.durations), self.diagonal

    def legs_from(self, place: int, coords: Floats | None) -> tuple[Floats, Floats]:
        """The distances to all places, and the times at a speed of 1."""
        if self.distances is not None:
            distances = self.distances[place].copy()
        else:
            assert coords is not None
            distances = distances_from(coords[place], coords, self.metric)
        times = distances
        if self.durations is not None:
            times = np.where(np.isinf(distances), math.inf, self.durations[place])
        if not self.diagonal:
            distances[place] = times[place] = 0.0
        return distances, times

    def distances_between(self, places: np.ndarray, coords: Floats | None) -> Floats:
        """The read-only matrix over `places`, which may repeat."""
        if self.distances is not None:
            return self._over(self.distances, places)
        assert coords is not None
        matrix = distance_matrix(coords[places], self.metric)
        if len(set(places)) < len(places):  # not every metric makes it 0 by itself
            matrix[np.equal.outer(places, places)] = 0.0
        matrix.flags.writeable = False
        return matrix

    def times_between(self, places: np.ndarray, distances: Floats) -> Floats:
        """Likewise, given those distances. It is infinite wherever either matrix has no way."""
        times = distances
        if self.durations is not None:
            times = np.where(np.isinf(distances), math.inf, self._over(self.durations, places))
        times = times if self.speed == 1 else times / self.speed
        times.flags.writeable = False
        return times

    def _over(self, matrix: Floats, places: np.ndarray) -> Floats:
        if np.array_equal(places, np.arange(len(matrix))) and not matrix.diagonal().any():
            return matrix
        part = matrix[np.ix_(places, places)]
        part[np.diag_indices_from(part) if self.diagonal else np.equal.outer(places, places)] = 0.0
        part.flags.writeable = False
        return part


class Unloading(StrEnum):
    """The order in which loads can leave a vehicle."""

    ANY = "any"
    LIFO = "lifo"
    FIFO = "fifo"

    @property
    def description(self) -> str:
        return {"lifo": "last in, first out", "fifo": "first in, first out"}.get(self, "any order")


@dataclass(frozen=True)
class Break:
    """A rest, at a stop or on the road. It starts within one of its windows."""

    length: float
    windows: Windows
    max_load: tuple[float, ...]  # with more aboard it cannot be taken; empty for no limit
    name: str
    id: int | None  # the user's own number for it

    def __init__(
        self,
        length: float,
        windows: Iterable[Iterable[float]] = (),
        *,
        max_load: float | Iterable[float] = (),
        name: str = "",
        id: int | None = None,
    ) -> None:
        vars(self).update(
            length=float(length) + 0.0,
            windows=merged(windows) or ((0.0, math.inf),),
            max_load=amounts(max_load),
            name=name,
            id=_whole(id),
        )


@dataclass(frozen=True)
class VehicleType:
    """`count` vehicles that are alike. None means no limit, and for a start or an end, open."""

    name: str
    count: int | None
    start: int | None  # a place
    end: int | None
    capacity: tuple[float, ...]  # for each dimension of the loads; empty for no limit
    skills: frozenset[str]
    early: float  # the shift
    late: float
    max_duration: float  # from leaving the start to reaching the end
    fixed_cost: float
    distance_cost: float  # for each unit of distance
    time_cost: float  # for each unit of travel time
    profile: str  # the name of one; by default the first
    id: int | None  # the user's own number for it
    breaks: tuple[Break, ...]  # a vehicle that is used takes them all, in this order
    max_stops: float
    max_distance: float
    max_driving: float  # of travel time, without service, waiting and breaks
    unloading: Unloading

    def __init__(
        self,
        name: str = "",
        *,
        count: int | None = 1,
        start: int | None = 0,
        end: int | None = 0,
        capacity: float | Iterable[float] = (),
        skills: str | Iterable[object] = (),
        early: float = 0.0,
        late: float = math.inf,
        max_duration: float = math.inf,
        fixed_cost: float = 0.0,
        distance_cost: float = 1.0,
        time_cost: float = 0.0,
        profile: str = "",
        id: int | None = None,
        breaks: Iterable[Break] = (),
        max_stops: float = math.inf,
        max_distance: float = math.inf,
        max_driving: float = math.inf,
        unloading: Unloading | str = Unloading.ANY,
    ) -> None:
        if unloading not in list(Unloading):
            raise InputError(f"must be one of {', '.join(Unloading)}", field="unloading")
        numbers = {
            "early": early,
            "late": late,
            "max_duration": max_duration,
            "max_stops": max_stops,
            "max_distance": max_distance,
            "max_driving": max_driving,
            "fixed_cost": fixed_cost,
            "distance_cost": distance_cost,
            "time_cost": time_cost,
        }
        vars(self).update(
            {key: float(number) + 0.0 for key, number in numbers.items()},
            name=name,
            count=_whole(count),
            start=_whole(start),
            end=_whole(end),
            capacity=amounts(capacity),
            skills=skill_set(skills),
            profile=profile,
            id=_whole(id),
            breaks=tuple(breaks),
            unloading=Unloading(unloading),
        )

    @property
    def terms(self) -> "VehicleType":
        """All that a route depends on: vehicles with equal terms can take each other's place."""
        breaks = tuple(replace(each, name="", id=None) for each in self.breaks)
        return replace(self, name="", count=1, id=None, breaks=breaks)

    @property
    def costs_distance(self) -> bool:
        """Whether its cost is just its distance."""
        return (self.fixed_cost, self.distance_cost, self.time_cost) == (0, 1, 0)


def _whole(number: int | None) -> int | None:
    return None if number is None else operator.index(number)
