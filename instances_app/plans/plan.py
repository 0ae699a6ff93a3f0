"""A plan: each vehicle's whole day, and the orders that are left."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.dateformat import format as date_format

from instances_app.models import Mark, PlanVersion, Run, Solution
from instances_app.plans.calls import (
    END,
    EXCHANGE,
    NOT_MADE,
    PAST,
    UNDER_WAY,
    Call,
    Round,
    Stop,
    last_spot,
    with_ids,
)
from instances_app.plans.orders import Orders
from instances_app.plans.situation import Situation, Track
from instances_app.plans.timing import Timing
from instances_app.plans.whereabouts import Load, Whereabouts, failure_in_words, returns_of
from solvers.problem import Problem
from solvers.problem.solution import Objective
from solvers.problem.validation import MAX_VEHICLES
from solvers.verify.timetable import Trip

Marks = dict[tuple[str, str], Mark]  # by the vehicle's key and the call's id


class Left(NamedTuple):
    """An order that is not served."""

    stops: list[Stop]  # those that it lacks
    reason: str
    where: str  # its load, once the day has begun


class Routes(NamedTuple):
    """Of the orders' own problem, or of what is left of it."""

    problem: Problem
    by_vehicle: Mapping[int, list[int]]
    unserved: list[dict[str, Any]] = []  # as in a result


def version_of(row: Run | Solution) -> PlanVersion | None:
    if isinstance(row, Solution):
        return version_of(row.run) if row.run else None
    return PlanVersion.objects.select_related("day", "orders").filter(run=row).first()


def plan_of(row: Run | Solution, carried: bool) -> "Plan":
    version = version_of(row)
    situation = Situation.of(version.situation if version else {})
    orders = Orders(version.orders if version else row.instance, carried, situation.keys)
    unserved = row.result["unserved"] if isinstance(row, Run) and row.result else []
    routes = dict(zip(row.route_vehicles, row.routes, strict=True))
    marks = {(mark.vehicle, mark.call): mark for mark in version.day.marks.all()} if version else {}
    situation = situation if carried else situation.without_carried()
    return Plan(orders, Routes(row.instance.problem, routes, unserved), situation, marks, version)


class Plan:
    def __init__(
        self,
        orders: Orders,
        routes: Routes,
        situation: Situation,
        marks: Marks,
        version: PlanVersion | None = None,
    ) -> None:
        self.orders, self.routes, self.situation, self.marks = orders, routes, situation, marks
        self.problem, self.details, self.clock = orders.problem, orders.details, orders.clock
        self.version, self.now = version, situation.now
        self.has_costs = self.problem.objective == Objective.COST
        self.trips: dict[int, Trip] = {}  # of what lies ahead
        rounds = sorted(self._rounds(), key=lambda one: one.vehicle)
        self.whereabouts = Whereabouts({one.key: one.calls for one in rounds})
        self.rounds = list(map(self._followed, rounds))
        self.unserved = list(self._unserved())

    def only(self, vehicle: int) -> None:
        self.rounds, self.unserved = [r for r in self.rounds if r.vehicle == vehicle], []

    def stop(self, node: int) -> Stop:
        """Of its routes' problem."""
        return self.situation.stops[node - 1] if self.situation.stops else self.orders.stop(node)

    def given(self) -> "Plan | None":
        """The table's own plan, while that can be compared with this one."""
        routes = dict(self.details.given)
        if not routes or self.begun or not self.situation.is_whole_day:
            return None
        firsts = self.problem.pairs[:, 0].tolist()
        lacking = [{"pickup": node, "reason": "the table gives it no turn"} for node in firsts]
        situation = Situation(keys=self.orders.keys)
        return Plan(self.orders, Routes(self.problem, routes, lacking), situation, {})

    # The rounds

    def _rounds(self) -> Iterator[Round]:
        orders, tracks = self.orders, self.situation.tracks
        numbers = {orders.vehicle_key(number): number for number in self.routes.by_vehicle}
        for count, key in enumerate([*numbers, *(k for k in tracks if k not in numbers)], 1):
            number = numbers.get(key) or orders.vehicle_number(key)
            track = tracks.get(key) or self._at_home(numbers[key])
            ahead = self._ahead(number, track) if number else []
            if calls := self._marked(key, track.calls + ahead):
                yield Round(
                    number or MAX_VEHICLES + count,
                    key,
                    self.problem.vehicle_name(number) if number else track.name,
                    orders.vehicle_carried(number) if number else track.carried,
                    self.problem.type_of(number) if number else None,
                    (track if track.calls or not number else self._at_home(number)).fixed_cost,
                    calls,
                    len(track.calls),
                    track.broken,
                )

    def _at_home(self, vehicle: int) -> Track:
        return Track("", fixed_cost=self.problem.type_of(vehicle).fixed_cost)

    def _ahead(self, vehicle: int, track: Track) -> list[Call]:
        """One that is out still has its way home, though it has no more stops."""
        route, told = self.routes.by_vehicle.get(vehicle, []), self.situation.told
        stops = {node: stop for node in route if (stop := self.stop(node)).key}
        is_open = self.problem.type_of(vehicle).end is None
        is_home = is_open or not track.calls or track.calls[-1].stop.action == END
        if not stops and (is_home or track.broken):
            return []
        timing = Timing(self.orders, self.routes.problem, stops, vehicle, track.calls, told)
        self.trips[vehicle] = timing.trip
        return timing.calls()

    def _marked(self, vehicle: str, calls: list[Call]) -> list[Call]:
        return [
            call._replace(progress=mark.outcome)
            if (mark := self.marks.get((vehicle, call.id)))
            else call
            for call in with_ids(calls)
        ]

    def _followed(self, one: Round) -> Round:
        """With each call's progress, the ride that ends there, and what is then really aboard."""
        rides = {r.last.id: r.length for r in self.whereabouts.rides if r.load.holder == one.key}

        def followed(index: int, call: Call) -> Call:
            progress = call.progress
            if (one.key, call.id) in self.whereabouts.void:
                progress = NOT_MADE
            elif not progress and index < one.past and self.now is not None:
                progress = PAST if call.start <= self.now else UNDER_WAY
            is_ride = call.id and self.orders.is_ride(call.stop)
            return call._replace(
                progress=progress,
                ride=rides.get(call.id) if is_ride else None,
                aboard=self.whereabouts.totals[one.key][index],
            )

        return replace(one, calls=[followed(*pair) for pair in enumerate(one.calls)])

    # The orders

    @property
    def begun(self) -> bool:
        return self.now is not None or bool(self.marks)

    @cached_property
    def by_key(self) -> dict[str, Round]:
        return {one.key: one for one in self.rounds}

    def _unserved(self) -> Iterator[Left]:
        """By following the loads, so it does not rest on what the search says it served."""
        state, cancelled = self.whereabouts, set(self.situation.cancelled)
        reasons = {self.stop(item["pickup"]).key: item["reason"] for item in self.routes.unserved}
        undelivered = {
            key: load
            for (key, for_end), load in state.aboard.items()
            if not for_end or self.by_key[load.holder].broken
        }
        for key in dict.fromkeys([*self.orders.keys, *undelivered]):
            is_wanted, load = key in self.orders.rows and key not in cancelled, undelivered.get(key)
            lacking = self._lacking(key) if is_wanted else []
            reason = (
                reasons.get(key, "it is optional, and was left") if is_wanted else "it is cancelled"
            )
            if failed := state.failed.get(key):
                reason = failure_in_words(failed)
            if lacking or load:
                stops = lacking or [undelivered[key].stop]
                yield Left(stops, reason, self._where(stops[0], load) if self.begun else "")

    def _lacking(self, key: int) -> list[Stop]:
        state, stops = self.whereabouts, self.orders.stops(self.orders.rows[key])
        if stops[0].part not in state.done:
            return stops[-1:] if stops[0].part in state.aboard else stops
        has_returns = stops[0].action == EXCHANGE and (key, True) not in state.done
        return [returns_of(stops[0])] if has_returns else []

    def _where(self, first: Stop, load: Load | None) -> str:
        if load is None:
            places = {"pickup": f"at its pickup, {first.spot}", "visit": ""}
            return places.get(first.action, "at the depot")
        one = self.by_key[load.holder]
        return f"aboard {one.name}" + f", which stands at {last_spot(one.calls)}" * one.broken

    # The totals

    @property
    def distance(self) -> float:
        return math.fsum(one.distance for one in self.rounds)

    @property
    def duration(self) -> float:
        return math.fsum(one.duration for one in self.rounds)

    @property
    def cost(self) -> float:
        """With the prices of the optional orders that are left."""
        rows = (self.orders.rows.get(left.stops[0].key or 0) for left in self.unserved)
        prices = [self.problem.prices.item(row) for row in rows if row is not None]
        return math.fsum([*(one.cost for one in self.rounds), *filter(math.isfinite, prices)])

    @property
    def served(self) -> int:
        left = {order.stops[0].key for order in self.unserved}
        return len({key for key, _ in self.whereabouts.done} - left)

    @property
    def wanted(self) -> int:
        return self.served + len(self.unserved)

    # In words

    @property
    def title(self) -> str:
        return str(self.version or self.orders.instance)

    @property
    def stamp(self) -> str:
        """Its name, date and version, by which a sheet of paper is told from any other."""
        version, day = self.version, self.orders.day
        made = (version.day if version else self.orders.instance).created_at
        date = date_format(day, "l j F Y") if day else f"made on {date_format(made, 'j F Y')}"
        return (
            f"{version.day}, {date}, version {version.number}"
            if version
            else f"{self.title}, {date}"
        )

    @cached_property
    def successor(self) -> PlanVersion | None:
        return self.version and self.version.superseded_by()

    @property
    def pulse(self) -> str:
        """It changes whenever a page that is open should."""
        marked = max((mark.marked_at for mark in self.marks.values()), default="")
        return f"{self.title} {self.successor} {len(self.marks)} {marked}"

    @property
    def now_in_words(self) -> str | None:
        return None if self.now is None else self.clock.time(self.now)

    def time_at(self, call: Call, value: float) -> str:
        return self.clock.time_by(call.leave_by, value)
