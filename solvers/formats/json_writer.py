"""Writing pdsite's own JSON form of an instance."""

import math
from typing import Any

import numpy as np

from solvers.formats.json_form import COSTS, ENDS, OPEN
from solvers.problem import Problem
from solvers.problem.fingerprint import has_plain_form
from solvers.problem.fleet import Profile, VehicleType
from solvers.problem.metrics import Floats, Metric

Form = dict[str, Any]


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
        **{
            key: _number(getattr(vehicle, key)) for key in ("early", "late", "max_duration", *COSTS)
        },
    )


def _request(problem: Problem, row: int) -> Form:
    pair = problem.pairs[row].tolist()
    stops = {
        end: _given(
            stop=node,
            place=int(problem.place[node]),
            name=problem.stop_names[node - 1] if problem.stop_names else None,
            id=problem.stop_ids[node - 1] if problem.stop_ids else None,
            **_times(problem, node),
        )
        for end, node in zip(ENDS, pair, strict=True)
    }
    return _name(problem, row) | _given(
        load=list(map(_number, problem.loads[pair[0]])),
        skills=sorted(problem.skills[row]),
        max_ride=_number(problem.max_ride[row]),
        price=_number(problem.prices[row]),
        **stops,
    )


def _travel(profile: Profile) -> Form:
    arrays = {"matrix": profile.distances, "durations": profile.durations}
    arrays |= {"service": profile.service, "charges": profile.charges}
    given = {key: _listed(array) for key, array in arrays.items() if array is not None}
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
