"""A problem that the general kernels cannot take, in the form that kernels read."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from solvers.heuristics.general.classes import VehicleClasses
from solvers.heuristics.general.data import (
    CACHED_DIMENSIONS,
    CALL,
    GENERAL_NODE,
    GENERAL_VISIT,
    VEHICLE,
    by_tightness,
    make_general_data,
)
from solvers.heuristics.general.legs import NEVER
from solvers.jit import lean_kernel  # noqa: F401 (so that a change here renews the kernels' cache)
from solvers.problem import Problem
from solvers.problem.features import Feature
from solvers.problem.fleet import Break, Unloading
from solvers.problem.metrics import Floats
from solvers.problem.solution import Objective
from solvers.problem.validation import MAX_BREAKS
from solvers.problem.windows import Windows
from solvers.verify.tolerance import widened

FULL_FEATURES = frozenset(
    {
        *(Feature.LONE_STOPS, Feature.WINDOWS, Feature.BREAKS, Feature.SETUP, Feature.PRIORITIES),
        *(Feature.MAX_STOPS, Feature.MAX_DISTANCE, Feature.MAX_DRIVING, Feature.UNLOADING),
    }
)
BREAK_SLOTS = 33  # one for each number of breaks that may lie behind
assert BREAK_SLOTS > MAX_BREAKS  # a change there alone would not renew the kernels' cache
ANY_ORDER, LIFO, FIFO = range(3)


def _floats(names: str) -> list[tuple[str, str]]:
    return [(name, "f8") for name in names.split()]


# The added fields come first, or Numba would take each type for a subtype, with a warning.
CLOSURE_ROWS = [("first_closure", "u4"), ("last_closure", "u4")]  # a range of `closures`
FULL_NODE = np.dtype(
    [
        *CLOSURE_ROWS,
        ("from_start", "i4"),
        ("to_end", "i4"),
        ("weight", "i8"),  # of its request, if that is left; in order with `Problem.shortfall`
        ("priority", "i8"),
        *_floats("preload preload2"),  # `demand` is what is gained, less this
        *GENERAL_NODE.descr,
    ]
)
FULL_VISIT = np.dtype(
    [
        ("there", "i4"),  # the place of the next visit
        ("leg_class", "i4"),  # one more than the class that the leg there was measured for
        ("due", "f8"),  # its `latest`, which takes its setup to be spared
        *GENERAL_VISIT.descr,
        ("leave_by", "f8"),  # after this the rest of the route cannot be on time
        # The least free capacity from the start up to here, and from here to the end.
        *_floats("room_before room_before2 room_after room_after2"),
        # For the duration. The time without waiting since the start, and to the end; the latest
        # departure that the windows so far allow, and the earliest end that the later ones do.
        *_floats("elapsed remaining start_by end_from"),
        ("distance", "f8"),  # to the next visit
        *_floats("total_distance total_driving"),  # at a head
        # A load that comes aboard after one visit can leave after another if these are equal.
        *[(name, "i4") for name in ("mark_in", "mark_out")],
        # These mean nothing between two calls.
        ("soonest", "f8"),  # its earliest departure with breaks
        ("turn", "i4"),  # how many loads came aboard before its own, or lie beneath it
        ("taken", "i4"),  # the breaks before it
        ("barred", "i8"),  # a bit for each break that the load on leaving rules out
    ]
)
FULL_VEHICLE = np.dtype(
    [
        *[(name, "i8") for name in ("first_break", "breaks", "load_limits", "unloading")],
        ("timed", "i8"),  # whether only a whole timetable tells if its rides and duration fit
        ("walked", "i8"),  # whether some limit of a lone stop's place has no cached value
        *_floats("max_stops max_distance max_driving setup_cost"),
        *VEHICLE.descr,
    ]
)
FULL_CALL = np.dtype([("setup", "f8"), *CALL.descr])  # `charge` has the cost of the setup too
BREAK = np.dtype([*CLOSURE_ROWS, *_floats("early late length")])
CLOSURE = np.dtype(_floats("since until"))


class Addresses(NamedTuple):
    """Of the large kernels, which would otherwise take over a minute to compile. See `linking`."""

    measure: int = 0
    best_insertion: int = 0
    fault_on: int = 0


class FullData(NamedTuple):
    """Up to `alone`, the fields are a `GeneralData`'s. A lone stop is its own partner."""

    travel: Floats
    inbound: Floats
    nodes: Any
    capacity: float
    legs: Any
    classes: Any
    calls: Any
    alone: Floats
    measured: bool  # from coordinates: each leg equals the way back, and no detour is much shorter
    closures: Any  # a CLOSURE for each spell between two windows of a stop or a break
    breaks: Any  # a BREAK for each of each class
    loads: Floats  # [dimension, node, 0 for what is gained or 1 for what is preloaded]
    limits: Floats  # [dimension, row]: each class's capacity, and then each break's most load
    addresses: Addresses = Addresses()

    @property
    def visit_type(self) -> np.dtype[Any]:
        return FULL_VISIT


def make_full_data(problem: Problem, classes: VehicleClasses, objective: str) -> FullData:
    """As for `make_general_data`."""
    general = make_general_data(problem, classes, objective)
    breaks = [each for vehicle in classes.terms for each in vehicle.breaks]
    unlimited = (math.inf,) * problem.loads.shape[1]
    limits = [v.capacity for v in classes.terms] + [each.max_load or unlimited for each in breaks]
    gains, preloads, most = by_tightness(
        problem,
        classes,
        problem.loads - problem.preloads,
        problem.preloads,
        widened(np.array(limits), 0.5),
    )
    closures: list[tuple[float, float]] = []
    nodes = _nodes(problem, general.nodes, closures)
    nodes["demand"], nodes["demand2"] = gains[:CACHED_DIMENSIONS]
    nodes["preload"], nodes["preload2"] = preloads[:CACHED_DIMENSIONS]
    vehicles = _vehicles(problem, classes, general.classes, objective)
    calls = _extended(general.calls, FULL_CALL)
    calls["setup"] = [problem.setup_with(problem.profile_of(v)) for v in classes.terms]
    calls["charge"] += vehicles["setup_cost"][:, None] * calls["setup"]
    pauses = _breaks(breaks, closures)
    return FullData(
        general.travel,
        general.inbound,
        nodes,
        general.capacity,
        general.legs,
        vehicles,
        calls,
        general.alone,
        all(p.distances is None and p.durations is None for p in problem.profiles),
        np.array(closures, CLOSURE),
        pauses,
        np.ascontiguousarray(np.stack([gains, preloads], axis=-1)),
        np.ascontiguousarray(most),
    )


def _extended(records: Any, dtype: np.dtype[Any]) -> Any:
    extended = np.zeros(records.shape, dtype)
    for name in records.dtype.names:
        extended[name] = records[name]
    return extended


def _add_closures(windows: Windows, closures: list[tuple[float, float]]) -> tuple[int, int]:
    """Returns their rows."""
    first = len(closures)
    closures += [(widened(a[1], 0.5), b[0]) for a, b in pairwise(windows)]
    return first, len(closures)


def _nodes(problem: Problem, general: Any, closures: list[tuple[float, float]]) -> Any:
    nodes = _extended(general, FULL_NODE)
    for stop, windows in problem.several_windows.items():
        nodes["first_closure"][stop], nodes["last_closure"][stop] = _add_closures(windows, closures)
    firsts, kinds = problem.pairs[:, 0], list(map(problem.kind_of, range(problem.requests)))
    nodes["from_start"][firsts] = [kind.from_start for kind in kinds]
    nodes["to_end"][firsts] = [kind.to_end for kind in kinds]
    nodes["priority"][firsts] = problem.priorities
    # One unit of priority outweighs all the stops that there are.
    priorities, stops = np.array([problem.shortfall([i]) for i in range(problem.requests)]).T
    weights = priorities // (np.gcd.reduce(priorities) or 1) * problem.size + stops
    nodes["weight"][firsts] = weights // (np.gcd.reduce(weights) or 1)
    return nodes


def _breaks(breaks: Sequence[Break], closures: list[tuple[float, float]]) -> Any:
    def row(each: Break) -> tuple[float, ...]:
        early, late = each.windows[0][0], min(widened(each.windows[-1][1], 0.5), NEVER)
        return *_add_closures(each.windows, closures), early, late, each.length

    return np.array(list(map(row, breaks)), BREAK)


def _vehicles(problem: Problem, classes: VehicleClasses, general: Any, objective: str) -> Any:
    vehicles, types = _extended(general, FULL_VEHICLE), classes.terms
    vehicles["breaks"] = [len(vehicle.breaks) for vehicle in types]
    vehicles["first_break"] = np.cumsum(vehicles["breaks"]) - vehicles["breaks"]
    vehicles["load_limits"] = [any(each.max_load for each in v.breaks) for v in types]
    vehicles["unloading"] = [list(Unloading).index(vehicle.unloading) for vehicle in types]
    for key in ("max_stops", "max_distance", "max_driving"):
        vehicles[key] = [widened(getattr(vehicle, key), 0.5) for vehicle in types]
    if objective == Objective.COST:
        vehicles["setup_cost"] = [problem.profile_of(vehicle).setup_cost for vehicle in types]
    resting, features = vehicles["breaks"] > 0, problem.features
    interrupted = np.isfinite(vehicles["max_duration"]) & (resting | (Feature.WINDOWS in features))
    vehicles["timed"] = interrupted | (Feature.RIDES in features)
    more_loads = problem.loads.shape[1] > CACHED_DIMENSIONS
    vehicles["walked"] = vehicles["timed"] | resting | (vehicles["unloading"] > 0) | more_loads
    return vehicles
