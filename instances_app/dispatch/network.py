"""The places of what is left of a day: some of the table's, and those where vehicles stand."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from django.conf import settings

from instances_app.models import Instance, OrderBook
from instances_app.plans.calls import END, START, Spot
from instances_app.plans.orders import Orders
from solvers.errors import InputError
from solvers.orders.mapping import Point
from solvers.problem.fleet import Profile, floats
from solvers.roads.network import road_matrices, table_of
from solvers.roads.osrm import RoadTable, fetch_table


def known_roads(instance: Instance) -> RoadTable | None:
    """The road times that it has kept."""
    book = (
        OrderBook.objects.filter(instance=instance).only("stored_details", "road_offsets").first()
    )
    if book is None or not book.road_offsets:
        return None
    return table_of(instance.problem, book.details, book.road_offsets)


class Network:
    def __init__(self, orders: Orders) -> None:
        self.orders, self.problem = orders, orders.problem
        # For each place: the table's, or a point that it lacks.
        self.sources: list[int | Point] = []
        self._numbers: dict[int | Point, int] = {}

    def place(self, source: int | Point, apart: bool = False) -> int:
        """Its number here. One that is `apart` is a place of its own, which spares no setup."""
        if apart or self._numbers.setdefault(source, len(self.sources)) == len(self.sources):
            self.sources.append(source)
            return len(self.sources) - 1
        return self._numbers[source]

    def find(self, spot: Spot) -> int | Point:
        """Among the table's places, which may have changed since the spot was noted."""
        place = self._anchored(spot.anchor)
        if place is not None and self.orders.spot(place).point == spot.point:
            is_same = spot.point or self.orders.spot(place).name == spot.name
            if is_same or self.problem.stop_names:
                return place
        known = self._by_description.get(spot.point or spot.name)
        if known is None and (spot.point is None or self.problem.coords is None):
            raise _not_in_the_matrix(spot)
        return known if known is not None else spot.point or 0

    def _anchored(self, anchor: str) -> int | None:
        orders, (first, _, rest) = self.orders, anchor.partition(" ")
        if first in (START, END):
            number = orders.vehicle_number(rest)
            return getattr(self.problem.type_of(number), first) if number else None
        if not first or (row := orders.rows.get(int(first))) is None:
            return None
        nodes = (n for n in self.problem.stops_of(row) if self.problem.stop_role(n)[0] == rest)
        return next((self.problem.place.item(node) for node in nodes), None)

    @cached_property
    def _by_description(self) -> dict[object, int]:
        spots = {place: self.orders.spot(place) for place in reversed(range(self.problem.places))}
        return {key: place for place, s in spots.items() for key in (s.name, s.point) if key}

    @property
    def points(self) -> list[Point] | None:
        if self.problem.coords is None:
            return None
        return [
            self.orders.spot(s).point or (0, 0) if isinstance(s, int) else s for s in self.sources
        ]

    def profiles(self) -> list[Profile]:
        """The table's, over these places. Those that shared their matrices still do."""
        shared = {p.network: p for p in self.problem.profiles}
        matrices = {network: self._matrices(profile) for network, profile in shared.items()}
        return [replace(p, **matrices[p.network]) for p in self.problem.profiles]

    def _matrices(self, profile: Profile) -> dict[str, Any]:
        both = {"distances": profile.distances, "durations": profile.durations}
        given = {name: matrix for name, matrix in both.items() if matrix is not None}
        places = [source for source in self.sources if isinstance(source, int)]
        if not given or len(places) == len(self.sources):
            same = np.equal.outer(places, places) & (not profile.diagonal)
            return {
                n: floats(np.where(same, 0.0, m[np.ix_(places, places)])) for n, m in given.items()
            }
        points = self.points or []
        if (known := known_roads(self.orders.instance)) is None:
            extra = next(source for source in self.sources if not isinstance(source, int))
            raise _not_in_the_matrix(Spot("", extra))
        table = fetch_table(settings.OSRM_URL, list(dict.fromkeys(points)), known)
        return road_matrices(table, points, self.orders.details.in_seconds)


def _not_in_the_matrix(spot: Spot) -> InputError:
    return InputError(
        f"a vehicle stands at {spot}, which the matrix of travel times does not have. "
        "Keep that place, or its order, in the table"
    )
