"""Any problem in the form that kernels read."""

import math
from typing import Any, NamedTuple

import numpy as np

from solvers.heuristics.data import NODE, inbound_times
from solvers.heuristics.general.classes import VehicleClasses
from solvers.heuristics.general.legs import NEVER, by_locality, make_legs, quickest_times
from solvers.heuristics.plan import VISIT
from solvers.jit import lean_kernel  # noqa: F401 (so that a change here renews the kernels' cache)
from solvers.problem import Problem
from solvers.problem.description import RequestKind
from solvers.problem.fleet import VehicleType
from solvers.problem.metrics import Floats
from solvers.problem.solution import Objective
from solvers.verify.tolerance import widened

CACHED_DIMENSIONS = 2  # tested in constant time; further ones only for a place that would win

# If it began as a NODE does, Numba would take it for a subtype of that, with a warning.
GENERAL_NODE = np.dtype(
    [("place", "i8"), *NODE.descr, ("demand2", "f8"), ("max_ride", "f8"), ("price", "f8")]
)
GENERAL_VISIT = np.dtype(
    [
        *VISIT.descr,  # `leg` is a cost, and a head's `latest` is the latest return
        ("hop", "f8"),  # the travel time to the next visit
        ("load2", "f8"),
        ("slack", "f8"),  # the longest detour before the next visit that the rides aboard allow
        # What `timetable` works on, which means nothing between two calls.
        *[(name, "f8") for name in ("start", "service", "approach", "busy")],
    ]
)
VEHICLE = np.dtype(
    [
        *[(name, "i8") for name in ("start", "end", "network", "count")],
        *[(name, "f8") for name in ("early", "late", "max_duration", "capacity", "capacity2")],
        *[(name, "f8") for name in ("fixed_cost", "distance_cost", "time_cost")],
        ("pace", "f8"),  # one over its speed
    ]
)
# `charge` is infinite at the stops of a request that the class may not carry, or has no room for.
CALL = np.dtype([("service", "f8"), ("charge", "f8")])

Rows = dict[int | None, int]  # of the tables of legs, by place


class GeneralData(NamedTuple):
    """The first four fields are a plain `Data`'s, for a vehicle with the best of every class."""

    travel: Floats
    inbound: Floats
    nodes: Any  # a GENERAL_NODE per node
    capacity: float
    legs: Any  # a LEG for [network, from, to], over places; the last place is an open end
    classes: Any  # a VEHICLE per class
    calls: Any  # a CALL for [class, node]
    alone: Floats  # [pickup, class]: the cost of a route for that request alone
    more_loads: Floats  # [dimension, node], beyond the cached dimensions
    more_capacities: Floats  # [dimension, class]
    timed: bool  # whether there are longest rides or durations

    @property
    def visit_type(self) -> np.dtype[Any]:
        return GENERAL_VISIT


def make_general_data(problem: Problem, classes: VehicleClasses, objective: str) -> GeneralData:
    """`alone` is left to be filled. Limits get half of the checker's tolerance."""
    types, profiles = classes.terms, [problem.profile_of(v) for v in classes.terms]
    networks = {profile.network: profile for profile in profiles}
    ends = [end for v in types for end in (v.start, v.end) if end is not None]
    places = by_locality(np.unique(np.append(problem.place[1:], ends).astype(int)), problem.coords)
    rows = {place: row for row, place in enumerate([*places.tolist(), None])}
    capacities = widened(np.array([vehicle.capacity for vehicle in types]), 0.5)
    loads, capacities = by_tightness(problem, classes, problem.loads, capacities)
    vehicles = _vehicles(classes, rows, objective)
    vehicles["network"] = [list(networks).index(profile.network) for profile in profiles]
    vehicles["pace"] = [1 / profile.speed for profile in profiles]
    vehicles["capacity"], vehicles["capacity2"] = capacities[:CACHED_DIMENSIONS]
    calls = np.empty((len(types), problem.size), CALL)
    for row, vehicle in enumerate(types):
        calls[row] = _calls(problem, vehicle, objective)
    nodes = _nodes(problem, rows, calls["service"])
    nodes["demand"], nodes["demand2"] = loads[:CACHED_DIMENSIONS]
    legs = make_legs(list(networks.values()), places, problem.coords)
    travel = quickest_times(legs, vehicles, nodes["place"])
    if all(profile.triangular for profile in profiles):
        _narrow_by_travel(nodes, problem, travel)
    return GeneralData(
        travel,
        inbound_times(travel),
        nodes,
        float(vehicles["capacity"].max()),
        legs,
        vehicles,
        calls,
        np.full((problem.size, len(types)), math.inf),
        loads[CACHED_DIMENSIONS:].copy(),
        capacities[CACHED_DIMENSIONS:].copy(),
        bool(np.isfinite([*problem.max_ride, *vehicles["max_duration"]]).any()),
    )


def by_tightness(problem: Problem, classes: VehicleClasses, *tables: Floats) -> list[Floats]:
    """Each with a row for each dimension: the tightest first, and an idle one to make two."""
    capacities = widened(np.array([vehicle.capacity for vehicle in classes.terms]).T, 0.5)
    sizes = (np.abs(problem.loads) + problem.preloads).T.mean(axis=1)
    order = np.argsort(-sizes * (1 / capacities).mean(axis=1), kind="stable")
    idle = [(0, int(len(order) < CACHED_DIMENSIONS)), (0, 0)]
    return [np.pad(table.T[order], idle) for table in tables]


def _vehicles(classes: VehicleClasses, rows: Rows, objective: str) -> Any:
    vehicles = np.zeros(len(classes.terms), VEHICLE)
    for key in ("start", "end"):
        vehicles[key] = [rows[getattr(vehicle, key)] for vehicle in classes.terms]
    costs = ("fixed_cost", "distance_cost", "time_cost") if objective == Objective.COST else ()
    vehicles["distance_cost"] = 1.0
    for key in ("early", "late", "max_duration", *costs):
        vehicles[key] = [getattr(vehicle, key) for vehicle in classes.terms]
    vehicles["late"] = np.minimum(widened(vehicles["late"], 0.5), NEVER)
    vehicles["count"] = list(map(len, classes.vehicles))
    return vehicles


def _calls(problem: Problem, vehicle: VehicleType, objective: str) -> Any:
    profile, calls = problem.profile_of(vehicle), np.zeros(problem.size, CALL)
    calls["service"] = problem.service_with(profile)
    if profile.charges is not None and objective == Objective.COST:
        calls["charge"][1:] = profile.charges
    barred = np.array([not skills <= vehicle.skills for skills in problem.skills])
    barred |= (problem.largest_loads > widened(np.array(vehicle.capacity), 0.5)).any(1)
    calls["charge"][problem.pairs[barred]] = math.inf
    return calls


def _nodes(problem: Problem, rows: Rows, service: Floats) -> Any:
    pickups, deliveries = problem.pairs.T
    nodes = np.zeros(problem.size, GENERAL_NODE)
    nodes["partner"][pickups], nodes["partner"][deliveries] = deliveries, pickups
    for key, values in (
        ("pickup", pickups),
        ("max_ride", problem.max_ride),
        ("price", problem.prices),
    ):
        nodes[key][pickups] = nodes[key][deliveries] = values
    nodes["place"][1:] = [rows[place] for place in problem.place[1:].tolist()]
    nodes["service"] = service.min(axis=0)
    # A longest ride ties each of a request's windows to the other.
    setup = np.max([problem.setup_with(profile) for profile in problem.profiles], axis=0)
    early, late = problem.early.copy(), problem.late.copy()
    longest = (service.max(axis=0) + setup)[pickups]
    early[pickups] = np.maximum(early[pickups], early[deliveries] - problem.max_ride - longest)
    late[deliveries] = np.minimum(late[deliveries], late[pickups] + longest + problem.max_ride)
    # Rounding must not open a window after it closes: a stop is tested on arrival.
    nodes["early"] = np.minimum(early, problem.late)
    nodes["late"] = np.minimum(widened(late, 0.5), NEVER)
    return nodes


def _narrow_by_travel(nodes: Any, problem: Problem, travel: Floats) -> None:
    """What the direct ride rules out, where no detour is quicker. This sharpens nearness."""
    pickups, deliveries = problem.pairs[problem.request_kinds == RequestKind.PAIR].T
    margin = 1e-6 + 1e-12 * np.abs(nodes["early"]).max()
    least = nodes["service"][pickups] + travel[pickups, deliveries] - margin
    nodes["late"][pickups] = np.minimum(nodes["late"][pickups], nodes["late"][deliveries] - least)
    soonest = np.minimum(nodes["early"][pickups] + least, problem.late[deliveries])
    nodes["early"][deliveries] = np.maximum(nodes["early"][deliveries], soonest)
