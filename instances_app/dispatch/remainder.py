"""What is left of a day, as an ordinary problem. Its vehicles have the table's numbers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from instances_app.dispatch.network import Network
from instances_app.dispatch.tasks import AT_HOME, Side, Task, having_left
from instances_app.plans.calls import END, VISIT, Spot, Stop, last_spot
from instances_app.plans.situation import Situation, Track
from instances_app.plans.whereabouts import Whereabouts
from instances_app.tables.events import BREAK
from solvers import model
from solvers.dispatch.vehicles import carrying, idle, singled_out
from solvers.problem import Problem
from solvers.problem.fleet import BY_STOP, Break, Profile, VehicleType
from solvers.problem.validation import break_fault
from solvers.verify.tolerance import widened

NOTHING = "nothing is left to do"  # the one request of a problem that would have none


class Remainder:
    def __init__(
        self, network: Network, situation: Situation, state: Whereabouts, tasks: list[Task]
    ) -> None:
        self.network, self.orders, self.whole = network, network.orders, network.problem
        self.now, self.state = -math.inf if situation.now is None else situation.now, state
        self.to_deliver = {task.sides[0].words.part for task in tasks if task.holder}
        numbers = {key: self.orders.vehicle_number(key) for key in situation.tracks}
        self.tracks = {n: situation.tracks[key] for key, n in numbers.items() if n}
        out = sum(track.is_out for track in self.tracks.values())
        self.may_leave = out < (self.whole.vehicle_limit or math.inf)
        self.types = singled_out(self.whole, self.tracks, self._vehicle)
        self.tasks, self.homeward = list(tasks), dict[int, int]()  # requests, by vehicle
        for number in self._with_only_a_way_home(tasks):
            self.homeward[number] = len(self.tasks)
            self.tasks.append(self._setting_off(number))
        self.tasks = self.tasks or [_visit(model.Stop(network.place(0)), NOTHING)]
        self.sides = [task.sides[0] for task in self.tasks]
        self.sides += [side for task in self.tasks for side in task.sides[1:]]

    def problem(self, name: str) -> Problem:
        problem = model.build_problem(
            [task.request for task in self.tasks],
            self.types,
            coords=self.network.points,
            profiles=list(map(self._by_stop, self.network.profiles())),
            objective=self.whole.objective,
            name=name,
            geographic=self.whole.geographic,
            clock=self.whole.clock,
        )
        return replace(problem, vehicle_limit=self.whole.vehicle_limit)

    def _with_only_a_way_home(self, tasks: list[Task]) -> Iterator[int]:
        """They may get no stops, and then still drive. A limit on stops would count the visit."""
        loaded = {task.holder for task in tasks}
        for number, track in self.tracks.items():
            terms = self.whole.type_of(number)
            is_due = track.is_out and terms.end is not None and track.calls[-1].stop.action != END
            if (
                is_due
                and terms.max_stops == math.inf
                and self.orders.vehicle_key(number) not in loaded
            ):
                yield number

    def _setting_off(self, number: int) -> Task:
        """A visit where it stands, so that no search takes leaving it idle for a saving."""
        firsts = accumulate((terms.count or 0 for terms in self.types), initial=1)
        terms = dict(zip(firsts, self.types, strict=False))[number]
        stop = model.Stop(terms.start or 0, early=terms.early, late=terms.early)
        name = f"{self.whole.vehicle_name(number)} drives on"
        return _visit(stop, name, having_left(self.orders.vehicle_key(number)))

    def _by_stop(self, profile: Profile) -> Profile:
        """A stop that the day itself has made is the same for every profile."""
        changes = {
            name: [
                own[side.node - 1] if side.node else getattr(side.terms, name, 0.0)
                for side in self.sides
            ]
            for name in BY_STOP
            if (own := getattr(profile, name)) is not None
        }
        return replace(profile, **changes)  # type: ignore[arg-type]

    def _vehicle(self, number: int, vehicle: VehicleType) -> VehicleType:
        track = self.tracks.get(number, Track(""))
        end = None if vehicle.end is None else self.network.place(vehicle.end)
        if track.is_out:
            vehicle = self._out(number, vehicle, track)
        else:
            vehicle = self._at_home(vehicle, track)
        is_over = vehicle.early > vehicle.late
        vehicle = replace(vehicle, end=end, late=max(vehicle.early, vehicle.late))
        if track.broken or (not track.is_out and (is_over or not self.may_leave)):
            return idle(vehicle)
        return replace(vehicle, breaks=tuple(_that_fit(vehicle)))

    def _at_home(self, vehicle: VehicleType, track: Track) -> VehicleType:
        """Its loading comes before its start, since those that are out have none."""
        begins = max(vehicle.early, self.now, track.ready)
        return replace(
            vehicle,
            start=None if vehicle.start is None else self.network.place(vehicle.start),
            early=begins + self.whole.service.item(0),
            skills=vehicle.skills | {AT_HOME},
            breaks=tuple(_due_after(vehicle.breaks, begins + self.whole.service.item(0))),
        )

    def _out(self, number: int, vehicle: VehicleType, track: Track) -> VehicleType:
        """With what is left of its limits, and no fixed cost."""
        calls, key = track.calls, self.orders.vehicle_key(number)
        first, loads = calls[0], self.state.held_by(key)
        left = first.start if first.stop.key or first.stop.action == BREAK else first.departure
        rides = [load.since + load.stop.max_ride for load in loads if load.stop.for_end]
        distance = math.fsum(call.leg for call in calls) / self.orders.details.distance_scale
        taken = sum(call.stop.action == BREAK for call in calls)
        has_set_up = bool(calls[-1].stop.key) or len(calls) == 1
        vehicle = replace(
            vehicle,
            start=self.network.place(self.network.find(last_spot(calls)), apart=not has_set_up),
            early=track.ready,
            late=min(vehicle.late, left + vehicle.max_duration, *rides),
            max_duration=math.inf,
            max_stops=max(0, vehicle.max_stops - sum(bool(call.stop.key) for call in calls)),
            max_distance=max(0, vehicle.max_distance - distance),
            max_driving=max(0, vehicle.max_driving - math.fsum(call.driving for call in calls)),
            fixed_cost=0.0,
            skills=vehicle.skills | {having_left(key)},
            breaks=tuple(_due_after(vehicle.breaks, left)[taken:]),
        )
        others = [load.stop.amounts for load in loads if load.stop.part not in self.to_deliver]
        return carrying(vehicle, np.sum(others, axis=0))


def _visit(stop: model.Stop, name: str, *skills: str) -> Task:
    """It is of no order, and no plan shows it."""
    words = Stop(VISIT, Spot("", None), name)
    return Task(model.Request(visit=stop, name=name, skills=skills), [Side(stop, words)])


def _due_after(breaks: Sequence[Break], leaving: float) -> list[Break]:
    """A vehicle that leaves after the hours of a break does not take it."""
    return [each for each in breaks if widened(each.windows[-1][1]) >= leaving]


def _that_fit(vehicle: VehicleType) -> Iterator[Break]:
    """One whose hours have passed is taken at once, if the shift has room for it."""
    time, dimensions = vehicle.early, len(vehicle.capacity)
    for each in vehicle.breaks:
        if each.windows[-1][1] < time:
            each = replace(each, windows=((time, time),))
        if not break_fault(replace(vehicle, early=time, breaks=(each,)), dimensions):
            time = next(max(time, opens) for opens, closes in each.windows if time <= closes)
            time += each.length
            yield each
