"""Following every load through the vehicles' calls."""

import heapq
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from instances_app.plans.calls import (
    END,
    EXCHANGE,
    FAILED,
    PICKUP,
    START,
    VISIT,
    Call,
    Part,
    Stop,
)


class Load(NamedTuple):
    stop: Stop  # that says what it is
    holder: str  # the key of the vehicle that has it
    first: Call  # at which it first came aboard
    since: float


class Ride(NamedTuple):
    load: Load
    last: Call

    @property
    def length(self) -> float:
        return self.last.start - self.load.since


class Whereabouts:
    """How things stand after these calls, which are by the vehicles' keys."""

    def __init__(self, calls: Mapping[str, Sequence[Call]]) -> None:
        self.aboard: dict[Part, Load] = {}
        self.done: set[Part] = set()  # delivered or visited; if it is for the end, collected
        self.failed: dict[int, Call] = {}  # by order, unless a later try worked
        self.void: set[tuple[str, str]] = set()  # calls that lack their load, with their vehicles
        self.rides: list[Ride] = []
        each = ([(vehicle, call) for call in own] for vehicle, own in calls.items())
        for vehicle, call in heapq.merge(*each, key=lambda x: (x[1].start, bool(x[1].stop.source))):
            self._follow(vehicle, call)

    def held_by(self, vehicle: str) -> list[Load]:
        return [load for load in self.aboard.values() if load.holder == vehicle]

    def _follow(self, vehicle: str, call: Call) -> None:
        stop = call.stop
        left = call.departure if stop.action == START else call.start
        self.aboard |= {goods.part: Load(goods, vehicle, call, left) for goods in call.loaded}
        if stop.action == END:
            for load in self.held_by(vehicle):
                if load.stop.for_end:
                    self.rides.append(Ride(self.aboard.pop(load.stop.part), call))
        elif stop.key and not self._is_possible(vehicle, stop):
            self.void.add((vehicle, call.id))
        elif stop.key and call.progress == FAILED:
            self.failed[stop.key] = call
        elif stop.key:
            self.failed.pop(stop.key, None)
            self._serve(vehicle, call)

    def _is_possible(self, vehicle: str, stop: Stop) -> bool:
        load = self.aboard.get(stop.part)
        if stop.source:
            return load is not None
        if stop.action in (PICKUP, VISIT):
            return load is None and stop.part not in self.done
        return load is not None and load.holder == vehicle

    def _serve(self, vehicle: str, call: Call) -> None:
        stop = call.stop
        if stop.source:
            self.aboard[stop.part] = self.aboard[stop.part]._replace(holder=vehicle)
            return
        if stop.action not in (PICKUP, VISIT):
            self.rides.append(Ride(self.aboard.pop(stop.part), call))
        if stop.action == EXCHANGE:
            self.done.add(stop.part)
            stop = returns_of(stop)
        if stop.action == PICKUP:
            self.aboard[stop.part] = Load(stop, vehicle, call, call.departure)
        if stop.action != PICKUP or stop.for_end:
            self.done.add(stop.part)


def returns_of(exchange: Stop) -> Stop:
    """What it collects, as a stop by itself."""
    return exchange._replace(action=PICKUP, amounts=exchange.returns, returns=(), for_end=True)
