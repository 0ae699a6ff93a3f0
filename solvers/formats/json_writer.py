"""Writing pdsite's own JSON form of an instance."""

import math
from typing import Any

import numpy as np

from solvers.formats.json_form import COSTS, ENDS, LIMITS, OPEN
from solvers.problem import Problem
from solvers.problem.additions import facts_of_profile
from solvers.problem.description import RequestKind
from solvers.problem.fingerprint import has_plain_form
from solvers.problem.fleet import BY_STOP, Break, Profile, Unloading, VehicleType
from solvers.problem.metrics import Floats, Metric
from solvers.problem.windows import Windows

Form = dict[str, Any]
ROLES = {
    RequestKind.PAIR: ENDS,
    RequestKind.DELIVERY: ("delivery",),
    RequestKind.PICKUP: ("pickup",),
    RequestKind.EXCHANGE: ("delivery",),
    RequestKind.VISIT: ("visit",),
}


def problem_to_json(problem: Problem) -> Form:
    """The JSON form, which reads back to the same fingerprint."""
    return _plain(problem) if has_plain_form(problem) else _general(problem)


def _plain(problem: Problem) -> Form:
    def stop(node: int) -> Form:
        return _point(problem, node) | _times(problem, node)

    requests = [
        _name(problem, row)
        | {"load": _number(problem.demand[pair[0]])}
        | {end: {"stop": node} | stop(node) for end, node in zip(ENDS, pair, strict=True)}
        for row, pair in enumerate(problem.pairs.tolist())
    ]
    travel = _travel(problem.profile)
    return {
        "name": problem.name,
        "vehicles": problem.fleet,
        "capacity": _number(problem.capacity),
        **{key: travel.pop(key) for key in ("metric", "speed")},
        "clock": problem.clock,
        "depot": stop(0),
        "requests": requests,
        **travel,
    }


def _general(problem: Problem) -> Form:
    drawn = problem.coords is not None
    return _given(
        name=problem.name,
        objective=problem.objective.value,
        clock=problem.clock,
        vehicles=problem.vehicle_limit,
        depot={"service": _number(problem.service[0])} if problem.service[0] else None,
        vehicle_types=list(map(_vehicle_type, problem.vehicle_types)),
        requests=[_request(problem, row) for row in range(problem.requests)],
        places=[_point(problem, place) for place in range(problem.places)] if drawn else None,
        profiles=[_given(name=profile.name, **_travel(profile)) for profile in problem.profiles],
    )


def _vehicle_type(vehicle: VehicleType) -> Form:
    return _given(
        name=vehicle.name,
        id=vehicle.id,
        count=vehicle.count or "any",
        start=OPEN if vehicle.start is None else vehicle.start,
        end=OPEN if vehicle.end is None else vehicle.end,
        capacity=list(map(_number, vehicle.capacity)),
        skills=sorted(vehicle.skills),
        profile=vehicle.profile,
        **{key: _number(getattr(vehicle, key)) for key in ("early", "late", *LIMITS, *COSTS)},
        breaks=list(map(_break, vehicle.breaks)),
        unloading=None if vehicle.unloading == Unloading.ANY else vehicle.unloading.value,
    )


def _break(each: Break) -> Form:
    return _given(
        name=each.name,
        id=each.id,
        length=_number(each.length),
        **_windows(each.windows),
        max_load=list(map(_number, each.max_load)),
    )


def _request(problem: Problem, row: int) -> Form:
    kind, nodes = problem.kind_of(row), problem.stops_of(row)
    loads, preloads = (list(map(_number, a[nodes[0]])) for a in (problem.loads, problem.preloads))
    return _name(problem, row) | _given(
        load=None if kind == RequestKind.VISIT else preloads if kind.from_start else loads,
        returns=loads if kind == RequestKind.EXCHANGE else None,
        skills=sorted(problem.skills[row]),
        max_ride=_number(problem.max_ride[row]),
        price=_number(problem.prices[row]),
        priority=problem.priorities.item(row) or None,
        **{role: _stop(problem, node) for role, node in zip(ROLES[kind], nodes, strict=True)},
    )


def _stop(problem: Problem, node: int) -> Form:
    return _given(
        stop=node,
        place=int(problem.place[node]),
        name=problem.stop_names[node - 1] if problem.stop_names else None,
        id=problem.stop_ids[node - 1] if problem.stop_ids else None,
        **_windows(problem.windows_of(node)),
        service=_number(problem.service[node]),
        setup=_number(problem.setup[node]) or None,
    )


def _windows(windows: Windows) -> Form:
    listed = [list(map(_number, window)) for window in windows]
    return (
        {"windows": listed} if listed[1:] else dict(zip(("early", "late"), listed[0], strict=True))
    )


def _travel(profile: Profile) -> Form:
    arrays = {"matrix": profile.distances, "durations": profile.durations}
    arrays |= {key: getattr(profile, key) for key in BY_STOP}
    given: Form = {key: _listed(array) for key, array in arrays.items() if array is not None}
    given |= facts_of_profile(profile)
    return {"metric": profile.metric.value, "speed": _number(_written_speed(profile)), **given}


def _written_speed(profile: Profile) -> float:
    if profile.metric is not Metric.GREAT_CIRCLE or profile.durations is not None:
        return profile.speed
    # Multiplying by 60 may land one floating-point step from the km/h that were given.
    near = 60 * profile.speed
    options = (round(near, 6), near, math.nextafter(near, 0), math.nextafter(near, math.inf))
    return next((speed for speed in options if speed / 60 == profile.speed), near)


def _name(problem: Problem, row: int) -> Form:
    return {"name": problem.request_names[row]} if problem.request_names else {}


def _point(problem: Problem, place: int) -> Form:
    if problem.coords is None:
        return {}
    axes = ("lat", "lon") if problem.geographic else ("x", "y")
    return dict(zip(axes, map(_number, problem.coords[place]), strict=True))


def _times(problem: Problem, node: int) -> Form:
    return {key: _number(getattr(problem, key)[node]) for key in ("early", "late", "service")}


def _given(**values: Any) -> Form:
    return {key: value for key, value in values.items() if value not in (None, "", [])}


def _listed(array: Floats) -> list[Any]:
    """With whole numbers as integers, and null where there is no way."""
    gaps = np.isinf(array)
    values = np.where(gaps, 0, array)
    whole = values.astype(np.int64)
    exact = whole if np.array_equal(whole, values) else values
    return (np.where(gaps, None, exact) if gaps.any() else exact).tolist()  # type: ignore[call-overload]


def _number(value: float) -> float | int | None:
    if math.isinf(value):
        return None
    return int(value) if float(value).is_integer() else float(value)
