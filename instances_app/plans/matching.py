"""From one version of a user's orders to the next: which is which, and what still fits."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable

from instances_app.models import Instance, Run
from instances_app.plans.orders import details_of
from solvers.problem import Problem
from solvers.verify.warm_start import Start, fitting_part

Key = Callable[[Problem, int], Hashable]


def same_orders(old: Instance, new: Instance) -> dict[int, int]:
    """The new row of each old order that is still there. Names that are row numbers say nothing."""
    if old == new:
        return {row: row for row in range(old.requests)}
    named = all(details_of(instance, carried=False).named for instance in (old, new))
    keys: list[Key] = [lambda p, row: (p.request_name(row), _places(p, row)), Problem.request_name]
    keys = keys if named else [terms_of, _places]
    matched: dict[int, int] = {}
    for key in keys:
        free: dict[Hashable, deque[int]] = defaultdict(deque)
        for row in sorted(set(range(new.requests)) - set(matched.values())):
            free[key(new.problem, row)].append(row)
        for row in range(old.requests):
            if row not in matched and (rows := free.get(key(old.problem, row))):
                matched[row] = rows.popleft()
    return matched


def _places(problem: Problem, row: int) -> Hashable:
    places = problem.place[problem.pairs[row]]
    return (places if problem.coords is None else problem.coords[places]).tobytes()


def terms_of(problem: Problem, row: int) -> Hashable:
    """All that an order asks for."""
    pair = problem.pairs[row]
    arrays = (problem.loads, problem.preloads, problem.service, problem.setup)
    limits = (problem.skills[row], problem.max_ride[row], problem.prices[row])
    others = (problem.priorities[row], problem.kind_of(row), *map(problem.windows_of, pair))
    drawn = problem.coords is not None and _places(problem, row)
    return drawn, *limits, *others, *(array[pair].tobytes() for array in arrays)


def what_still_fits(previous: Run, instance: Instance) -> Start:
    """Each route stays with the vehicle of its name. One whose vehicle is gone is dissolved."""
    old, new = previous.instance.problem, instance.problem
    stops = {
        before: after
        for row, twin in same_orders(previous.instance, instance).items()
        for before, after in zip(old.pairs[row].tolist(), new.pairs[twin].tolist(), strict=True)
    }
    free = _vehicles_by_name(new, len(previous.routes))
    kept: dict[int, list[int]] = {}
    for route, before in zip(previous.routes, previous.route_vehicles, strict=True):
        names = (old.vehicle_name(before), old.type_of(before).name)
        vehicle = next((v for name in names for v in free.get(name, ()) if v not in kept), None)
        if vehicle and (
            part := fitting_part(new, [stops[s] for s in route if s in stops], vehicle)
        ):
            kept[vehicle] = part
    return [kept[vehicle] for vehicle in sorted(kept)], sorted(kept)


def _vehicles_by_name(problem: Problem, most: int) -> dict[str, list[int]]:
    """Under their own names, and under their types'."""
    found = defaultdict(list)
    for first, vehicle in zip(problem.first_vehicles, problem.vehicle_types, strict=True):
        for number in range(first, first + min(vehicle.count or most, problem.requests)):
            found[problem.vehicle_name(number)].append(number)
            found[vehicle.name].append(number)
    return found
