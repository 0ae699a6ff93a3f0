"""What makes a `Problem` well formed."""

import math
from functools import partial

import numpy as np
from numpy.typing import NDArray

from solvers.errors import InputError
from solvers.problem.description import Description, RequestKind
from solvers.problem.fleet import BY_STOP, Profile, VehicleType
from solvers.problem.metrics import Floats, Metric
from solvers.problem.solution import Objective
from solvers.problem.windows import merged

MAX_STOPS = 10_000
MAX_PLACES = 12_000
MAX_VEHICLES = 1_000_000
MAX_TYPES = 2_000
MAX_DIMENSIONS = 32
MAX_BREAKS = 32  # of one vehicle
MAX_PRIORITY = 1000
MAX_MAGNITUDE = 1e12


def validate(problem: Description) -> None:
    _check_pairs(problem)
    _check_nodes(problem)
    _check_loads(problem)
    _check_closures(problem)
    _check_requests(problem)
    places = _check_places(problem)
    for profile in {p.network: p for p in reversed(problem.profiles)}.values():
        _check_matrices(problem, profile, places)
    for profile in problem.profiles:
        _check_profile(problem, profile)
    _check_fleet(problem, places)


def _refuse(wrong: NDArray[np.bool_], field: str, message: str, row: str = "node") -> None:
    if wrong.any():
        index = int(np.unravel_index(wrong.argmax(), wrong.shape)[0])
        raise InputError(f"{row} {index} {message}", field=field)


def _check_numbers(
    values: Floats, shape: tuple[int, ...], field: str, row: str = "node", *, open: bool = False
) -> None:
    """If `open`, a value may also be infinite."""
    if values.shape != shape:
        raise InputError(f"the shape must be {shape}, not {values.shape}", field=field)
    valid = (values >= -MAX_MAGNITUDE) & (values <= MAX_MAGNITUDE)
    if open:
        valid |= values == math.inf
    _refuse(~valid, field, f"has a value that is not a number within ±{MAX_MAGNITUDE:.0e}", row)


def _check_pairs(problem: Description) -> None:
    stops, kinds, (firsts, lasts) = problem.stops, problem.request_kinds, problem.pairs.T
    if not 0 < len(stops) <= MAX_STOPS:
        message = f"a problem has 1 to {MAX_STOPS:,} stops, not {len(stops):,}"
        raise InputError(message, field="pairs")
    paired = kinds == RequestKind.PAIR
    listed = np.sort(np.append(firsts, lasts[paired]))
    if stops[0] < 1 or not np.array_equal(listed, stops) or (firsts != lasts)[~paired].any():
        message = f"each of the stops {stops[0]} to {stops[-1]} must be in one request"
        raise InputError(message, field="pairs")


def _check_nodes(problem: Description) -> None:
    for field in ("early", "service", "setup", "late"):
        _check_numbers(getattr(problem, field), (problem.size,), field, open=field == "late")
    _refuse(problem.early > problem.late, "late", "has a window that closes before it opens")
    for field in ("service", "setup"):
        _refuse(getattr(problem, field) < 0, field, f"has a negative {field} time")


def _check_loads(problem: Description) -> None:
    loads, kinds, (firsts, lasts) = problem.loads, problem.request_kinds, problem.pairs.T
    for values in (loads, problem.preloads):
        _check_numbers(values, (problem.size, loads.shape[-1]), "demand")
    check_dimensions(loads.shape[1])
    paired = kinds == RequestKind.PAIR
    loading = firsts[paired | np.isin(kinds, [kind for kind in RequestKind if kind.to_end])]
    preloaded = firsts[np.isin(kinds, [kind for kind in RequestKind if kind.from_start])]
    balanced, preloads = np.zeros((2, *loads.shape))
    balanced[loading], preloads[preloaded] = abs(loads[loading]), abs(problem.preloads[preloaded])
    balanced[lasts[paired]] = -balanced[firsts[paired]]
    rule = "has the wrong load: a delivery unloads what its pickup loads, and the depot has none"
    _refuse((loads != balanced) | (problem.preloads != preloads), "demand", rule)


def _check_closures(problem: Description) -> None:
    for stop, windows in problem.several_windows.items():
        if windows != merged(windows) or windows[-1][0] > MAX_MAGNITUDE:
            message = f"node {stop} must have windows in order, within ±{MAX_MAGNITUDE:.0e}"
            raise InputError(message, field="windows")


def check_dimensions(dimensions: int) -> None:
    if not 1 <= dimensions <= MAX_DIMENSIONS:
        raise InputError(f"a load has 1 to {MAX_DIMENSIONS} dimensions", field="demand")


def _check_requests(problem: Description) -> None:
    for field, values in (("max_ride", problem.max_ride), ("price", problem.prices)):
        _check_numbers(values, (problem.requests,), field, "request", open=True)
        _refuse(values < 0, field, "has a negative value", "request")
    priorities, visits = problem.priorities, problem.request_kinds == RequestKind.VISIT
    for wrong, field, message in (
        (visits & np.isfinite(problem.max_ride), "max_ride", "is a visit, which has no ride"),
        (
            (priorities < 0) | (priorities > MAX_PRIORITY),
            "priority",
            f"must have one from 0 to {MAX_PRIORITY:,}",
        ),
        (
            (priorities > 0) & np.isfinite(problem.prices),
            "priority",
            "has a price too, and a priority would outweigh any price",
        ),
    ):
        _refuse(wrong, field, message, "request")
    if np.isfinite(problem.prices).any():
        require_cost_objective(problem.objective)


def require_cost_objective(objective: str) -> None:
    if objective != Objective.COST:
        message = "must be cost: this problem has optional requests, whose prices are costs"
        raise InputError(message, field="objective")


def _check_places(problem: Description) -> int:
    """Returns their number, which the coordinates or the first matrix give."""
    matrices = (m for p in problem.profiles for m in (p.distances, p.durations))
    source = next((a for a in (problem.coords, *matrices) if a is not None and a.ndim), None)
    if source is None:
        field = "metric" if problem.profiles and problem.metric is Metric.MATRIX else "coords"
        raise InputError("a problem needs coordinates or a matrix", field=field)
    places = len(source)
    if places > MAX_PLACES:
        raise InputError(f"a problem has at most {MAX_PLACES:,} places, not {places:,}")
    field = "coords" if source is problem.coords else "matrix"
    outside = (problem.place < 0) | (problem.place >= places)
    _refuse(outside, field, f"is at none of the {places:,} places, which count from 0")
    if problem.coords is not None:
        _check_numbers(problem.coords, (places, 2), "coords", _place_word(problem))
        if problem.geographic:
            off_globe = np.abs(problem.coords) > (90, 180)
            message = "is past latitude ±90 or longitude ±180"
            _refuse(off_globe, "coords", message, _place_word(problem))
    return places


def _place_word(problem: Description) -> str:
    return "node" if np.array_equal(problem.place, np.arange(problem.size)) else "place"


def _field(profile: Profile, key: str) -> str:
    return f"{key} of the profile {profile.name}" if profile.name else key


def _check_matrices(problem: Description, profile: Profile, places: int) -> None:
    for key, matrix in (("matrix", profile.distances), ("durations", profile.durations)):
        if matrix is not None:
            field, row = _field(profile, key), _place_word(problem)
            _check_numbers(matrix, (places, places), field, row, open=True)
            what = "distance" if key == "matrix" else "travel time"
            _refuse(matrix < 0, field, f"has a negative {what}", row)


def _check_profile(problem: Description, profile: Profile) -> None:
    field = partial(_field, profile)
    if profile.distances is None and profile.metric is Metric.MATRIX:
        raise InputError("this problem has no matrix", field=field("metric"))
    if profile.distances is None and problem.coords is None:
        raise InputError("a problem needs coordinates or a matrix", field=field("coords"))
    for key in BY_STOP:
        if (values := getattr(profile, key)) is not None:
            _check_numbers(values, (problem.size - 1,), field(key), "entry")
            _refuse(values < 0, field(key), "is negative", "entry")
    if not 1 / MAX_MAGNITUDE <= profile.speed <= MAX_MAGNITUDE:
        raise InputError("must be a positive number", field=field("speed"))
    if not 0 <= profile.setup_cost <= MAX_MAGNITUDE:
        raise InputError("must be zero or more", field=field("setup_cost"))


def _check_fleet(problem: Description, places: int) -> None:
    types, names = problem.vehicle_types, [profile.name for profile in problem.profiles]
    if not 1 <= len(types) <= MAX_TYPES:
        raise InputError(f"there must be 1 to {MAX_TYPES:,}", field="vehicle_types")
    if len(set(names)) < len(names):
        raise InputError("two have the same name", field="profiles")
    if problem.vehicle_limit is not None and not 1 <= problem.vehicle_limit <= MAX_VEHICLES:
        raise InputError(f"must be from 1 to {MAX_VEHICLES:,}", field="vehicles")
    for index, vehicle in enumerate(types):
        if fault := _fault(problem, vehicle, places, last=index == len(types) - 1):
            key, message = fault
            alone = len(types) == 1 and not vehicle.name and key in ("count", "capacity")
            field = key.replace("count", "vehicles") if alone else f"vehicle_types[{index}].{key}"
            raise InputError(message, field=field)


def _fault(
    problem: Description, vehicle: VehicleType, places: int, last: bool
) -> tuple[str, str] | None:
    """The first field of a vehicle type that is wrong, and why."""
    dimensions, names = problem.loads.shape[1], [profile.name for profile in problem.profiles]
    a_place = f"must be open, or one of the places 0 to {places - 1}"
    rules = [
        ("count", vehicle.count is not None or last, "only the last type may have no limit"),
        (
            "count",
            vehicle.count is None or 1 <= vehicle.count <= MAX_VEHICLES,
            "must be from 1 to 1,000,000",
        ),
        (
            "capacity",
            len(vehicle.capacity) == dimensions,
            f"must have {dimensions} numbers, as the loads have",
        ),
        (
            "capacity",
            all(limit >= 0 for limit in vehicle.capacity),
            "must be a number, zero or more",
        ),
        ("start", 0 <= (vehicle.start or 0) < places, a_place),
        ("end", 0 <= (vehicle.end or 0) < places, a_place),
        ("early", abs(vehicle.early) <= MAX_MAGNITUDE, "must be a number"),
        ("late", vehicle.late >= vehicle.early, "the shift ends before it starts"),
        *(
            (key, getattr(vehicle, key) >= 0, "must be a number, zero or more")
            for key in ("max_duration", "max_stops", "max_distance", "max_driving")
        ),
        ("max_stops", not vehicle.max_stops % 1 > 0, "must be a whole number"),
        ("breaks", len(vehicle.breaks) <= MAX_BREAKS, f"there may be {MAX_BREAKS} at most"),
        (
            "profile",
            vehicle.profile in ("", *names),
            f"there is no profile {vehicle.profile!r:.40}",
        ),
    ]
    for key in ("fixed_cost", "distance_cost", "time_cost"):
        rules.append((key, 0 <= getattr(vehicle, key) <= MAX_MAGNITUDE, "must be zero or more"))
    faults = ((key, message) for key, holds, message in rules if not holds)
    return next(faults, None) or break_fault(vehicle, dimensions)


def break_fault(vehicle: VehicleType, dimensions: int) -> tuple[str, str] | None:
    """The first break that even an idle vehicle cannot take, and why."""
    time = vehicle.early
    for index, each in enumerate(vehicle.breaks):
        key = f"breaks[{index}]"
        if not 0 <= each.length <= MAX_MAGNITUDE or not abs(each.windows[-1][0]) <= MAX_MAGNITUDE:
            return key, "needs a length of zero or more, and windows that open"
        if len(each.max_load) not in (0, dimensions) or not all(x >= 0 for x in each.max_load):
            return f"{key}.max_load", f"must have {dimensions} numbers, each zero or more"
        starts = [max(time, opens) for opens, closes in each.windows if time <= closes]
        if not starts or (time := starts[0] + each.length) > vehicle.late:
            return key, "does not fit within the shift" + ", after those before it" * (index > 0)
    return None
