"""Asking an OSRM server for a table of road times and distances, and for a route's shape."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from solvers.errors import InputError
from solvers.problem.metrics import Floats
from solvers.roads.asking import RoadError, TooBig, get_json

BLOCK = 100  # OSRM's default limit is this many squared
MAX_POINTS = 3000

Point = tuple[float, float]  # latitude and longitude
Progress = Callable[[str], object]


@dataclass(frozen=True)
class RoadTable:
    """Over distinct points. Infinity means no way."""

    points: list[Point]
    minutes: Floats
    km: Floats
    offsets: Floats  # in metres, from each point to the road that stands in for it

    def rows_of(self, points: Sequence[Point]) -> list[int]:
        rows = {point: row for row, point in enumerate(self.points)}
        return [rows[point] for point in points]


def require_server(url: str) -> None:
    if not url.startswith(("http://", "https://")):
        raise InputError("set PDSITE_OSRM_URL to the http address of an OSRM server", field="roads")


def fetch_table(
    url: str, points: Sequence[Point], known: RoadTable | None = None, progress: Progress = len
) -> RoadTable:
    """The whole table or an error. What is `known` is not asked for again."""
    require_server(url)
    if len(points) > MAX_POINTS:
        raise InputError(
            f"roads are for at most {MAX_POINTS:,} distinct places, not {len(points):,}",
            field="roads",
        )
    size = len(points)
    table = RoadTable(list(points), np.zeros((size, size)), np.zeros((size, size)), np.zeros(size))
    old = _copy_known(table, known) if known else []
    new = sorted(set(range(size)) - set(old))
    block = BLOCK
    while size > 1:
        olds, news = (
            [part[k : k + block] for k in range(0, len(part), block)] for part in (old, new)
        )
        blocks = [*product(news, news + olds), *product(olds, news)]
        try:
            for done, (sources, destinations) in enumerate(blocks):
                progress(f"Fetched {done} of {len(blocks)} blocks")
                _fetch_block(url, table, sources, destinations)
            break
        except TooBig:
            if not (block := block // 2):
                raise RoadError("calls even one pair of places too big") from None
    return table


def _copy_known(table: RoadTable, known: RoadTable) -> list[int]:
    index = {point: row for row, point in enumerate(known.points)}
    here = [row for row, point in enumerate(table.points) if point in index]
    there = [index[table.points[row]] for row in here]
    table.minutes[np.ix_(here, here)] = known.minutes[np.ix_(there, there)]
    table.km[np.ix_(here, here)] = known.km[np.ix_(there, there)]
    table.offsets[here] = known.offsets[there]
    return here


def _fetch_block(url: str, table: RoadTable, sources: list[int], destinations: list[int]) -> None:
    asked = list(dict.fromkeys(sources + destinations))
    if len(asked) == 1:
        return
    place = {row: position for position, row in enumerate(asked)}
    points = _listed(table.points[row] for row in asked)
    query = "&".join(
        f"{key}={';'.join(str(place[row]) for row in rows)}"
        for key, rows in (("sources", sources), ("destinations", destinations))
    )
    answer = get_json(
        f"{url.rstrip('/')}/table/v1/driving/{points}?annotations=duration,distance&{query}"
    )
    cells, shape = np.ix_(sources, destinations), (len(sources), len(destinations))
    try:
        table.minutes[cells] = _matrix(answer["durations"], shape) / 60
        table.km[cells] = _matrix(answer["distances"], shape) / 1000
        table.offsets[sources] = [float(waypoint["distance"]) for waypoint in answer["sources"]]
    except (KeyError, TypeError, ValueError) as error:
        raise RoadError("gave an answer that is not a whole table") from error


def fetch_line(url: str, points: Sequence[Point]) -> list[Point]:
    """The roads through these points, in their order."""
    require_server(url)
    line: list[Point] = []
    for first in range(0, len(points) - 1, BLOCK - 1):
        query = "overview=full&geometries=geojson&continue_straight=false"
        waypoints = _listed(points[first : first + BLOCK])
        try:
            answer = get_json(f"{url.rstrip('/')}/route/v1/driving/{waypoints}?{query}")
            shape = answer["routes"][0]["geometry"]["coordinates"]
            line += [(float(lat), float(lon)) for lon, lat in shape]
        except (LookupError, TypeError, ValueError, TooBig) as error:
            raise RoadError("gave no route") from error
    return line


def _listed(points: Iterable[Point]) -> str:
    return ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)


def _matrix(rows: Any, shape: tuple[int, int]) -> Floats:
    matrix = np.array(rows, dtype=float)
    if matrix.shape != shape:
        raise ValueError("wrong shape")
    # Between two points on one road, OSRM's rounding can go just below zero.
    return np.where(np.isnan(matrix), math.inf, matrix.clip(0))
