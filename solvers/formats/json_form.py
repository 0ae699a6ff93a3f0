"""Reading pdsite's own JSON form of an instance. It holds all that a Problem does."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any

from solvers.errors import InputError
from solvers.files import json_values
from solvers.files.clock import parse_clock
from solvers.files.json_values import Object
from solvers.files.limits import check_places, check_stops, check_types
from solvers.files.options import ReadOptions
from solvers.files.speed import speed_per_minute
from solvers.files.text import Document
from solvers.model import Profile, Request, Stop, VehicleType, build_problem
from solvers.problem import Problem
from solvers.problem.fleet import floats
from solvers.problem.metrics import FROM_COORDINATES, Metric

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
STOP_KEYS = (*DEPOT_KEYS, "stop", "place", "name", "id")
REQUEST_KEYS = ("name", "load", "skills", "max_ride", "price", *ENDS)
COSTS = {"fixed_cost": 0.0, "distance_cost": 1.0, "time_cost": 0.0}
TYPE_KEYS = (
    *("name", "id", "count", "start", "end", "capacity", "skills", "profile"),
    *("early", "late", "max_duration", *COSTS),
)
PROFILE_KEYS = ("name", "service", "charges", *TRAVEL_KEYS)


def recognises(document: Document) -> bool:
    if not document.is_json or not isinstance(document.json, dict):
        return False
    return bool({"requests", "depot"} & {key.lower() for key in document.json})


def read(document: Document, options: ReadOptions) -> Problem:
    return _Reader(Object(document.json, "", KEYS), options).problem()


class _Reader:
    def __init__(self, data: Object, options: ReadOptions) -> None:
        self.data, self.options = data, options
        check_stops(2 * len(data.list("requests")))
        if "vehicle_types" in data:
            check_types(len(data.list("vehicle_types")), "vehicle_types")
        for key in ("places", "matrix"):
            check_places(len(data.list(key)) if key in data else 0, key)
        self.requests = data.objects("requests", REQUEST_KEYS)
        self.types = data.objects("vehicle_types", TYPE_KEYS) if "vehicle_types" in data else []
        self.depot = data.object("depot", DEPOT_KEYS)
        self.stops: dict[int, Object] = {}
        count = len(self.requests)
        self.pairs = [
            [self._add_stop(request, end, row + k * count) for k, end in enumerate(ENDS)]
            for row, request in enumerate(self.requests, 1)
        ]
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
        self.clock = _has_clock([*nodes, *self.types], data.flag("clock"))

    def problem(self) -> Problem:
        data = self.data
        requests = [self._request(*row) for row in zip(self.requests, self.pairs, strict=True)]
        types = [self._vehicle_type(row) for row in self.types] or [self._plain_fleet()]
        if self.types and "capacity" in data:
            raise data.error("capacity", "with `vehicle_types`, each has its own")
        coords, geographic = self._coords()
        timed = any("late" in row for row in (self.depot, *self.stops.values(), *self.types))
        timed |= any("max_ride" in r for r in self.requests) or any(
            "max_duration" in t for t in self.types
        )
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

    def _add_stop(self, request: Object, end: str, usual: int) -> int:
        stop, last = request.object(end, STOP_KEYS), 2 * len(self.requests)
        number = stop.whole("stop") if "stop" in stop else usual
        if not 1 <= number <= last or number in self.stops:
            raise stop.error("stop", f"each of the stops 1 to {last} must be used once")
        self.stops[number] = stop
        return number

    def _request(self, request: Object, pair: list[int]) -> Request:
        return Request(
            self._stop(pair[0]),
            self._stop(pair[1]),
            load=_amounts(request, "load"),
            skills=request.labels("skills"),
            max_ride=request.number("max_ride", math.inf),
            price=request.number("price", math.inf),
            name=request.text("name"),
        )

    def _stop(self, number: int) -> Stop:
        stop = self.stops[number]
        if self.shared and (axis := next((axis for axis in AXES if axis in stop), None)):
            raise stop.error(axis, "give every stop a `place`, or every stop its coordinates")
        early, late = _window(stop)
        return Stop(
            stop.whole("place") if self.shared else number,
            early=early,
            late=late,
            service=stop.number("service", 0),
            name=stop.text("name"),
            id=stop.identifier("id") if "id" in stop else None,
        )

    def _plain_fleet(self) -> VehicleType:
        early, late = _window(self.depot)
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
        early, late = _window(row, *_window(self.depot))
        start = self._end(row, "start") if "start" in row else self._depot_place(row, "start")
        unlimited = row.values.get("count") == "any"
        costs: dict[str, Any] = {key: row.number(key, default) for key, default in COSTS.items()}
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
            max_duration=row.number("max_duration", math.inf),
            profile=row.text("profile"),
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
        fields |= {key: row.numbers(key) for key in ("service", "charges") if key in row}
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


def _point_key(place: Object) -> frozenset[tuple[str, Any]]:
    """Equal where the values are. One that is no number is refused later."""
    return frozenset(
        (key, value if isinstance(value, Hashable) else None) for key, value in place.values.items()
    )


def _amounts(row: Object, key: str) -> list[float]:
    """One number or a list of them. In a list of capacities, null means no limit."""
    if key in row and not isinstance(row.values[key], list):
        return [row.number(key)]
    return row.numbers(key, math.inf if key == "capacity" else None)


def _has_clock(rows: list[Object], declared: bool) -> bool:
    written = [row.values[key] for row in rows for key in ("early", "late") if key in row]
    kinds = {isinstance(value, str) for value in written}
    if len(kinds) > 1 and not declared:
        raise InputError("set it to true if the numbers among the times are minutes", field="clock")
    return declared or True in kinds


def _window(row: Object, opens: float = 0.0, closes: float = math.inf) -> tuple[float, float]:
    opens, closes = _time(row, "early", opens), _time(row, "late", closes)
    if opens > closes:
        raise row.error("late", "the window closes before it opens")
    return opens, closes


def _time(row: Object, key: str, default: float) -> float:
    if not isinstance(row.values.get(key), str):
        return row.number(key, default)
    if (minutes := parse_clock(row.text(key))) is None:
        raise row.error(key, "must be a number, or a clock time such as 08:30")
    return minutes
