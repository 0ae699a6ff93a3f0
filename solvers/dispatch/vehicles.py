"""Giving single vehicles terms of their own. Every vehicle keeps its number."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from solvers.problem import Problem
from solvers.problem.fleet import VehicleType


def singled_out(
    problem: Problem, vehicles: Collection[int], change: Callable[[int, VehicleType], VehicleType]
) -> tuple[VehicleType, ...]:
    """The types, with one for each of `vehicles`. `change` gets each, after its first number."""
    return tuple(change(number, vehicle) for number, vehicle in _split(problem, vehicles))


def _split(problem: Problem, vehicles: Collection[int]) -> Iterator[tuple[int, VehicleType]]:
    last = {problem.type_index(number): number for number in sorted(vehicles)}
    for index, vehicle in enumerate(problem.vehicle_types):
        first = problem.first_vehicles[index]
        singles = range(first, last.get(index, 0) + 1)
        for number in singles:
            name = vehicle.name and problem.vehicle_name(number)
            yield number, replace(vehicle, name=name, count=1)
        if not singles:
            yield first, vehicle
        elif (others := vehicle.count and vehicle.count - len(singles)) != 0:
            name = vehicle.name and f"Another {vehicle.name}"
            yield singles.stop, replace(vehicle, name=name, count=others)


def idle(vehicle: VehicleType) -> VehicleType:
    """It can serve nothing."""
    no_room = [0.0] * len(vehicle.capacity)
    return replace(vehicle, max_stops=0, capacity=tuple(no_room), skills=frozenset(), breaks=())


def carrying(vehicle: VehicleType, load: ArrayLike) -> VehicleType:
    """With a load that stays aboard throughout, and so only takes room."""

    def less(limits: tuple[float, ...]) -> tuple[float, ...]:
        return limits and tuple(np.subtract(limits, load).clip(0).tolist())

    breaks = tuple(replace(each, max_load=less(each.max_load)) for each in vehicle.breaks)
    return replace(vehicle, capacity=less(vehicle.capacity), breaks=breaks)


def with_stranded(problem: Problem, stranded: Mapping[int, int]) -> Problem:
    """The loads of these requests stay aboard these vehicles, undelivered."""

    def change(number: int, vehicle: VehicleType) -> VehicleType:
        stops = [problem.pairs[r, 0] for r, holder in stranded.items() if holder == number]
        return carrying(vehicle, problem.preloads[stops].sum(axis=0)) if stops else vehicle

    if not stranded:
        return problem
    return replace(problem, vehicle_types=singled_out(problem, set(stranded.values()), change))
