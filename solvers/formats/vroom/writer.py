"""Routes in the form of VROOM's output."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from solvers.formats.units import in_minutes, metres_in, usual_details
from solvers.orders.details import Carried, Details
from solvers.problem import Problem
from solvers.problem.description import RequestKind
from solvers.problem.solution import Routes
from solvers.verify import route_cost, verify
from solvers.verify.breaks import Rest
from solvers.verify.timetable import Trip, Visit

Form = dict[str, Any]
STEP_TIMES = ("setup", "service", "waiting_time")


def to_vroom(
    problem: Problem,
    routes: Routes,
    route_vehicles: Sequence[int] | None,
    details: Details | None = None,
    seconds: float = 0.0,
) -> Form:
    """Ids are the input's, or else the stops' and vehicles' numbers. `seconds` went on solving."""
    verdict = verify(problem, routes, route_vehicles, partial=True)
    writer = _Writer(problem, details or usual_details(problem))
    used = sorted(zip(verdict.route_vehicles, filter(None, routes), strict=True))
    written = [writer.route(route, vehicle) for vehicle, route in used]
    unassigned = [writer.task(stop) for row in verdict.unserved for stop in problem.stops_of(row)]
    summed = (*STEP_TIMES, "duration", "priority", *["distance"] * writer.has_distances)
    cost = sum(route["cost"] for route in written) if writer.whole_costs else verdict.cost
    summary = {
        "cost": _number(cost),
        "routes": len(written),
        "unassigned": len(unassigned),
        **writer.amounts([stop for route in routes for stop in route]),
        **{key: _number(sum(route[key] for route in written)) for key in summed},
        "violations": [],
        "computing_times": {"loading": 0, "solving": round(1000 * seconds), "routing": 0},
    }
    return {"code": 0, "summary": summary, "unassigned": unassigned, "routes": written}


class _Writer:
    """Seconds and metres are whole. A benchmark's numbers have no unit, and keep their decimals."""

    def __init__(self, problem: Problem, details: Details) -> None:
        self.problem, self.details = problem, details
        self.second = 60 if in_minutes(problem, details) else 1 if details.in_seconds else None
        self.metre, self.whole_costs = metres_in(details), details.in_seconds
        self.has_distances = bool(self.metre or not (details.in_seconds or details.distance_unit))
        self.has_loads = bool(np.isfinite([v.capacity for v in problem.vehicle_types]).any())
        self.has_loads |= bool(problem.largest_loads.any())

    def route(self, stops: list[int], vehicle: int) -> Form:
        """As VROOM does, it leaves as late as it can without ending later."""
        problem = self.problem
        trip = Trip(problem, stops, problem.type_of(vehicle)).leaving_late(len(stops) + 1)
        steps, cost = list(self._steps(trip, vehicle)), route_cost(trip)
        own_id = trip.vehicle.id if trip.vehicle.count == 1 else None
        return {
            "vehicle": vehicle if own_id is None else own_id,
            "description": problem.vehicle_name(vehicle),
            "cost": _whole(cost) if self.whole_costs else _number(cost),
            **self.amounts(stops),
            **{key: _number(sum(step[key] for step in steps)) for key in STEP_TIMES},
            **{key: steps[-1][key] for key in ("duration", "distance") if key in steps[-1]},
            "priority": int(problem.priorities[[problem.request_of[s] for s in stops]].sum()),
            "steps": steps,
            "violations": [],
            **_carried(self.details.vehicle_types, problem.type_index(vehicle)),
        }

    def amounts(self, stops: list[int]) -> Form:
        if not self.has_loads:
            return {}
        loads, preloads = self.problem.loads[stops], self.problem.preloads[stops]
        delivered = list(map(_number, (preloads - loads.clip(max=0)).sum(axis=0)))
        collected = list(map(_number, loads.clip(min=0).sum(axis=0)))
        return {"delivery": delivered, "amount": delivered, "pickup": collected}

    def task(self, stop: int) -> Form:
        problem = self.problem
        paired = problem.kind_of(problem.request_of[stop]) == RequestKind.PAIR
        task = {
            "type": problem.stop_role(stop)[0] if paired else "job",
            "id": problem.stop_ids[stop - 1] if problem.stop_ids else stop,
        }
        if problem.stop_names and problem.stop_names[stop - 1]:
            task["description"] = problem.stop_names[stop - 1]
        return task | self._place_of(stop) | _carried(self.details.stops, stop)

    def _steps(self, trip: Trip, vehicle: int) -> Iterator[Form]:
        visits, driven, distance = trip.visits(), 0.0, 0.0
        start, end = self._ends(trip, vehicle)
        yield {"type": "start"} | start | self._visit(visits[0], 0.0, 0.0)
        numbers = iter(range(1, len(trip.vehicle.breaks) + 1))
        for before, visit in pairwise(visits):
            for rest in visit.rests:
                share = rest.driven / visit.travel if visit.travel else 0.0
                so_far = self._so_far(before, driven + rest.driven, distance + share * visit.leg)
                yield self._rest(rest, next(numbers)) | so_far
            driven, distance = driven + visit.travel, distance + visit.leg
            step = self.task(visit.node) if visit.node else {"type": "end"} | end
            old_id = {"job": step["id"]} if visit.node else {}
            yield step | old_id | self._visit(visit, driven, distance)

    def _visit(self, visit: Visit, driven: float, distance: float) -> Form:
        times = visit.arrival, visit.start, visit.start + visit.setup, visit.departure
        return self._times(*times) | self._so_far(visit, driven, distance)

    def _rest(self, rest: Rest, number: int) -> Form:
        terms = rest.terms
        step = {"type": "break", "id": number if terms.id is None else terms.id}
        step |= {"description": terms.name} if terms.name else {}
        return step | self._times(rest.arrival, rest.start, rest.start, rest.end)

    def _times(self, arrival: float, start: float, serving: float, departure: float) -> Form:
        shown, ready = _scaled(arrival, self.second), _scaled(start, self.second)
        return {
            "arrival": shown,
            "setup": _scaled(serving - start, self.second),
            "service": _scaled(departure - serving, self.second),
            "waiting_time": _number(ready - shown),
        }

    def _so_far(self, left: Visit, driven: float, distance: float) -> Form:
        step: Form = {"load": list(map(_number, left.loads))} if self.has_loads else {}
        step["duration"] = _scaled(driven, self.second)
        if self.has_distances:
            step["distance"] = _scaled(distance, self.metre)
        return step | {"violations": []}

    def _ends(self, trip: Trip, vehicle: int) -> tuple[Form, Form]:
        """An open start or end is where its nearest stop is."""
        start, end = trip.vehicle.start, trip.vehicle.end
        row = len(self.problem.stops) + 2 * self.problem.type_index(vehicle)
        return (
            self._place_of(trip.nodes[1]) if start is None else self._place(start, row),
            self._place_of(trip.nodes[-2]) if end is None else self._place(end, row + 1),
        )

    def _place_of(self, stop: int) -> Form:
        return self._place(int(self.problem.place[stop]), stop - 1)

    def _place(self, place: int, row: int) -> Form:
        """`row` is among the details' locations."""
        if self.details.locations and self.details.locations[row]:
            return {"location_index": place, "location": self.details.locations[row]}
        coords, geographic = self.problem.coords, self.problem.geographic
        if coords is None or not (geographic or self.details.in_seconds):
            return {"location_index": place}
        location = coords[place, ::-1] if geographic else coords[place]
        return {"location_index": place, "location": location.tolist()}


def _carried(carried: list[Carried], row: int) -> Form:
    return {"carried": dict(carried[row])} if carried and carried[row] else {}


def _scaled(value: float, unit: float | None) -> float | int:
    return _number(value) if unit is None else _whole(unit * value)


def _whole(value: float) -> int:
    """Halves go up, as in VROOM."""
    return int(np.floor(round(value, 6) + 0.5))


def _number(value: float) -> float | int:
    value = round(float(value), 6)
    return int(value) if value.is_integer() else value
