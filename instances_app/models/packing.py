"""A problem as bytes for the database: a NumPy archive of its arrays and a JSON header."""

import io
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solvers.problem import Problem, additions
from solvers.problem.fingerprint import has_plain_form
from solvers.problem.fleet import Break, Profile, VehicleType, floats
from solvers.problem.solution import Objective

# Format 1 holds what `Problem.create` takes.
PLAIN_ARRAYS = ("pairs", "demand", "early", "late", "service", "coords", "matrix")
PLAIN_HEADER = (
    "name",
    "capacity",
    "fleet",
    "metric",
    "speed",
    "geographic",
    "clock",
    "request_names",
)
# Format 2 holds any problem without `additions`, and format 3 those too.
INDICES = ("pairs", "place")
NUMBERS = ("coords", "loads", "early", "late", "service", "max_ride", "prices")
LISTS = ("request_names", "stop_names", "stop_ids")
HEADER = ("name", "objective", "geographic", "clock", "vehicle_limit", *LISTS)
PROFILE_ARRAYS = ("distances", "durations", "service", "charges", "setup")

Fields = dict[str, Any]


def pack(problem: Problem) -> bytes:
    header, arrays = _plain(problem) if has_plain_form(problem) else _general(problem)
    present: Fields = {name: _narrowed(a) for name, a in arrays.items() if a is not None}
    text, buffer = json.dumps(header, default=sorted), io.BytesIO()
    np.savez(buffer, header=np.frombuffer(text.encode(), np.uint8), **present)
    return buffer.getvalue()


def unpack(content: bytes | memoryview) -> Problem:
    with np.load(io.BytesIO(content), allow_pickle=False) as archive:
        arrays = dict(archive)
    header = json.loads(arrays.pop("header").tobytes())
    if (version := header.pop("version")) not in (1, 2, 3):
        raise ValueError(f"this problem is stored in format {version}; upgrade pdsite to read it")
    return Problem.create(**arrays, **header) if version == 1 else _from_general(header, arrays)


def _plain(problem: Problem) -> tuple[Fields, Fields]:
    header = {"version": 1} | {name: getattr(problem, name) for name in PLAIN_HEADER}
    return header, {name: getattr(problem, name) for name in PLAIN_ARRAYS}


def _general(problem: Problem) -> tuple[Fields, Fields]:
    """A profile names its arrays, so that a matrix which several share is stored once."""
    arrays = {name: getattr(problem, name) for name in (*INDICES, *NUMBERS)}
    arrays |= additions.arrays_of(problem)
    names: dict[int, str] = {}
    profiles = []
    for profile in problem.profiles:
        profiles.append({"name": profile.name, "metric": profile.metric, "speed": profile.speed})
        profiles[-1] |= additions.facts_of_profile(profile)
        for key in PROFILE_ARRAYS:
            if (array := getattr(profile, key)) is not None:
                name = profiles[-1][key] = names.setdefault(id(array), f"travel{len(names)}")
                arrays[name] = array
    version = 3 if additions.has_additions(problem) else 2
    header = {"version": version, "profiles": profiles, "skills": problem.skills}
    header["vehicle_types"] = list(map(_type_fields, problem.vehicle_types))
    header |= {name: getattr(problem, name) for name in HEADER}
    return header | additions.facts_of(problem), arrays


def _type_fields(vehicle: VehicleType) -> Fields:
    fields = {
        key: value for key, value in vars(vehicle).items() if key not in additions.TYPE_FIELDS
    }
    return fields | additions.facts_of_type(vehicle)


def _vehicle_type(fields: Fields) -> VehicleType:
    breaks: Fields = {"breaks": [Break(**row) for row in fields.get("breaks", ())]}
    return VehicleType(**fields | breaks)


def _from_general(header: Fields, stored: Fields) -> Problem:
    indices = {*INDICES, "request_kinds", "priorities"}
    arrays = {name: floats(array) for name, array in stored.items() if name not in indices}
    profiles = [
        Profile(**row | {key: arrays[row[key]] for key in PROFILE_ARRAYS if key in row})
        for row in header["profiles"]
    ]
    fields = header | {
        "objective": Objective(header["objective"]),
        "profiles": tuple(profiles),
        "vehicle_types": tuple(map(_vehicle_type, header["vehicle_types"])),
        "skills": tuple(map(frozenset, header["skills"])),
        **{name: tuple(header[name]) for name in LISTS},
        **{name: arrays.get(name) for name in (*NUMBERS, *additions.ARRAYS)},
        **{name: stored[name].astype(np.int64) for name in stored.keys() & indices},
    }
    return Problem(**fields)


def _narrowed(array: NDArray[Any]) -> NDArray[Any]:
    """The smallest type that loses nothing: a matrix of whole minutes shrinks to a quarter."""
    for dtype in (np.uint16, np.float32):
        with np.errstate(invalid="ignore"):
            narrow = array.astype(dtype)
        if np.array_equal(narrow, array):
            return narrow
    return array
