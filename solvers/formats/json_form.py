"""Reading pdsite's own JSON form of an instance. It holds all that a Problem does."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

from solvers.errors import InputError
from solvers.files import json_values
from solvers.files.json_values import Object
from solvers.files.limits import check_places, check_stops, check_types
from solvers.files.options import ReadOptions
from solvers.files.speed import speed_per_minute
from solvers.files.text import Document
from solvers.formats.json_times import has_clock, window, windows
from solvers.model import Break, Profile, Request, Stop, VehicleType, build_problem, usual_pairs
from solvers.problem import Problem
from solvers.problem.fleet import BY_STOP, Unloading, floats
from solvers.problem.metrics import FROM_COORDINATES, Metric
from solvers.problem.validation import MAX_PLACES

LABEL = "JSON"
ENDS = ("pickup", "delivery")
OPEN = "open"  # as a vehicle's start or end
AXES = ("x", "y", "lat", "lon")
TRAVEL_KEYS = ("metric", "speed", "matrix", "durations")
KEYS = (
    *("name", "objective", "clock", "places", "profiles", "requests", "vehicle_types"),
    *("vehicles", "capacity", "depot", *TRAVEL_KEYS),
)
DEPOT_KEYS = (*AXES, "early", "late", "service")
STOP_KEYS = (*DEPOT_KEYS, "stop", "place", "name", "id", "windows", "setup")
ROLES = (*ENDS, "visit")
REQUEST_KEYS = ("name", "load", "returns", "skills", "max_ride", "price", "priority", *ROLES)
COSTS = {"fixed_cost": 0.0, "distance_cost": 1.0, "time_cost": 0.0}
LIMITS = ("max_duration", "max_stops", "max_distance", "max_driving")
BREAK_KEYS = ("name", "id", "length", "early", "late", "windows", "max_load")
TYPE_KEYS = (
    *("name", "id", "count", "start", "end", "capacity", "skills", "profile"),
    *("early", "late", "breaks", "unloading", *LIMITS, *COSTS),
)
PROFILE_KEYS = ("name", "setup_cost", "diagonal", *BY_STOP, *TRAVEL_KEYS)


def recognises(document: Document) -> bool:
    if not document.is_json or not isinstance(document.json, dict):
        return False
    return bool({"requests", "depot"} & {key.lower() for key in document.json})


def read(document: Document, options: ReadOptions) -> Problem:
    return _Reader(Object(document.json, "", KEYS), options).problem()


class _Reader:
    def __init__(self, data: Object, options: ReadOptions) -> None:
        self.data, self.options = data, options
        check_stops(len(data.list("requests")))
        if "vehicle_types" in data:
            check_types(len(data.list("vehicle_types")), "vehicle_types")
        for key in ("places", "matrix"):
            check_places(len(data.list(key)) if key in data else 0, key)
        self.requests = data.objects("requests", REQUEST_KEYS)
        self.types = data.objects_if_any("vehicle_types", TYPE_KEYS)
        self.depot = data.object("depot", DEPOT_KEYS)
        self.roles = self._roles()
        self.stops: dict[int, Object] = {}
        self.pairs = self._number_stops()
        nodes = [self.depot, *(self.stops[stop] for stop in sorted(self.stops))]
        # Unless the stops point into a list of places, each node is a place of its own.
        self.shared = any("place" in stop for stop in self.stops.values())
        self.places = nodes
        if self.shared:
            self.places = data.objects("places", AXES) if "places" in data else []
        elif "places" in data:
            raise data.error("places", "no stop has a `place` that points into this list")
        elif self.types and not self.depot.values:
            self.places = [nodes[1], *nodes[1:]]  # nothing is at place 0
        breaks = [each for row in self.types for each in row.objects_if_any("breaks", BREAK_KEYS)]
        self.timed_rows = [*nodes, *self.types, *breaks]
        self.clock = has_clock(self.timed_rows, data.flag("clock"))

    def problem(self) -> Problem:
        data = self.data
        requests = list(map(self._request, self.requests, self.roles, self.pairs))
        types = [self._vehicle_type(row) for row in self.types] or [self._plain_fleet()]
        if self.types and "capacity" in data:
            raise data.error("capacity", "with `vehicle_types`, each has its own")
        coords, geographic = self._coords()
        deadlines = ("late", "windows", "max_ride", "max_duration", "max_driving")
        timed = any(key in row for row in (*self.timed_rows, *self.requests) for key in deadlines)
        problem = build_problem(
            requests,
            types,
            pairs=self.pairs,
            coords=coords,
            profiles=[self._profile(row, geographic, timed) for row in self._profile_rows()],
            objective=data.text("objective") or None,
            name=data.text("name"),
            geographic=geographic,
            clock=self.clock,
        )
        if "service" in self.depot:
            problem = replace(
                problem, service=floats([self._depot_service(types), *problem.service[1:]])
            )
        limited = self.types and "vehicles" in data
        return problem.with_limits(data.whole("vehicles")) if limited else problem

    def _roles(self) -> list[tuple[str, ...]]:
        """The stops of each request. A matrix's rows may stand for those that it leaves out."""
        given = [tuple(role for role in ROLES if role in request) for request in self.requests]
        rows = {len(row.list("matrix")) for row in self._profile_rows() if "matrix" in row}
        stops = [
            r.object(role, STOP_KEYS)
            for r, own in zip(self.requests, given, strict=True)
            for role in own
        ]
        all_pairs = rows == {2 * len(given) + 1} and not any("place" in stop for stop in stops)
        for request, roles in zip(self.requests, given, strict=True):
            if "visit" in roles and roles[1:]:
                raise request.error("visit", "goes with neither a pickup nor a delivery")
        return [ENDS if not own or (all_pairs and own[0] in ENDS) else own for own in given]

    def _number_stops(self) -> list[list[int]]:
        check_stops(count := sum(map(len, self.roles)))
        numbered = []
        usual = usual_pairs(list(map(len, self.roles)))
        for request, roles, pair in zip(self.requests, self.roles, usual, strict=True):
            stops = [request.object(role, STOP_KEYS) for role in roles]
            own = zip(stops, pair, strict=False)
            numbered.append([(s, s.whole("stop") if "stop" in s else n) for s, n in own])
        least = min(number for own in numbered for _, number in own)
        first = least if 1 < least <= MAX_PLACES and "place" in numbered[0][0][0] else 1
        for stop, number in chain.from_iterable(numbered):
            if not first <= number < first + count or number in self.stops:
                message = f"each of the stops {first} to {first + count - 1} must be used once"
                raise stop.error("stop", message)
            self.stops[number] = stop
        return [[own[0][1], own[-1][1]] for own in numbered]

    def _request(self, request: Object, roles: tuple[str, ...], pair: list[int]) -> Request:
        stops: dict[str, Any] = dict(zip(roles, map(self._stop, pair), strict=False))
        return Request(
            **stops,
            load=_amounts(request, "load"),
            returns=_amounts(request, "returns") if "returns" in request else None,
            skills=request.labels("skills"),
            max_ride=request.number("max_ride", math.inf),
            price=request.number("price", math.inf),
            priority=request.whole("priority") if "priority" in request else 0,
            name=request.text("name"),
        )

    def _stop(self, number: int) -> Stop:
        stop = self.stops[number]
        if self.shared and (axis := next((axis for axis in AXES if axis in stop), None)):
            raise stop.error(axis, "give every stop a `place`, or every stop its coordinates")
        return Stop(
            stop.whole("place") if self.shared else number,
            windows=windows(stop),
            service=stop.number("service", 0),
            setup=stop.number("setup", 0),
            name=stop.text("name"),
            id=stop.identifier("id") if "id" in stop else None,
        )

    def _plain_fleet(self) -> VehicleType:
        early, late = window(self.depot)
        depot = self._depot_place(self.data, "depot")
        return VehicleType(
            count=self.data.whole("vehicles") if "vehicles" in self.data else None,
            capacity=_amounts(self.data, "capacity"),
            start=depot,
            end=depot,
            early=early,
            late=late,
        )

    def _vehicle_type(self, row: Object) -> VehicleType:
        early, late = window(row, *window(self.depot))
        start = self._end(row, "start") if "start" in row else self._depot_place(row, "start")
        unlimited = row.values.get("count") == "any"
        costs: dict[str, Any] = {key: row.number(key, default) for key, default in COSTS.items()}
        limits: dict[str, Any] = {key: row.number(key, math.inf) for key in LIMITS}
        if (unloading := row.text("unloading") or Unloading.ANY) not in list(Unloading):
            raise row.error("unloading", f"must be one of {', '.join(Unloading)}")
        return VehicleType(
            row.text("name"),
            id=row.identifier("id") if "id" in row else None,
            count=None if unlimited else row.whole("count") if "count" in row else 1,
            start=start,
            end=self._end(row, "end") if "end" in row else start,
            capacity=_amounts(row, "capacity"),
            skills=row.labels("skills"),
            early=early,
            late=late,
            profile=row.text("profile"),
            breaks=map(_break, row.objects_if_any("breaks", BREAK_KEYS)),
            unloading=unloading,
            **limits,
            **costs,
        )

    def _depot_place(self, row: Object, key: str) -> int:
        if self.shared and any(axis in self.depot for axis in AXES):
            raise self.data.error(
                "depot", "among `places` the depot is place 0, with no coordinates"
            )
        if not self.shared and self.places[0] is not self.depot:
            raise row.error(key, "is missing, and there is no depot")
        return 0

    def _depot_service(self, types: list[VehicleType]) -> float:
        if self.depot.number("service") and any(vehicle.start is None for vehicle in types):
            raise self.depot.error("service", "does not go with a vehicle whose start is open")
        return self.depot.number("service")

    def _end(self, row: Object, key: str) -> int | None:
        """A place's number, new coordinates, or open."""
        if row.values[key] == OPEN:
            return None
        if isinstance(row.values[key], str):
            raise row.error(key, f'must be a place\'s number, its coordinates, or "{OPEN}"')
        if not isinstance(row.values[key], dict):
            return row.whole(key)
        point = row.object(key, AXES)
        if self._numbers.setdefault(_point_key(point), len(self.places)) == len(self.places):
            self.places.append(point)
        return self._numbers[_point_key(point)]

    @cached_property
    def _numbers(self) -> dict[Any, int]:
        """The first place at each point."""
        return {_point_key(place): k for k, place in reversed(list(enumerate(self.places)))}

    def _coords(self) -> tuple[list[list[float]] | None, bool]:
        used = {axis for place in self.places for axis in AXES if axis in place}
        geographic = bool(used & {"lat", "lon"})
        if geographic and used & {"x", "y"}:
            raise InputError("give every place as x and y, or every place as lat and lon")
        if not used and all("matrix" in row for row in self._profile_rows()):
            return None, False
        axes = ("lat", "lon") if geographic else ("x", "y")
        return [[place.number(axis) for axis in axes] for place in self.places] or None, geographic

    def _profile_rows(self) -> list[Object]:
        if "profiles" not in self.data:
            return [self.data]
        if key := next((key for key in TRAVEL_KEYS if key in self.data), None):
            raise self.data.error(key, "with `profiles`, each has its own")
        return self.data.objects("profiles", PROFILE_KEYS)

    def _profile(self, row: Object, geographic: bool, timed: bool) -> Profile:
        fields: dict[str, Any] = {
            name: json_values.matrix(
                row.list(key), len(self.places or row.list(key)), row.field(key), gaps=True
            )
            for name, key in (("distances", "matrix"), ("durations", "durations"))
            if key in row
        }
        fields |= {key: row.numbers(key) for key in BY_STOP if key in row}
        fields |= {"setup_cost": row.number("setup_cost", 0), "diagonal": row.flag("diagonal")}
        metric = Metric.GREAT_CIRCLE if geographic else Metric.EUCLIDEAN
        allowed = FROM_COORDINATES
        if "matrix" in row:
            metric, allowed = Metric.MATRIX, [Metric.MATRIX]
        if "metric" in row:
            if row.text("metric") not in allowed:
                raise row.error("metric", f"must be one of {', '.join(allowed)}")
            metric = Metric(row.text("metric"))
        speed = row.number("speed") if "speed" in row else self.options.speed
        speed = speed_per_minute(speed, Metric.MATRIX if "durations" in row else metric, timed)
        name = "" if row is self.data else row.text("name")
        return Profile(name, metric=metric, speed=speed, **fields)


def _break(row: Object) -> Break:
    return Break(
        row.number("length"),
        windows(row),
        max_load=_amounts(row, "max_load"),
        name=row.text("name"),
        id=row.identifier("id") if "id" in row else None,
    )


def _point_key(place: Object) -> frozenset[tuple[str, Any]]:
    """Equal where the values are. One that is no number is refused later."""
    return frozenset(
        (key, value if isinstance(value, Hashable) else None) for key, value in place.values.items()
    )


def _amounts(row: Object, key: str) -> list[float]:
    """One number or a list of them. In a list of limits, null means no limit."""
    if key in row and not isinstance(row.values[key], list):
        return [row.number(key)]
    return row.numbers(key, math.inf if key in ("capacity", "max_load") else None)
