"""The places and the matrices of VROOM's input."""

from collections import Counter

import numpy as np

from solvers.errors import InputError
from solvers.files import json_values
from solvers.files.limits import check_places
from solvers.files.options import ReadOptions
from solvers.formats.vroom import keys
from solvers.formats.vroom.keys import Row
from solvers.orders.doubts import first_few
from solvers.problem.fleet import Profile
from solvers.problem.metrics import Floats, Metric, distance_matrix

DEFAULT_PROFILE = "car"
NO_MATRICES = (
    "this file has no `matrices`, so VROOM would ask a road server. Choose roads (--roads), or "
    "give a speed in km/h for straight lines (--speed)"
)

Point = tuple[float, float]  # as VROOM writes it: the longitude first


class Travel:
    """With matrices, places are their rows. Without, they are the distinct locations."""

    def __init__(self, data: Row, options: ReadOptions, notes: list[str]) -> None:
        self.options, self.notes = options, notes
        self.matrices = _matrices(data)
        self.size = max((len(m.list("durations")) for m in self.matrices.values()), default=0)
        check_places(self.size, "matrices")
        self.points: dict[int, Point | None] = {}  # the first that each place was given
        self.locations: list[tuple[int | None, Point | None]] = []  # of tasks, and then ends
        self.numbers: dict[Point, int] = {}
        self.profiles: dict[str, Profile] = {}
        self.warnings: list[str] = []
        self.has_distances = True  # or else durations or costs stand in
        if self.matrices and options.speed is not None:
            raise InputError("this file has its own travel times", field="speed")

    def end(self, vehicle: Row, key: str) -> int | None:
        """The place of a vehicle's `start` or `end`, or None if that is open."""
        if key in vehicle or f"{key}_index" in vehicle:
            return self.place(vehicle, key, f"{key}_index")
        self.locations.append((None, None))
        return None

    def place(self, row: Row, key: str, index_key: str) -> int:
        point = _point(row, key) if key in row or not self.matrices else None
        if point and not self.matrices:
            if not _on_the_globe(point):
                raise row.error(key, "must be [longitude, latitude]")
            place = self.numbers.setdefault(point, len(self.numbers))
        elif not 0 <= (place := row.whole(index_key)) < self.size:
            raise row.error(index_key, f"must be a row of the matrices, 0 to {self.size - 1}")
        self.points[place] = self.points.get(place) or point
        self.locations.append((place, point))
        return place

    def own_locations(self) -> list[list[float]]:
        """As `Details` keeps them."""
        mapped = self.points if all(self.points.values()) else {}
        if all(point == mapped.get(place or 0) for place, point in self.locations if point):
            return []
        return [list(point or ()) for _, point in self.locations]

    def coords(self) -> tuple[list[Point] | None, bool]:
        """If every place in use has a location; and whether they are on the globe.

        An unused row of the matrices gets another's.
        """
        known = {place: point for place, point in self.points.items() if point}
        if not known or len(known) < len(self.points):
            return None, False
        spare, geographic = next(iter(known.values())), all(map(_on_the_globe, known.values()))
        points = [known.get(place, spare) for place in range(self.size or len(known))]
        return [(y, x) if geographic else (x, y) for x, y in points], geographic

    def profile(self, vehicle: Row, costs: Row) -> tuple[Profile, bool]:
        """A vehicle's matrices, and whether their distances are really VROOM's own `costs`."""
        name = vehicle.text("profile") or DEFAULT_PROFILE
        if not self.matrices:
            return self._without_matrices(), False
        if name not in self.matrices:
            given_for = first_few([f"{other!r:.40}" for other in self.matrices])
            message = f"there are no matrices for {name!r:.40}, only for {given_for}"
            raise vehicle.error("profile", message)
        given, per_km = self.matrices[name], costs.number("per_km", 0)
        if "costs" in given and (costs.number("per_hour", 3600) != 3600 or per_km):
            raise InputError("rates do not go with a matrix of costs", field=costs.path)
        if "costs" in given and "max_distance" in vehicle:
            raise vehicle.error("max_distance", "pdsite cannot keep it beside a matrix of costs")
        if "distances" not in given and (per_km or "max_distance" in vehicle):
            row, key = (costs, "per_km") if per_km else (vehicle, "max_distance")
            raise row.error(key, f"needs `distances` among the matrices of {name!r:.40}")
        if name not in self.profiles:
            self.profiles[name] = self._read(name, given)
        return self.profiles[name], "costs" in given

    def _read(self, name: str, given: Row) -> Profile:
        stand_in = next(key for key in ("costs", "distances", "durations") if key in given)
        read = {
            key: json_values.matrix(given.list(key), self.size, given.field(key), gaps=True)
            for key in (stand_in, "durations")
        }
        if stand_in != "distances":
            self.has_distances = False
            self.notes.append(f"The {stand_in} of the profile {name} stand in for distances.")
        # VROOM charges the diagonal between two tasks at one place, or a task and a depot.
        uses = Counter(place for place, _ in self.locations)
        shared = [place for place in self.points if uses[place] > 1]
        return Profile(
            name,
            distances=read[stand_in],
            durations=None if stand_in == "durations" else read["durations"],
            diagonal=any(matrix.diagonal()[shared].any() for matrix in read.values()),
        )

    def _without_matrices(self) -> Profile:
        if not self.profiles:
            check_places(len(self.numbers))
            roads = self.options.roads  # which then take this profile's place
            waiting = Profile(DEFAULT_PROFILE, metric=Metric.GREAT_CIRCLE)
            self.profiles[""] = waiting if roads else self._straight_lines(self.options.speed)
        return self.profiles[""]

    def _straight_lines(self, speed: float | None) -> Profile:
        if speed is None or not speed > 0:
            raise InputError(NO_MATRICES, field="speed")
        self.warnings.append(
            f"There are no matrices, so every profile goes in straight lines, not by road, "
            f"at {speed:g} km/h."
        )
        km: Floats = distance_matrix(np.array(list(self.numbers))[:, ::-1], Metric.GREAT_CIRCLE)
        metres, seconds = np.rint(1000 * km), np.rint(3600 * km / speed)
        return Profile(DEFAULT_PROFILE, distances=metres, durations=seconds)


def _matrices(data: Row) -> dict[str, Row]:
    if "matrix" in data and "matrices" in data:
        raise data.error("matrix", "give it or `matrices`, not both")
    if "matrix" in data:
        return {DEFAULT_PROFILE: Row({"durations": data.list("matrix")}, "matrix", keys.MATRICES)}
    profiles = data.values.get("matrices", {})
    if not isinstance(profiles, dict):
        raise data.error("matrices", "must be an object")
    rows = {name: Row(m, f"matrices.{name}", keys.MATRICES) for name, m in profiles.items()}
    data.inner += rows.values()
    return rows


def _point(row: Row, key: str) -> Point:
    """A third number, the height, is dropped."""
    numbers = row.numbers(key) if row.list(key) else []
    if len(numbers) not in (2, 3):
        raise row.error(key, "must be [longitude, latitude]")
    return numbers[0], numbers[1]


def _on_the_globe(point: Point) -> bool:
    return abs(point[0]) <= 180 and abs(point[1]) <= 90
