"""The places and the matrices of VROOM's input."""

import numpy as np

from solvers.errors import InputError
from solvers.files import json_values
from solvers.files.json_values import Object
from solvers.files.limits import check_places
from solvers.problem.fleet import Profile
from solvers.problem.metrics import Floats, Metric, distance_matrix

DEFAULT_PROFILE = "car"
MATRIX_KEYS = ("durations", "distances", "costs")


class Travel:
    """With matrices, places are their rows. Without, they are the distinct locations."""

    def __init__(self, data: Object, speed: float | None, notes: list[str]) -> None:
        self.data, self.speed, self.notes = data, speed, notes
        self.matrices = _matrices(data)
        self.size = max((len(m.list("durations")) for m in self.matrices.values()), default=0)
        check_places(self.size, "matrices")
        self.points: dict[int, tuple[float, float] | None] = {}
        self.numbers: dict[tuple[float, float], int] = {}
        self.profiles: dict[str, Profile] = {}
        if self.matrices and speed is not None:
            raise InputError("this file has its own travel times", field="speed")

    def place(self, row: Object, key: str, index_key: str) -> int:
        point = _point(row, key) if key in row or not self.matrices else None
        if point and not self.matrices:
            place = self.numbers.setdefault(point, len(self.numbers))
        elif not 0 <= (place := row.whole(index_key)) < self.size:
            raise row.error(index_key, f"must be a row of the matrices, 0 to {self.size - 1}")
        self.points[place] = self.points.get(place) or point
        return place

    def coords(self) -> list[tuple[float, float]] | None:
        """If every place in use has a location. An unused row of the matrices gets another's."""
        known = {place: point for place, point in self.points.items() if point}
        if len(known) < len(self.points):
            return None
        spare = next(iter(known.values()))
        return [known.get(place, spare) for place in range(self.size or len(known))]

    def profile(self, vehicle: Object, costs: Object) -> tuple[Profile, bool]:
        """A vehicle's matrices, and whether their distances are really VROOM's own `costs`."""
        name = vehicle.text("profile") or DEFAULT_PROFILE
        if not self.matrices:
            return self._straight_lines(name), False
        if name not in self.matrices:
            raise vehicle.error("profile", f"there are no matrices for {name!r:.40}")
        given = self.matrices[name]
        if "costs" in given and (
            costs.number("per_hour", 3600) != 3600 or costs.number("per_km", 0)
        ):
            raise InputError("rates do not go with a matrix of costs", field=costs.path)
        if costs.number("per_km", 0) and "distances" not in given:
            raise costs.error("per_km", f"needs `distances` among the matrices of {name!r:.40}")
        if name not in self.profiles:
            self.profiles[name] = self._read(name, given)
        return self.profiles[name], "costs" in given

    def _read(self, name: str, given: Object) -> Profile:
        if "costs" in given and "distances" in given:
            raise given.error("costs", "pdsite takes a matrix of costs or of distances, not both")
        read = {
            key: json_values.matrix(given.list(key), self.size, given.field(key), gaps=True)
            for key in MATRIX_KEYS
            if key in given
        }
        stand_in = next(key for key in ("distances", "costs", "durations") if key in read)
        if stand_in != "distances":
            self.notes.append(f"The profile {name} has no distances, so its {stand_in} stand in.")
        durations = None if stand_in == "durations" else read["durations"]
        return Profile(name, distances=read[stand_in], durations=durations)

    def _straight_lines(self, name: str) -> Profile:
        if self.speed is None or not self.speed > 0:
            message = (
                "this file has no `matrices`, so VROOM would ask a road server. Add them, or give "
                "a speed in km/h to use straight lines"
            )
            raise InputError(message, field="speed")
        check_places(len(self.numbers))
        if not self.profiles:
            self.notes.append(
                f"There are no matrices, so every profile goes in straight lines, not by road, "
                f"at {self.speed:g} km/h."
            )
            km: Floats = distance_matrix(np.array(list(self.numbers)), Metric.GREAT_CIRCLE)
            metres, seconds = np.rint(1000 * km), np.rint(3600 * km / self.speed)
            self.profiles[""] = Profile(DEFAULT_PROFILE, distances=metres, durations=seconds)
        return self.profiles[""]


def _matrices(data: Object) -> dict[str, Object]:
    if "matrix" in data and "matrices" in data:
        raise data.error("matrix", "give it or `matrices`, not both")
    if "matrix" in data:
        return {DEFAULT_PROFILE: Object({"durations": data.list("matrix")}, "matrix", MATRIX_KEYS)}
    profiles = data.values.get("matrices", {})
    if not isinstance(profiles, dict):
        raise data.error("matrices", "must be an object")
    return {name: Object(m, f"matrices.{name}", MATRIX_KEYS) for name, m in profiles.items()}


def _point(row: Object, key: str) -> tuple[float, float]:
    """VROOM writes the longitude first."""
    numbers = row.numbers(key) if row.list(key) else []
    if len(numbers) != 2 or abs(numbers[0]) > 180 or abs(numbers[1]) > 90:
        raise row.error(key, "must be [longitude, latitude]")
    return numbers[1], numbers[0]
