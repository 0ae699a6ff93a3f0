"""The vehicles of VROOM's input. Each is a type of its own."""

import math
from dataclasses import replace
from typing import Any

from solvers.errors import InputError
from solvers.formats.vroom import keys
from solvers.formats.vroom.keys import Row
from solvers.formats.vroom.tasks import Tasks, amounts, not_negative, windows
from solvers.formats.vroom.travel import Travel
from solvers.model import Break, Profile, VehicleType
from solvers.problem.fleet import floats

HOUR = 3600
LIMITS = {
    "max_tasks": "max_stops",
    "max_travel_time": "max_driving",
    "max_distance": "max_distance",
}


class Vehicles:
    def __init__(self, data: Row, travel: Travel, tasks: Tasks) -> None:
        self.rows, self.travel, self.tasks = data.objects("vehicles", keys.VEHICLE), travel, tasks
        self.dimensions = max((len(row.numbers("capacity")) for row in self.rows), default=0)
        self.profiles: dict[tuple[Any, ...], Profile] = {}
        ends = list(map(self._ends, self.rows))  # all places, before any table of them is made
        self.types = [self._type(row, *own) for row, own in zip(self.rows, ends, strict=True)]

    def _ends(self, row: Row) -> tuple[int | None, int | None]:
        start, end = self.travel.end(row, "start"), self.travel.end(row, "end")
        if start is None and end is None:
            raise InputError("a vehicle needs a start or an end", field=row.path)
        return start, end

    def _type(self, row: Row, start: int | None, end: int | None) -> VehicleType:
        costs = row.object("costs", keys.COSTS)
        shared, own_costs = self.travel.profile(row, costs)
        profile = self._profile(row, shared, not_negative(costs, "per_task_hour"))
        rates = not_negative(costs, "per_km") / 1000, not_negative(costs, "per_hour", HOUR) / HOUR
        distance_cost, time_cost = (1.0, 0.0) if own_costs else rates
        if shared.distances is not None and shared.durations is None and profile.speed == 1:
            distance_cost, time_cost = time_cost, 0.0  # time is distance
        limits: dict[str, Any] = {
            own: not_negative(row, key, math.inf) for key, own in LIMITS.items()
        }
        breaks = map(self._break, row.objects_if_any("breaks", keys.BREAK))
        ((early, late),) = windows(row, "time_window")
        return VehicleType(
            row.description or f"Vehicle {row.identifier('id')}",
            id=row.identifier("id"),
            start=start,
            end=end,
            # Without a capacity it has no room in VROOM, and would have no limit here.
            capacity=amounts(row, "capacity", self.dimensions) or [0] * self.dimensions,
            skills=row.labels("skills"),
            early=early,
            late=late,
            fixed_cost=not_negative(costs, "fixed"),
            distance_cost=distance_cost,
            time_cost=time_cost,
            profile=profile.name,
            breaks=sorted(breaks, key=lambda each: each.windows[0]),  # as VROOM does
            **limits,
        )

    def _profile(self, row: Row, shared: Profile, per_task_hour: float) -> Profile:
        key = (shared.name, _speed_factor(row), row.text("type"), per_task_hour)
        if key not in self.profiles:
            own = {name: self.tasks.times(name, row.text("type")) for name in ("setup", "service")}
            unusual: dict[str, Any] = {n: t for n, t in own.items() if t != self.tasks.times(n, "")}
            taken = sum(other[0] == shared.name for other in self.profiles)
            self.profiles[key] = replace(
                shared,
                name=f"{shared.name} ({taken + 1})" if taken else shared.name,
                speed=_speed_factor(row),
                charges=per_task_hour * floats(own["service"]) / HOUR if per_task_hour else None,
                setup_cost=per_task_hour / HOUR * any(own["setup"]),
                **unusual,
            )
        return self.profiles[key]

    def _break(self, row: Row) -> Break:
        return Break(
            not_negative(row, "service"),
            windows(row),
            max_load=amounts(row, "max_load", self.dimensions),
            name=row.description,
            id=row.identifier("id"),
        )

    def start(self) -> list[tuple[int, list[int]]]:
        """Each vehicle that has `steps`, with their stops."""
        routes: dict[int, list[int]] = {}
        taken = set()
        for vehicle, row in enumerate(self.rows, 1):
            for step in row.objects_if_any("steps", keys.STEP):
                if (kind := step.text("type")) in ("start", "break", "end"):
                    continue
                stop = self.tasks.numbers.get((kind, step.identifier("id")))
                if stop is None or stop in taken:
                    fault = "is in other steps too" if stop else "is not among the tasks"
                    raise step.error("id", f"the {kind:.20} {step.identifier('id')} {fault}")
                taken.add(stop)
                routes.setdefault(vehicle, []).append(stop)
        return list(routes.items())


def _speed_factor(row: Row) -> float:
    """VROOM multiplies travel times by its inverse, to two decimals."""
    factor = row.number("speed_factor", 1)
    if not 1e-6 <= factor <= 5:
        raise row.error("speed_factor", "must be above 0, and at most 5")
    return 100 / math.floor(100 / factor + 0.5)
