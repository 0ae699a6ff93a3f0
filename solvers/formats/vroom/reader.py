"""Reading VROOM's input. A key that cannot be honoured is refused."""

import math
from collections import Counter
from dataclasses import replace
from functools import cache
from typing import Any

from solvers.errors import InputError
from solvers.files.json_values import Object, out_of_scope
from solvers.files.limits import check_stops, check_types
from solvers.files.options import ReadOptions, UnsupportedProblem
from solvers.files.text import Document
from solvers.formats.vroom.travel import Travel
from solvers.model import Profile, Request, Stop, VehicleType, build_problem
from solvers.problem import Problem
from solvers.problem.fleet import floats
from solvers.problem.solution import Objective

LABEL = "VROOM"
ENDS = ("pickup", "delivery")
KEYS = ("jobs", "shipments", "vehicles", "matrices", "matrix", "options")
SHIPMENT_KEYS = (*ENDS, "amount", "skills", "priority")
STEP_KEYS = (
    *("id", "description", "location", "location_index", "time_windows"),
    *("setup", "service", "setup_per_type", "service_per_type"),
)
REFUSED = {
    "breaks": out_of_scope("breaks"),
    "max_tasks": "pdsite cannot limit a vehicle's tasks",
    "max_travel_time": "pdsite cannot limit travel time apart from service and waiting",
    "max_distance": "pdsite cannot limit a vehicle's distance",
    "steps": "pdsite takes routes to start from as a warm start, not within the problem",
}
VEHICLE_KEYS = (
    *("id", "description", "profile", "start", "start_index", "end", "end_index", "type"),
    *("capacity", "costs", "skills", "time_window", "speed_factor", *REFUSED),
)
COST_KEYS = ("fixed", "per_hour", "per_task_hour", "per_km")


def recognises(document: Document) -> bool:
    if not document.is_json or not isinstance(document.json, dict):
        return False
    keys = {key.lower() for key in document.json}
    return "requests" not in keys and bool({"shipments", "jobs"} & keys)


def read(document: Document, options: ReadOptions) -> Problem:
    data = Object(document.json, "", KEYS)
    if data.values.get("jobs") and not data.values.get("shipments"):
        raise UnsupportedProblem("a VROOM file with `jobs`, which are unpaired, and no `shipments`")
    if data.values.get("jobs"):
        raise data.error("jobs", out_of_scope("jobs"))
    if data.values.get("options"):
        raise data.error("options", "pdsite has none of VROOM's options")
    check_stops(2 * len(data.list("shipments")))
    check_types(len(data.list("vehicles")), "vehicles", "Each of VROOM's vehicles is a type.")
    return _Reader(data, options, document.notes).problem()


class _Reader:
    def __init__(self, data: Object, options: ReadOptions, notes: list[str]) -> None:
        self.shipments = data.objects("shipments", SHIPMENT_KEYS)
        self.steps = [s.object(end, STEP_KEYS) for end in ENDS for s in self.shipments]
        self.vehicles = data.objects("vehicles", VEHICLE_KEYS)
        self.travel = Travel(data, options.speed, notes)
        self.places = [self.travel.place(step, "location", "location_index") for step in self.steps]
        self.ends = [self._ends(vehicle) for vehicle in self.vehicles]
        self.sharing = Counter([*self.places, *(start for start, _ in self.ends)])
        self.profiles: dict[tuple[Any, ...], Profile] = {}
        self._service = cache(self._service_of)

    def problem(self) -> Problem:
        count = len(self.shipments)
        for rows in (self.steps[:count], self.steps[count:], self.vehicles):
            _require_own_ids(rows)
        if len({shipment.number("priority", 0) for shipment in self.shipments}) > 1:
            ranked = next(shipment for shipment in self.shipments if shipment.number("priority", 0))
            message = "pdsite has no priorities; its own JSON can give a request a price instead"
            raise ranked.error("priority", message)
        _require_one_length(self.shipments, self.vehicles)
        service = self._service("")
        stops = list(map(_stop, self.steps, self.places, service))
        requests = list(map(_request, self.shipments, stops[:count], stops[count:]))
        types = [
            self._vehicle(v, *ends, service)
            for v, ends in zip(self.vehicles, self.ends, strict=True)
        ]
        coords = self.travel.coords()
        return build_problem(
            requests,
            types,
            coords=coords,
            profiles=list(self.profiles.values()),
            objective=Objective.COST,
            geographic=coords is not None,
        )

    def _ends(self, vehicle: Object) -> tuple[int | None, int | None]:
        for key, reason in REFUSED.items():
            if vehicle.values.get(key, []) != []:
                raise vehicle.error(key, reason)
        start, end = (
            self.travel.place(vehicle, key, f"{key}_index")
            if key in vehicle or f"{key}_index" in vehicle
            else None
            for key in ("start", "end")
        )
        if start is None and end is None:
            raise InputError("a vehicle needs a start or an end", field=vehicle.path)
        return start, end

    def _service_of(self, vehicle_type: str) -> list[float]:
        """Each stop's setup and service together, for a vehicle of this type."""
        times = []
        for step, place in zip(self.steps, self.places, strict=True):
            setup, service = (_task_time(step, key, vehicle_type) for key in ("setup", "service"))
            if setup and self.sharing[place] > 1:
                message = "pdsite cannot spare a setup between two tasks, or a start, at one place"
                raise step.error("setup", message)
            times.append(setup + service)
        return times

    def _vehicle(
        self, vehicle: Object, start: int | None, end: int | None, usual: list[float]
    ) -> VehicleType:
        costs = vehicle.object("costs", COST_KEYS)
        shared, own_costs = self.travel.profile(vehicle, costs)
        factor, per_task = _speed_factor(vehicle), costs.number("per_task_hour", 0)
        if own_costs and factor != 1:
            raise vehicle.error("speed_factor", "pdsite cannot scale a matrix of costs")
        key = (shared.name, factor, vehicle.text("type"), per_task)
        if key not in self.profiles:
            service = self._service(vehicle.text("type"))
            taken = sum(other[0] == shared.name for other in self.profiles)
            self.profiles[key] = replace(
                shared,
                name=f"{shared.name} ({taken + 1})" if taken else shared.name,
                speed=factor,
                service=None if service == usual else floats(service),
                charges=per_task * floats(service) / 3600 if per_task else None,
            )
        early, late = _window(vehicle, "time_window", vehicle.values.get("time_window"))
        rates = costs.number("per_km", 0) / 1000, costs.number("per_hour", 3600) / 3600
        distance_cost, time_cost = (1.0, 0.0) if own_costs else rates
        if shared.durations is None and factor == 1 and not own_costs:  # time is distance
            distance_cost, time_cost = time_cost, 0.0
        return VehicleType(
            vehicle.text("description") or f"Vehicle {vehicle.identifier('id')}",
            id=vehicle.identifier("id"),
            start=start,
            end=end,
            capacity=vehicle.numbers("capacity"),
            skills=vehicle.labels("skills"),
            early=early,
            late=late,
            fixed_cost=costs.number("fixed", 0),
            distance_cost=distance_cost,
            time_cost=time_cost,
            profile=self.profiles[key].name,
        )


def _stop(step: Object, place: int, service: float) -> Stop:
    windows = step.list("time_windows") if "time_windows" in step else [None]
    if len(windows) != 1:
        raise step.error("time_windows", out_of_scope("time_windows") if windows else "is empty")
    early, late = _window(step, "time_windows", windows[0])
    own: dict[str, Any] = {"name": step.text("description"), "id": step.identifier("id")}
    return Stop(place, early=early, late=late, service=service, **own)


def _request(shipment: Object, pickup: Stop, delivery: Stop) -> Request:
    names = [stop.name or str(stop.id) for stop in (pickup, delivery)]
    name = " → ".join(dict.fromkeys(names))
    load, skills = shipment.numbers("amount"), shipment.labels("skills")
    if any(amount < 0 for amount in load):
        raise shipment.error("amount", "cannot be negative")
    return Request(pickup, delivery, load=load, skills=skills, name=name)


def _window(row: Object, key: str, window: Any) -> tuple[float, float]:
    if window is None:
        return 0.0, math.inf
    times = Object({key: window}, row.path, [key]).numbers(key)
    if len(times) != 2 or times[0] > times[1]:
        raise row.error(key, "a window is [start, end], and cannot close before it opens")
    return times[0], times[1]


def _task_time(step: Object, key: str, vehicle_type: str) -> float:
    by_type = step.values.get(f"{key}_per_type", {})
    if not isinstance(by_type, dict):
        raise step.error(f"{key}_per_type", "must be an object")
    if vehicle_type in by_type:
        step = Object({key: by_type[vehicle_type]}, step.field(f"{key}_per_type"), [key])
    if step.number(key, 0) < 0:
        raise step.error(key, "cannot be negative")
    return step.number(key, 0)


def _speed_factor(vehicle: Object) -> float:
    """VROOM multiplies travel times by its inverse, to two decimals."""
    factor = vehicle.number("speed_factor", 1)
    if not 1e-6 <= factor <= 5:
        raise vehicle.error("speed_factor", "must be above 0, and at most 5")
    return 100 / math.floor(100 / factor + 0.5)


def _require_own_ids(rows: list[Object]) -> None:
    seen = set()
    for row in rows:
        if row.identifier("id") in seen:
            raise row.error("id", f"{row.identifier('id')} is used twice")
        seen.add(row.identifier("id"))


def _require_one_length(shipments: list[Object], vehicles: list[Object]) -> None:
    """A vehicle without a capacity has no room in VROOM, and would have no limit here."""
    length = max((len(vehicle.numbers("capacity")) for vehicle in vehicles), default=0)
    for vehicle in vehicles:
        if len(vehicle.numbers("capacity")) != length:
            raise vehicle.error("capacity", f"must have {length} numbers, as others have")
    for shipment in shipments:
        if len(shipment.numbers("amount")) not in (0, length):
            raise shipment.error("amount", f"must have {length} numbers, as the capacities have")
