"""How vehicles travel between a table's places: by a matrix, or in straight lines at a speed."""

import math
import re
from collections.abc import Sequence

import numpy as np

from solvers.errors import InputError
from solvers.files.options import ReadOptions
from solvers.files.speed import speed_per_minute
from solvers.orders import roles
from solvers.orders.building.cells import Cells
from solvers.orders.building.matrices.labels import ORDER, by_label, by_position, in_order
from solvers.orders.building.matrices.matrices import Matrices
from solvers.orders.building.places import Gazetteer, Place
from solvers.orders.doubts import KEEP, Doubt, first_few, quote
from solvers.orders.notation.units import UNITS, Unit, split_amount
from solvers.problem.fleet import Profile, floats
from solvers.problem.metrics import Floats, Metric

IMPERIAL = {"mph", "mi"}
DIRECTION = (
    "The matrix is headed {}. Which way does it go?",
    {"to": "The first of a pair, or a row, is the destination", "from": "It is the origin"},
)
UNIT = "The matrix gives no unit. What is it in?", {"min": "Minutes", "s": "Seconds"}
LABELS = (
    "The matrix's labels {} name no place or stop. What is its order?",
    {KEEP: ORDER.capitalize()},
)


class Geometry:
    """The unit of a problem's distances, and the profile that a speed makes."""

    def __init__(
        self,
        tables: Sequence[Cells],
        places: Gazetteer,
        matrix: Matrices | None,
        options: ReadOptions,
    ) -> None:
        self.mapping, self.matrix, self.options = tables[0].mapping, matrix, options
        self.metric = Metric.GREAT_CIRCLE if places.geographic else Metric.EUCLIDEAN
        speeds = [(c, v) for cells in tables for c in cells.all("speed") for v in c.values]
        written = {column.unit or split_amount(value)[1] for column, value in speeds} - {""}
        self.real_speed = bool(written) and options.speed is None
        lengths = self.mapping.having("distance_cost", "max_distance")
        units = written | {re.split("[/ ]", column.unit)[-1] for column in lengths}
        self.imperial = bool(units & IMPERIAL) or (
            matrix is not None and matrix.length_unit == "mi"
        )
        self.length = self._length(places)
        self.matrices: dict[str, Floats] = {}

    def _length(self, places: Gazetteer) -> Unit | None:
        if self.matrix:
            return UNITS["km"] if self.matrix.distances is not None else None
        if places.geographic:
            return UNITS["km"]
        if places.unit is None and self.real_speed:
            unit = UNITS["mi" if self.imperial else "km"]
            self.mapping.warnings.append(
                f"The speed has a unit, so x and y are taken to be in {unit.name}."
            )
            return unit
        return places.unit

    @property
    def shown_unit(self) -> tuple[str, float]:
        """The unit of distance for people, and how many of it make one of the problem's."""
        if self.length is None:
            return "min" if self.matrix and self.matrix.times is not None else "", 1.0
        shown = UNITS["mi" if self.imperial or self.length.name in ("mi", "ft") else "km"]
        return shown.name, self.length.size / shown.size

    def lay_out(self, places: Sequence[Place], names: Sequence[str], clock: bool) -> None:
        """Put the matrix in the order of `places`."""
        travel, notes = self.matrix, self.mapping.notes
        if travel is None:
            return
        rows, columns = self._indices(travel, places, names)
        given = (travel.distances, travel.times, travel.plain)
        found = [matrix[np.ix_(rows, columns)] for matrix in given if matrix is not None]
        if travel.backwards and self._ask(travel.backwards, DIRECTION) == "to":
            found = [matrix.T for matrix in found]
        if travel.plain is not None and clock and self.options.speed is None:
            found = [found[0] / {"min": 1, "s": 60}[self._ask("no unit", UNIT)]]
        same = np.equal.outer(rows, rows)
        for matrix in found:
            matrix[same] = 0.0
        self.matrices = dict(zip(("distances", "durations"), map(floats, found), strict=False))
        self.mapping.warnings += travel.warnings
        if len(found) == 1 and travel.distances is None:
            notes.append("The matrix is both time and distance.")
        if gaps := int(np.count_nonzero(sum(found) == math.inf)):
            self.mapping.warnings.append(
                f"The matrix has no way for {gaps:,} of the pairs of stops."
            )

    def _ask(self, about: str, question: tuple[str, dict[str, str]]) -> str:
        message, answers = question
        key, message = f"{roles.MATRIX}: {about}", message.format(quote(about))
        return self.mapping.doubts.ask(Doubt(key, roles.MATRIX, message, answers, line=1))

    def _indices(
        self, travel: Matrices, places: Sequence[Place], names: Sequence[str]
    ) -> list[list[int]]:
        """Each place's row, and its column."""
        notes = self.mapping.notes
        if travel.points and self.mapping.geographic and all(place.point for place in places):
            return [by_position(points, places) for points in travel.points]
        labels = travel.rows or travel.columns, travel.columns or travel.rows
        if not places[0].name and labels[0]:  # both sides must take the same place for the depot
            depot = labels[0][(by_label(labels[0], places, names) or [0])[0]]
            places = [places[0]._replace(name=depot), *places[1:]]
            if depot == labels[0][0] and depot.lower() != "depot":
                notes.append("The depot is the matrix's first place.")
        sides = zip(labels, travel.shape, strict=True)
        found = [by_label(side, places, names) for side in labels]
        if any(side and own is None for side, own in zip(labels, found, strict=True)):
            self._ask(first_few(labels[0]), LABELS)
        return [
            own or in_order(side, size, places, notes)
            for own, (side, size) in zip(found, sides, strict=True)
        ]

    def profile(self, speed: float | None, timed: bool, name: str = "") -> Profile:
        """`speed` is the table's, in km/h if it has a unit. The options' takes its place."""
        given, in_km = (
            self.options.speed,
            self.matrix is not None and self.matrix.distances is not None,
        )
        if self.matrices and (not in_km or "durations" in self.matrices):
            if speed is not None and given is None:
                self.mapping.notes.append(
                    "The matrix has the travel times, so the speed is not used."
                )
            if in_km and given is not None:
                raise InputError("the matrix has its own travel times", field="speed")
            return Profile(name, speed=1.0 if given is None else given, **self.matrices)  # type: ignore[arg-type]
        speed = speed if given is None else given
        if self.metric is Metric.GREAT_CIRCLE or in_km:
            if speed is None and self.options.roads:
                speed = 60.0  # until the roads take its place
            if speed is None and timed and in_km:
                raise InputError(
                    "a matrix of distances with time windows needs a speed in km/h", field="speed"
                )
            speed = speed_per_minute(speed, Metric.GREAT_CIRCLE, timed)
        elif speed is not None and self.real_speed and self.length:
            speed = speed / 60 / self.length.size
        return Profile(
            name,
            metric=self.metric,
            speed=1.0 if speed is None else speed,
            distances=self.matrices.get("distances"),
        )
