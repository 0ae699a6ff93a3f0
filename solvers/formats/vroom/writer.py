"""Routes in the form of VROOM's output."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from solvers.problem import Problem
from solvers.problem.solution import Routes
from solvers.verify import route_cost, verify
from solvers.verify.timetable import Trip, Visit

Form = dict[str, Any]
SUMMED = ("setup", "service", "duration", "waiting_time", "priority", "distance")


def to_vroom(problem: Problem, routes: Routes, route_vehicles: Sequence[int] | None) -> Form:
    """Ids are the input's, or else the stops' and vehicles' numbers. Setup counts as service."""
    verdict = verify(problem, routes, route_vehicles, partial=True)
    writer = _Writer(problem)
    written = [
        writer.route(route, vehicle)
        for vehicle, route in sorted(zip(verdict.route_vehicles, filter(None, routes), strict=True))
    ]
    unassigned = [writer.task(stop) for stop in problem.pairs[verdict.unserved].ravel().tolist()]
    served = [stop for route in routes for stop in route]
    summary = {"cost": _number(verdict.cost), "routes": len(written), "unassigned": len(unassigned)}
    totals = {key: _number(sum(route[key] for route in written)) for key in SUMMED}
    return {
        "code": 0,
        "summary": summary | totals | writer.amounts(served) | {"violations": []},
        "unassigned": unassigned,
        "routes": written,
    }


class _Writer:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.second = 60 if problem.clock else 1  # a problem with clock times counts minutes

    def route(self, stops: list[int], vehicle: int) -> Form:
        problem = self.problem
        trip = Trip(problem, stops, problem.type_of(vehicle))
        visits = trip.visits()
        steps = [
            self._step(visit, position == 0)
            | {"duration": _number(self.second * time), "distance": _number(distance)}
            for position, (visit, time, distance) in enumerate(
                zip(visits, accumulate(trip.times), accumulate(trip.distances), strict=True)
            )
        ]
        own_id = trip.vehicle.id if trip.vehicle.count == 1 else None
        return {
            "vehicle": vehicle if own_id is None else own_id,
            "description": problem.vehicle_name(vehicle),
            "cost": _number(route_cost(trip)),
            **{
                key: _number(sum(s[key] for s in steps))
                for key in ("setup", "service", "waiting_time")
            },
            **{key: steps[-1][key] for key in ("duration", "distance")},
            **self.amounts(stops),
            "priority": 0,
            "violations": [],
            "steps": steps,
        }

    def amounts(self, stops: list[int]) -> Form:
        total = list(map(_number, self.problem.loads[stops].clip(min=0).sum(axis=0)))
        return {"delivery": total, "pickup": total}

    def task(self, stop: int) -> Form:
        problem = self.problem
        task = {
            "type": problem.stop_role(stop)[0],
            "id": problem.stop_ids[stop - 1] if problem.stop_ids else stop,
        }
        if problem.stop_names and problem.stop_names[stop - 1]:
            task["description"] = problem.stop_names[stop - 1]
        return task | self._place(int(problem.place[stop]))

    def _step(self, visit: Visit, first: bool) -> Form:
        step: Form = {"type": "start" if first else "end"} | self._place(visit.place)
        return (self.task(visit.node) if visit.node else step) | {
            "arrival": _number(self.second * visit.arrival),
            "setup": 0,
            "service": _number(self.second * (visit.departure - visit.start)),
            "waiting_time": _number(self.second * (visit.start - visit.arrival)),
            "load": list(map(_number, visit.loads)),
            "violations": [],
        }

    def _place(self, place: int | None) -> Form:
        if place is None:
            return {}
        if self.problem.coords is None or not self.problem.geographic:
            return {"location_index": place}
        return {"location_index": place, "location": self.problem.coords[place, ::-1].tolist()}


def _number(value: float) -> float | int:
    """VROOM's numbers are whole. Here those that are not keep their decimals."""
    value = round(float(value), 6)
    return int(value) if value.is_integer() else value
