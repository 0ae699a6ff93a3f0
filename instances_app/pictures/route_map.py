"""The map of an instance or of its routes."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from django.utils.safestring import SafeString

from instances_app.pictures import svg
from instances_app.tables.numbers import windows_in_words
from solvers.problem import Problem
from solvers.verify.timetable import Trip

SIDE, MARGIN = 1000, 25
CROWDED = 300  # with more stops than this, they are drawn smaller


def route_map(problem: Problem, trips: Mapping[int, Trip] | None = None) -> SafeString | None:
    """None for a problem without coordinates: a matrix alone says nothing of places."""
    if problem.coords is None:
        return None
    canvas, trips = _Canvas(problem), trips or {}
    parts = [canvas.route(index, *vehicle) for index, vehicle in enumerate(trips.items())]
    routed = {stop for trip in trips.values() for stop in trip.nodes}
    if rest := [stop for stop in problem.stops if stop not in routed]:
        parts.append(f'<g class="{"unserved" if trips else "requests"}">{canvas.stops(rest)}</g>')
    parts += [
        svg.path("depot", svg.dot(canvas.places[p]), text) for p, text in _depots(problem).items()
    ]
    kind = "map crowded" if problem.size > CROWDED else "map"
    return svg.picture(kind, *canvas.extent, f"Map of {problem.name}", parts)


class _Canvas:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.delivery = dict(problem.pairs.tolist())
        self.partner = self.delivery | {d: p for p, d in self.delivery.items()}
        self.places, self.extent = _project(problem)
        self.points = [self.places.get(place, (0, 0)) for place in problem.place.tolist()]

    def route(self, index: int, number: int, trip: Trip) -> str:
        points = [self.places[place] for place in trip.places if place is not None]
        steps, stops = svg.line(points), trip.nodes[1:-1]
        hint = f"{self.problem.vehicle_name(number)}: {len(stops)} stops"
        return (
            f'<g class="route {svg.colour(index)}" data-vehicle="{number}">'
            f"{svg.path('reach', steps, hint)}{svg.path('track', steps)}"
            f"{self.stops(stops)}</g>"
        )

    def stops(self, stops: Sequence[int]) -> str:
        """A line from each pickup to its delivery, under a mark for each stop."""
        pairs = [
            (stop, self.delivery[stop]) for stop in stops if self.delivery.get(stop, stop) != stop
        ]
        links = "".join(svg.line([self.points[p], self.points[d]]) for p, d in pairs)
        return svg.path("links", links) + "".join(map(self._mark, stops))

    def _mark(self, stop: int) -> str:
        x, y = self.points[self.partner[stop]]
        return (
            f'<path class="{self.problem.stop_role(stop)[0]}" d="{svg.dot(self.points[stop])}" '
            f'data-partner="{x:.1f},{y:.1f}">{svg.title(self.describe(stop))}</path>'
        )

    def describe(self, node: int) -> str:
        problem, (action, request) = self.problem, self.problem.stop_role(node)
        hours = _hours(problem, node)
        return f"Stop {node}: {action}{f' of {request}' * (request != str(node))}{hours}"


def _hours(problem: Problem, node: int) -> str:
    windows = problem.windows_of(node)
    return f", {windows_in_words(windows, problem.clock)}" * math.isfinite(windows[0][1])


def _depots(problem: Problem) -> dict[int, str]:
    """Each place where vehicles start or end, and what to say of it."""
    hours = _hours(problem, 0) if len(problem.depots) == 1 else ""
    return dict.fromkeys(problem.depots, f"Depot{hours}")


def _project(problem: Problem) -> tuple[dict[int, svg.Point], svg.Point]:
    """The pixel of each place in use, with north up and both axes at one scale; and the size."""
    assert problem.coords is not None
    places = list(dict.fromkeys([*_depots(problem), *problem.place[1:].tolist()]))
    x, y = problem.coords[places].T
    if problem.geographic:
        # Longitudes count from the depot's, so that a map may cross the date line.
        latitude, east = x, (y - y[0] + 180) % 360 - 180
        x, y = east * math.cos(math.radians(latitude.mean())), latitude
    scale = (SIDE - 2 * MARGIN) / (max(np.ptp(x), np.ptp(y)) or 1)
    width, height = (max(np.ptp(axis) * scale + 2 * MARGIN, SIDE / 4) for axis in (x, y))
    across = width / 2 + (x - (x.min() + x.max()) / 2) * scale
    down = height / 2 - (y - (y.min() + y.max()) / 2) * scale
    points = zip(across.tolist(), down.tolist(), strict=True)
    return dict(zip(places, points, strict=True)), (width, height)
