"""The fields that the first stored forms and fingerprints lack.

They enter either only where a problem uses them, so that other problems keep theirs.
"""

from typing import Any

import numpy as np

from solvers.problem.description import Description
from solvers.problem.fleet import Profile, VehicleType

ARRAYS = ("request_kinds", "priorities", "preloads", "setup", "closures")
TYPE_FIELDS = ("breaks", "max_stops", "max_distance", "max_driving", "unloading")
PROFILE_FIELDS = ("setup_cost", "diagonal")  # and the array `setup`

Fields = dict[str, Any]

_USUAL_TYPE, _USUAL_PROFILE = VehicleType(), Profile()


def with_idle_arrays(fields: Fields) -> Fields:
    """Zeros for those that are missing or all zero, in the shape that the other fields call for."""
    idle = {
        **dict.fromkeys(("request_kinds", "priorities"), np.zeros(len(fields["pairs"]), np.int64)),
        "preloads": np.zeros(fields["loads"].shape),
        "setup": np.zeros(fields["service"].shape),
        "closures": np.zeros((0, 3)),
    }
    return fields | {name: idle[name] for name in ARRAYS if not np.any(fields.get(name))}


def arrays_of(problem: Description) -> Fields:
    return {name: array for name in ARRAYS if (array := getattr(problem, name)).any()}


def facts_of(problem: Description) -> Fields:
    return {"first_stop": problem.first_stop} if problem.first_stop != 1 else {}


def facts_of_type(vehicle: VehicleType) -> Fields:
    """As JSON values."""
    facts = _unusual(vehicle, _USUAL_TYPE, TYPE_FIELDS)
    return facts | ({"breaks": list(map(vars, vehicle.breaks))} if vehicle.breaks else {})


def facts_of_profile(profile: Profile) -> Fields:
    return _unusual(profile, _USUAL_PROFILE, PROFILE_FIELDS)


def has_additions(problem: Description) -> bool:
    return bool(
        arrays_of(problem)
        or facts_of(problem)
        or any(map(facts_of_type, problem.vehicle_types))
        or any(facts_of_profile(p) or p.setup is not None for p in problem.profiles)
    )


def _unusual(given: object, usual: object, names: tuple[str, ...]) -> Fields:
    return {
        name: value for name in names if (value := getattr(given, name)) != getattr(usual, name)
    }
