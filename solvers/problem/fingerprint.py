"""A hash of a problem's content. Stored data depends on it: no recipe here may ever change.

A later field must enter the hash only where it differs from its default. All recipes leave out
the problem's name, and coordinates that only draw it.
"""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

import numpy as np

from solvers.problem import additions
from solvers.problem.description import Description
from solvers.problem.features import Feature, features_of
from solvers.problem.fleet import VehicleType
from solvers.problem.solution import Objective

TYPE_FIELDS = (
    *("name", "count", "start", "end", "capacity", "early", "late", "max_duration"),
    *("fixed_cost", "distance_cost", "time_cost", "profile", "id"),
)


def has_plain_form(problem: Description) -> bool:
    """Whether `Problem.create` could have made it."""
    (vehicle, *others), profile = problem.vehicle_types, problem.profile
    usual: dict[str, Any] = {
        key: getattr(vehicle, key) for key in ("count", "capacity", "early", "late")
    }
    return (
        not (others or problem.profiles[1:] or profile.name)
        and not (problem.stop_names or problem.stop_ids or any(problem.skills))
        and not additions.has_additions(problem)
        and features_of(problem) <= {Feature.NO_WAY}
        and (problem.objective, problem.vehicle_limit) == (Objective.VEHICLES, None)
        and vehicle == VehicleType(**usual)
        and np.array_equal(problem.place, np.arange(problem.places))
    )


def fingerprint_of(problem: Description) -> str:
    if has_plain_form(problem):
        return _plain(problem)
    return _with_additions(problem) if additions.has_additions(problem) else _general(problem)


def _plain(p: Description) -> str:
    facts = [p.metric, p.capacity, p.fleet, p.speed, p.clock, p.request_names]
    geometry = p.coords if p.matrix is None else p.distances
    return _digest(facts, (p.pairs, p.demand, p.early, p.late, p.service, geometry))


def _general(p: Description) -> str:
    measured = any(profile.distances is None for profile in p.profiles)
    arrays: list[Any] = [
        p.pairs,
        p.place,
        p.loads,
        p.early,
        p.late,
        p.service,
        p.max_ride,
        p.prices,
    ]
    arrays.append(p.coords if measured else None)
    for profile in p.profiles:
        arrays += [profile.distances, profile.durations, profile.service, profile.charges]
    facts = [
        [p.objective, p.clock, p.vehicle_limit, p.request_names, p.stop_names, p.stop_ids],
        [sorted(skills) for skills in p.skills],
        [[getattr(v, key) for key in TYPE_FIELDS] + sorted(v.skills) for v in p.vehicle_types],
        [[profile.name, profile.metric, profile.speed] for profile in p.profiles],
        [None if array is None else array.shape for array in arrays],
    ]
    return _digest(facts, (array for array in arrays if array is not None))


def _with_additions(p: Description) -> str:
    arrays = additions.arrays_of(p)
    arrays |= {f"setup {k}": own.setup for k, own in enumerate(p.profiles) if own.setup is not None}
    facts = [
        _general(p),
        additions.facts_of(p),
        list(map(additions.facts_of_type, p.vehicle_types)),
        list(map(additions.facts_of_profile, p.profiles)),
        {name: array.shape for name, array in arrays.items()},
    ]
    return _digest(facts, arrays.values())


def _digest(facts: object, arrays: Iterable[Any]) -> str:
    digest = hashlib.sha256(json.dumps(facts).encode())
    for array in arrays:
        digest.update(np.ascontiguousarray(array, dtype="<f8").data)
    return digest.hexdigest()
