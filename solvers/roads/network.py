"""Putting a problem on a table of road times and distances."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from solvers.errors import InputError
from solvers.files.speed import with_traffic
from solvers.formats import InstanceFile
from solvers.formats.units import usual_details
from solvers.orders.details import Details
from solvers.orders.plausibility import stops_named, tight_orders
from solvers.problem import Problem
from solvers.problem.fleet import floats
from solvers.problem.metrics import Floats, Metric
from solvers.roads.osrm import Point, RoadTable

# In metres from the nearest road. The server moves a point any distance without complaint.
REMOTE, OFF_THE_MAP = 250, 2000


def points_of(problem: Problem) -> list[Point]:
    """Its distinct points, if roads can take the place of its straight lines."""
    straight = all(
        p.metric is Metric.GREAT_CIRCLE and p.durations is None for p in problem.profiles
    )
    if not straight:
        raise InputError("roads need latitude and longitude, and no matrix", field="roads")
    return list(dict.fromkeys(_each_place(problem)))


def _each_place(problem: Problem) -> list[Point]:
    assert problem.coords is not None
    return [(lat, lon) for lat, lon in problem.coords.tolist()]


def on_roads(
    file: InstanceFile, table: RoadTable, traffic: float | None = None
) -> tuple[InstanceFile, list[float]]:
    """The file with road times for every vehicle, and each place's distance from its road."""
    problem, points = file.problem, _each_place(file.problem)
    offsets = table.offsets[table.rows_of(points)]
    lost = offsets > OFF_THE_MAP
    if lost[problem.depots].any():
        raise InputError(
            "a depot is off the road server's map; are its latitude and longitude right?",
            field="roads",
        )
    details = file.details or usual_details(problem)
    roads: dict[str, Any] = road_matrices(table, points, details.in_seconds)
    roads |= {} if details.in_seconds else {"speed": 1.0}  # VROOM's is a factor on any times
    problem = replace(problem, profiles=tuple(replace(p, **roads) for p in problem.profiles))
    problem = with_traffic(problem, traffic)
    warned = _warnings(problem, offsets[problem.place])
    note = "Times and distances are by road, in minutes and km, and no speed is used."
    if details.in_seconds:
        note = "Times and distances are by road, and the same for every profile."
    notes, warnings = [*warned, *file.notes, note], [*warned, *file.warnings]
    file = replace(file, problem=problem, notes=notes, warnings=warnings, details=details)
    return file, offsets.tolist()


def road_matrices(table: RoadTable, points: list[Point], in_seconds: bool) -> dict[str, Floats]:
    """A profile's, over these points. They are in minutes and km, or in seconds and metres."""
    rows = table.rows_of(points)
    lost = table.offsets[rows] > OFF_THE_MAP
    lengths, times = (matrix[np.ix_(rows, rows)] for matrix in (table.km, table.minutes))
    if in_seconds:
        lengths, times = np.rint(1000 * lengths), np.rint(60 * times)
    for matrix in (lengths, times):
        matrix[lost] = matrix[:, lost] = math.inf
        np.fill_diagonal(matrix, 0.0)
    return {"distances": floats(lengths), "durations": floats(times)}


def _warnings(problem: Problem, offsets: np.ndarray) -> list[str]:
    lost, warned = offsets > OFF_THE_MAP, []
    if lost.any():
        warned.append(f"Off the road map, and so out of reach: {stops_named(problem, lost)}.")
    if (remote := (offsets > REMOTE) & ~lost).any():
        stops = stops_named(problem, remote)
        warned.append(f"Over {REMOTE} m from a road, which the times leave out: {stops}.")
    return warned + (list(tight_orders(problem)) if problem.clock else [])


def table_of(problem: Problem, details: Details, offsets: list[float]) -> RoadTable:
    """The table that a problem on roads has kept."""
    profile = problem.profile
    assert profile.durations is not None and profile.distances is not None
    minute, km = (60, 1000) if details.in_seconds else (1, 1)
    minutes, lengths = profile.durations / minute, profile.distances / km
    return RoadTable(_each_place(problem), minutes, lengths, np.array(offsets))
