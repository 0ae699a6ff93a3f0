"""A table's vehicle types: its vehicles, or else one type from its depot and its settings."""

import math
from dataclasses import replace

from solvers.errors import InputError
from solvers.files.limits import check_types
from solvers.orders import roles
from solvers.orders.building.breaks import Pause, breaks_in
from solvers.orders.building.cells import Cells
from solvers.orders.building.limits import own_limits, usual_limits
from solvers.orders.building.loads import Dimension
from solvers.orders.building.places import Gazetteer, Place
from solvers.orders.building.times.horizon import Horizon, Hours
from solvers.orders.building.times.windows import Window
from solvers.orders.building.travel import Geometry
from solvers.orders.building.vehicles import Vehicle, costs_of
from solvers.orders.details import Carried
from solvers.orders.doubts import AS_IT_IS, normal, quote
from solvers.orders.notation.kinds import listed
from solvers.orders.notation.stop_types import stop_type
from solvers.orders.notation.units import UNITS
from solvers.orders.sheets.rows import Row
from solvers.orders.titles.words import skill_name
from solvers.problem import Problem
from solvers.problem.fleet import Profile, VehicleType

ALWAYS = (-math.inf, math.inf)


class Fleet:
    def __init__(
        self,
        orders: Cells,
        cells: Cells,
        vehicles: list[Vehicle],
        dimensions: list[Dimension],
        geometry: Geometry,
        pause: Pause | None,
    ) -> None:
        self.orders, self.vehicles, self.geometry = orders, vehicles, geometry
        self.mapping = orders.mapping
        # The settings, which hold for each vehicle that has none of its own.
        self.capacity = [orders.setting(d.capacity, d.unit) for d in dimensions]
        self.speed = orders.setting("speed", UNITS["km/h"])
        self.pause, self.usual_limits = pause, usual_limits(orders, geometry)
        limit = orders.setting("vehicles")
        if limit is not None and not limit.is_integer():
            orders.faults.append(InputError("must be a whole number", field="vehicles"))
        self.limit = None if limit is None else int(limit)
        self.costs = [costs_of(cells, vehicle.row, geometry.length) for vehicle in vehicles]
        self.limits = [self.usual_limits | own_limits(cells, v.row, geometry) for v in vehicles]
        self.labels = [_labels(cells, vehicle) for vehicle in vehicles]
        self.permits: list[set[str]] = [set() for _ in vehicles]
        self.ends: list[tuple[int | None, int | None]] = []
        self.depot_hours: Hours = ALWAYS
        self.shifts: list[dict[int, Hours]] = []  # each vehicle's, by day
        self.carried: list[Carried] = []  # for each type, like the next
        self.type_labels: list[set[str]] = []

    def locate(self, places: list[Place], gazetteer: Gazetteer) -> None:
        """Find each start and end among `places`, or add it. The first is the depot, if none is."""
        ends = [[end and gazetteer.located(end) for end in (v.start, v.end)] for v in self.vehicles]
        own = [end for pair in ends for end in pair if end and not _is_depot(end, places[0])]
        at_depot = len(own) < sum(end is not None for pair in ends for end in pair)
        if ends and not at_depot and not (places[0].point or places[0].name):
            places[0] = own[0] if own else places[1]
        numbers = {places[0].key: 0}

        def number(place: Place | None) -> int | None:
            if place is None or _is_depot(place, places[0]):
                return place and 0
            if numbers.setdefault(place.key, len(places)) == len(places):
                places.append(place)
            return numbers[place.key]

        self.ends = [(number(start), number(end)) for start, end in ends]

    def permissions(self, row: Row) -> set[str]:
        """For each cell that names vehicles, a skill that only those have."""
        skills = set()
        mapping = self.mapping
        columns = (
            c for c in self.orders.all("vehicle") if c is not mapping.crew or mapping.keeps_crew
        )
        for text in filter(None, (column.text(row) for column in columns)):
            is_one = any(skill_name(text) in labels for labels in self.labels)
            if names := sorted(set(map(normal, [text] if is_one else listed(text)))):
                skills.add(skill := f"is {' or '.join(names)}")
                for labels, permits in zip(self.labels, self.permits, strict=True):
                    permits |= {skill} if labels.intersection(map(skill_name, names)) else set()
        return skills

    def lay_out_shifts(self, depot: Window | None, horizon: Horizon, days: list[int]) -> None:
        """A listed vehicle works its shift on each day that has orders."""
        self.horizon, self.days = horizon, days
        if depot:
            self.depot_hours = horizon.shift(depot, days[0], days[-1])
        if len(days) > 1 and not self.vehicles and depot and depot.closes and not depot.closes.day:
            self.mapping.warnings.append(
                "The orders span several days, so routes run from the first day's opening to the "
                "last day's closing, through the nights. A table of vehicles gives daily shifts."
            )
        daily, whole = [(day, day) for day in days], [(days[0], days[-1])]
        periods = [daily if _works_daily(vehicle, depot) else whole for vehicle in self.vehicles]
        why = f"Each of {len(periods):,} rows of vehicles makes one for each of {len(days):,} days."
        check_types(sum(map(len, periods)), "fleet", why * (len(days) > 1))
        for vehicle, (start, end), own in zip(self.vehicles, self.ends, periods, strict=True):
            self.shifts.append({})
            for first, last in own:
                opens, closes = horizon.shift(vehicle.shift, first, last)
                usual = horizon.shift(depot, first, last) if depot else ALWAYS
                opens = max(opens, usual[0]) if start == 0 or opens == -math.inf else opens
                closes = min(closes, usual[1]) if end == 0 or closes == math.inf else closes
                if opens > closes:
                    vehicle.shift.source.fault(
                        vehicle.shift.blamed, "the depot is closed during all of this shift"
                    )
                self.shifts[-1][first] = opens, max(opens, closes)

    @property
    def all_hours(self) -> list[Hours]:
        return [self.depot_hours, *(hours for shifts in self.shifts for hours in shifts.values())]

    def types(self, offset: float, timed: bool) -> tuple[list[VehicleType], list[Profile]]:
        timed |= any(closes < math.inf for _, closes in self.all_hours)
        timed |= any(costs.get("time_cost") for costs in self.costs)
        timed |= any(
            {"max_duration", "max_driving"} & set(own) for own in (self.usual_limits, *self.limits)
        )
        if not self.vehicles:
            capacity = [math.inf if limit is None else limit for limit in self.capacity]
            alike = VehicleType(count=self.limit, capacity=capacity, **self.usual_limits)
            alike = self._within(alike, self.depot_hours, self.pause, self.days, offset)
            return self._crews(alike), [self.geometry.profile(self.speed, timed)]
        speeds = [
            self.speed if vehicle.speed is None else vehicle.speed for vehicle in self.vehicles
        ]
        names = {s: f"speed {s or 0:g}" * (len(set(speeds)) > 1) for s in speeds}
        types = []
        for index, (shifts, speed) in enumerate(zip(self.shifts, speeds, strict=True)):
            is_daily, pause = len(shifts) > 1, self.vehicles[index].pause or self.pause
            for day, hours in shifts.items():
                days = [day] if is_daily else self.days
                vehicle = self._within(self._type(index, names[speed]), hours, pause, days, offset)
                name = vehicle.name + f", day {day - min(shifts) + 1}" * is_daily
                types.append(replace(vehicle, name=name))
                self.carried.append(self.vehicles[index].carried)
                self.type_labels.append(self.labels[index])
        self._note_costs()
        return types, [self.geometry.profile(speed, timed, name) for speed, name in names.items()]

    def _crews(self, alike: VehicleType) -> list[VehicleType]:
        """Vehicles that are not listed have the names that the table's own plan gives them."""
        crew = self.mapping.crew
        names = {normal(name): name for name in crew.distinct} if crew else {}
        types = [
            replace(
                alike, name=name, count=1, skills=frozenset([f"is {key}"] * self.mapping.keeps_crew)
            )
            for key, name in names.items()
        ]
        self.type_labels = [{skill_name(name)} for name in names.values()]
        spare = (alike.count or 0) - len(types)
        return types + [replace(alike, count=spare)] * (spare > 0) if types else [alike]

    def number_of(self, name: str, problem: Problem, time: float) -> int | None:
        """Of the vehicle that a cell names. Of its days, the first that is not over at `time`."""
        found = []
        for first, vehicle, labels in zip(
            problem.first_vehicles, problem.vehicle_types, self.type_labels, strict=False
        ):
            own = range(first, first + min(vehicle.count or 1, problem.requests))
            named = [n for n in own if skill_name(problem.vehicle_name(n)) == skill_name(name)]
            if numbers := named or [first] * (skill_name(name) in labels):
                found.append((not named, vehicle.late < time, numbers[0]))
        return min(found)[-1] if name and found else None

    def _type(self, index: int, profile: str) -> VehicleType:
        vehicle, (start, end) = self.vehicles[index], self.ends[index]
        limits = zip(vehicle.capacity, self.capacity, strict=True)
        running = any(costs.get("distance_cost") or costs.get("time_cost") for costs in self.costs)
        costs = {"distance_cost": 0.0 if running else 1.0} | self.costs[index]
        return VehicleType(
            vehicle.name,
            count=vehicle.number,
            start=start,
            end=end,
            capacity=[next((x for x in pair if x is not None), math.inf) for pair in limits],
            skills=vehicle.skills | self.permits[index],
            unloading=vehicle.unloading,
            fixed_cost=costs.get("fixed_cost", 0.0),
            distance_cost=costs["distance_cost"],
            time_cost=costs.get("time_cost", 0.0),
            profile=profile,
            **self.limits[index],
        )

    def _within(
        self,
        vehicle: VehicleType,
        hours: Hours,
        pause: Pause | None,
        days: list[int],
        offset: float,
    ) -> VehicleType:
        opens, closes = hours
        breaks = breaks_in(pause, hours, self.horizon, days, offset) if pause else []
        early = opens + offset if opens > -math.inf else 0.0
        return replace(vehicle, early=early, late=closes + offset, breaks=tuple(breaks))

    def _note_costs(self) -> None:
        given = {role for costs in self.costs for role in costs}
        if given == {"fixed_cost"}:
            column = self.mapping.having("fixed_cost")[0]
            message = f"{quote(column.title)} is the only cost. May each unit of distance cost 1?"
            self.mapping.doubts.ask(column.question("alone", message, AS_IT_IS))
        if "time_cost" in given:
            self.mapping.notes.append("The cost per time counts driving, not waiting or service.")
        for column in self.mapping.having(*given):
            both = zip(self.vehicles, self.costs, strict=True)
            if free := [vehicle.name for vehicle, costs in both if column.role not in costs]:
                self.mapping.doubts.ask(column.question_blanks(free, "Is that free?"))


def _works_daily(vehicle: Vehicle, depot: Window | None) -> bool:
    closing = vehicle.shift.closes or (depot.closes if depot else None)
    return closing is not None and not closing.day


def _is_depot(place: Place, depot: Place) -> bool:
    return not place.point and (
        not place.name
        or stop_type(place.name) == "depot"
        or normal(place.name) == normal(depot.name)
    )


def _labels(cells: Cells, vehicle: Vehicle) -> set[str]:
    """By which an order may name it: also its driver, its base, or any other of its notes."""
    columns = [c for c in cells.columns if c.attribute in (roles.NOTE, "place")]
    texts = [text for column in columns if (text := column.text(vehicle.row))]
    return set(map(skill_name, [vehicle.name, *texts, *(i for t in texts for i in listed(t))]))
