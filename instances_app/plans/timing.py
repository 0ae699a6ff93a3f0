"""A route's calls, at the times that the plan chooses."""

import math
from collections.abc import Iterator, Mapping, Sequence

from instances_app.plans.calls import END, LONG_WAIT, PICKUP, START, Call, Spot, Stop, last_spot
from instances_app.plans.orders import Orders
from instances_app.tables.events import BREAK, Event, events_of, stop_numbers
from solvers.dispatch.easing import eased
from solvers.dispatch.holding import as_before
from solvers.dispatch.rides import with_short_rides
from solvers.problem import Problem
from solvers.verify.checker import stay_cost, travel_cost
from solvers.verify.timetable import Trip, Visit

ON_THE_WAY = Spot("On the way", None)


class Timing:
    """Of a route of `problem`, whose nodes `stops` describes. `past` is what the vehicle has done.

    A vehicle that has not left yet leaves as late as it can without delaying any stop.
    """

    def __init__(
        self,
        orders: Orders,
        problem: Problem,
        stops: Mapping[int, Stop],
        vehicle: int,
        past: Sequence[Call],
        told: Mapping[str, float],
    ) -> None:
        self.orders, self.stops, self.vehicle, self.past = orders, stops, vehicle, past
        self.trip = self._timed(eased(Trip(problem, list(stops), problem.type_of(vehicle))), told)
        self.visits = self.trip.visits()

    def _timed(self, trip: Trip, told: Mapping[str, float]) -> Trip:
        """Riders keep the pickup times that they were `told`. Goods are not worth a long wait."""
        stops, request_of = self.stops, trip.problem.request_of
        times = {node: told[stop.code] for node, stop in stops.items() if stop.code in told}
        if riders := {request_of[n] for n, stop in stops.items() if self.orders.is_ride(stop)}:
            pickups = {
                node: time
                for node, time in times.items()
                if request_of[node] in riders and stops[node].action == PICKUP
            }
            return self._leaving(with_short_rides(trip, riders, pickups))
        soonest = self._leaving(trip)
        if not times:
            return soonest
        held = self._leaving(as_before(trip, times))
        wait = _duration(held) - _duration(soonest)
        return held if wait <= LONG_WAIT * self.orders.clock.minute else soonest

    def _leaving(self, trip: Trip) -> Trip:
        return trip if self.past else trip.leaving_late(1)

    def calls(self) -> list[Call]:
        calls = list(self._calls())
        if self.past:
            return calls
        problem, first = self.trip.problem, calls[0]
        goods = [
            s for n, s in self.stops.items() if problem.kind_of(problem.request_of[n]).from_start
        ]
        first = first._replace(loaded=[stop.without_carried() for stop in goods])
        if first.stop.action == START:  # what is left of a day has the loading before the start
            begins = first.start - float(self.orders.problem.service[0] - problem.service[0])
            first = first._replace(arrival=begins, start=begins)
        return [first, *calls[1:]]

    def _calls(self) -> Iterator[Call]:
        trip, visits = self.trip, self.visits
        latest = trip.latest_departures(self._as_printed([visit.departure for visit in visits]))
        stores = [node for node, stop in self.stops.items() if stop.source]
        before = max((call.number or 0 for call in self.past), default=0)
        numbers = [before + number for number in stop_numbers(trip, visits, stores)]
        for event in events_of(trip, visits):
            k = event.position
            began = visits[k - 1].departure if k else event.start
            times = event.arrival, event.start, event.departure
            if event.node is None:
                yield Call(self._break(event), began, event.arrival, *times, event.loads)
            elif k or not self.past:
                yield Call(
                    self._stop(k) if k else self._stop(k)._replace(amounts=event.loads),
                    *_driven_between(began, visits[k]),
                    *times,
                    event.loads,
                    number=numbers[k] if event.node else None,
                    leave_by=max(latest[k], event.departure),
                    leg=event.leg * self.orders.details.distance_scale,
                    driving=visits[k].travel,
                    travel_cost=travel_cost(trip, k),
                    stay_cost=stay_cost(trip, k),
                )

    def _stop(self, position: int) -> Stop:
        node = self.trip.nodes[position]
        return (
            self.stops[node] if node else self.orders.end(self.vehicle, END if position else START)
        )

    def _break(self, event: Event) -> Stop:
        """It is where its leg ends, or else where that begins."""
        k, places = event.position, self.trip.places
        at_end = event.place == places[k]
        spot = last_spot(self.past) if self.past and k == 1 else self._stop(k - 1).spot
        spot = self._stop(k).spot if at_end else spot
        return Stop(
            BREAK, ON_THE_WAY if event.on_the_road else spot, event.name, windows=event.windows
        )

    def _as_printed(self, departures: list[float]) -> list[float]:
        """Where that is earlier: a driver who keeps to the sheet starts a ride at its minute."""
        clock, (first, *others) = self.orders.clock, departures
        printed = [clock.rounded(first, math.floor), *map(clock.rounded, others)]
        return list(map(min, departures, printed))


def _duration(trip: Trip) -> float:
    visits = trip.visits()
    return visits[-1].start - visits[0].start


def _driven_between(began: float, visit: Visit) -> tuple[float, float]:
    """When the driving of a leg begins and ends, between the breaks at its two ends."""
    before = [rest.end for rest in visit.rests if rest.driven == 0 < visit.travel]
    after = [rest.arrival for rest in visit.rests if rest.driven == visit.travel]
    return max([began, *before]), min([visit.arrival, *after])
