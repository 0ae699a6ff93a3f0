"""Following every load through the vehicles' calls."""

import heapq
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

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
        self.totals: dict[str, list[list[float]]] = defaultdict(list)  # aboard after each call
        self._sums: dict[str, Any] = defaultdict(float)
        each = ([(vehicle, call) for call in own] for vehicle, own in calls.items())
        for vehicle, call in heapq.merge(*each, key=lambda x: (x[1].start, bool(x[1].stop.source))):
            self._follow(vehicle, call)

    def held_by(self, vehicle: str) -> list[Load]:
        return [load for load in self.aboard.values() if load.holder == vehicle]

    def _follow(self, vehicle: str, call: Call) -> None:
        stop = call.stop
        for goods in call.loaded:
            self._load(
                Load(goods, vehicle, call, call.departure if stop.action == START else call.start)
            )
        if stop.key and not self._is_possible(vehicle, stop):
            self.void.add((vehicle, call.id))
        elif stop.key and call.progress == FAILED:
            self.failed[stop.key] = call
        elif stop.key:
            self.failed.pop(stop.key, None)
            self._serve(vehicle, call)
        self.totals[vehicle].append(
            (np.zeros(len(call.aboard)) + self._sums[vehicle]).round(9).clip(0).tolist()
        )
        for load in self.held_by(vehicle) if stop.action == END else ():
            if load.stop.for_end:
                self.rides.append(Ride(self._unload(load.stop.part), call))

    def _load(self, load: Load) -> None:
        self.aboard[load.stop.part] = load
        self._sums[load.holder] += np.array(load.stop.amounts)

    def _unload(self, part: Part) -> Load:
        load = self.aboard.pop(part)
        self._sums[load.holder] -= np.array(load.stop.amounts)
        return load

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
            self._load(self._unload(stop.part)._replace(holder=vehicle))
            return
        if stop.action not in (PICKUP, VISIT):
            self.rides.append(Ride(self._unload(stop.part), call))
        if stop.action == EXCHANGE:
            self.done.add(stop.part)
            stop = returns_of(stop)
        if stop.action == PICKUP:
            self._load(Load(stop, vehicle, call, call.departure))
        if stop.action != PICKUP or stop.for_end:
            self.done.add(stop.part)


def returns_of(exchange: Stop) -> Stop:
    """What it collects, as a stop by itself."""
    return exchange._replace(action=PICKUP, amounts=exchange.returns, returns=(), for_end=True)


def failure_in_words(failed: Call) -> str:
    return f"the driver marked its {failed.stop.action} as failed"
