"""VROOM and PyVRP on problems that are not plain, each on one thread."""

import json
import tempfile
from collections import defaultdict
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np

from solvers.problem import Problem
from solvers.problem.fleet import VehicleType
from solvers.problem.metrics import Metric

Assignment = dict[int, list[int]]  # the route of each vehicle in use
BARRED = 10**6  # the time and the cost of a leg to a stop whose skill the vehicle lacks
LONGEST_LEG = 10**9
PYVRP_ROUNDING = {Metric.ROUNDED: "round", Metric.TENTHS: "dimacs", Metric.THOUSANDTHS: "exact"}


def _whole(values: Any) -> Any:
    return np.rint(values).astype(int).tolist()


def run_vroom(problem: Problem, given: dict[str, Any], seconds: float, seed: int) -> Assignment:
    """`given` is the problem as VROOM's input, with vehicles that count from 1."""
    import vroom

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.json")
        path.write_text(json.dumps(given))
        model = vroom.Input.from_json(path)
    output = model.solve(5, nb_threads=1, timeout=timedelta(seconds=seconds)).to_dict()
    stops = {_task(problem, stop): stop for stop in problem.stops}
    return {
        route["vehicle"]: [
            stops[step["type"], step["id"]]
            for step in route["steps"][1:-1]
            if step["type"] != "break"
        ]
        for route in output["routes"]
    }


def _task(problem: Problem, stop: int) -> tuple[str, int]:
    kind = "job" if problem.kind_of(problem.request_of[stop]) else problem.stop_role(stop)[0]
    return kind, problem.stop_ids[stop - 1] if problem.stop_ids else stop


def vroom_input(problem: Problem) -> dict[str, Any]:
    """Of a mixed fleet, whose times and loads are all whole."""
    skills = sorted(frozenset[str]().union(*(v.skills for v in problem.vehicle_types)))

    def step(stop: int) -> dict[str, Any]:
        return {
            "id": stop,
            "location_index": int(problem.place[stop]),
            "service": _whole(problem.service[stop]),
            "time_windows": [_whole([problem.early[stop], problem.late[stop]])],
        }

    def vehicle(number: int, v: VehicleType) -> dict[str, Any]:
        rates = _whole([v.fixed_cost, 3600 * v.time_cost, 1000 * v.distance_cost])
        ends = {"start_index": v.start, "end_index": v.end}
        return {key: place for key, place in ends.items() if place is not None} | {
            "id": number,
            "profile": v.profile,
            "capacity": _whole(v.capacity),
            "skills": list(map(skills.index, v.skills)),
            "time_window": _whole([v.early, v.late]),
            "costs": dict(zip(("fixed", "per_hour", "per_km"), rates, strict=True)),
        }

    return {
        "vehicles": [vehicle(*row) for row in enumerate(problem.vehicle_types, 1)],
        "shipments": [
            {
                "pickup": step(pickup),
                "delivery": step(delivery),
                "amount": _whole(problem.loads[pickup]),
                "skills": list(map(skills.index, needs)),
            }
            for (pickup, delivery), needs in zip(
                problem.pairs.tolist(), problem.skills, strict=True
            )
        ],
        "matrices": {
            p.name: {"durations": _whole(p.durations), "distances": _whole(p.distances)}
            for p in problem.profiles
        },
    }


def run_pyvrp_on_file(problem: Problem, path: Path, seconds: float, seed: int) -> Assignment:
    """PyVRP reads the VRPLIB file itself, and names each type by its vehicles, counting from 0."""
    import pyvrp

    data = pyvrp.read(path, PYVRP_ROUNDING[problem.metric])
    # With its own 2**44 for a barred leg, PyVRP 0.14 never returns from a local search.
    data = data.replace(
        distance_matrices=[np.minimum(legs, LONGEST_LEG) for legs in data.distance_matrices()],
        duration_matrices=[np.minimum(legs, LONGEST_LEG) for legs in data.duration_matrices()],
    )
    best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed, collect_stats=False).best
    free = [map(int, vehicle.name.split(",")) for vehicle in data.vehicle_types()]
    return {
        next(free[route.vehicle_type()]) + 1: [
            problem.first_stop + step.idx for step in route if not step.is_depot()
        ]
        for route in best.routes()
    }


def run_pyvrp(problem: Problem, seconds: float, seed: int) -> Assignment:
    """On a mixed fleet. Its locations are the nodes from 1, and after them the ends of routes."""
    import pyvrp

    alike = defaultdict(list)
    for number, vehicle in enumerate(problem.vehicle_types, 1):
        alike[vehicle.terms].append(number)
    ends = list(dict.fromkeys(end for v in alike for end in (v.start, v.end)))
    models = {(v.profile, v.skills, v.distance_cost, v.time_cost): v for v in alike}
    fleet = [
        pyvrp.VehicleType(
            len(numbers),
            _whole(v.capacity),
            ends.index(v.start),
            ends.index(v.end),
            *_whole([v.fixed_cost, v.early, v.late]),
            profile=list(models).index((v.profile, v.skills, v.distance_cost, v.time_cost)),
        )
        for v, numbers in alike.items()
    ]
    terms = _whole(np.column_stack([problem.early, problem.late, problem.service]))
    shipments = [
        pyvrp.Shipment(p - 1, d - 1, *terms[p], *terms[d], _whole(problem.loads[p]))
        for p, d in problem.pairs.tolist()
    ]
    costs, times = zip(*(_legs(problem, v, ends) for v in models.values()), strict=True)
    depots = [pyvrp.Depot(problem.size - 1 + k) for k in range(len(ends))]
    locations = [pyvrp.Location(0, 0) for _ in costs[0]]
    data = pyvrp.ProblemData(locations, [], depots, fleet, costs, times, shipments=shipments)
    best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed, collect_stats=False).best
    free = list(alike.values())
    return {
        free[route.vehicle_type()].pop(): [
            int(problem.pairs[step.idx, int(step.is_delivery())])
            for step in route
            if not step.is_depot()
        ]
        for route in best.routes()
    }


def _legs(problem: Problem, vehicle: VehicleType, ends: list[int | None]) -> list[np.ndarray]:
    """PyVRP has no skills and no open ends, so the costs and times of legs say both."""
    profile, places = (
        problem.profile_of(vehicle),
        np.array([*problem.place[1:], *(e or 0 for e in ends)]),
    )
    distances = profile.distances_between(places, problem.coords)
    times = profile.times_between(places, distances)
    barred = problem.pairs[[not needs <= vehicle.skills for needs in problem.skills]].ravel() - 1
    nowhere = [problem.size - 1 + k for k, end in enumerate(ends) if end is None]
    matrices = []
    for legs in (vehicle.distance_cost * distances + vehicle.time_cost * times, times):
        matrix = np.rint(legs).astype(np.int64)
        matrix[nowhere] = matrix[:, nowhere] = 0
        matrix[:, barred] = BARRED
        np.fill_diagonal(matrix, 0)
        matrices.append(matrix)
    return matrices
