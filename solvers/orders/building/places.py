"""Where each stop is: by its own coordinates, or by its place's name."""

from collections import defaultdict
from typing import NamedTuple

from solvers.errors import InputError
from solvers.orders import roles
from solvers.orders.building.cells import Cells
from solvers.orders.building.source import Source
from solvers.orders.doubts import normal
from solvers.orders.mapping import Mapping
from solvers.orders.notation.positions import LON_LAT, parse_angle, parse_position
from solvers.orders.notation.units import UNITS, Unit
from solvers.orders.titles.suggesting import in_our_words

ADDRESS = "address street city town zip postcode"

Point = tuple[float, float]


class Place(NamedTuple):
    name: str
    point: Point | None
    source: Source | None = None

    @property
    def key(self) -> Point | str:
        """Equal for two mentions of one place."""
        return self.point or normal(self.name)


class Gazetteer:
    """The named places: those of a table of places, and those that some row gives coordinates."""

    def __init__(self, mapping: Mapping, listed: Cells | None) -> None:
        self.geographic = mapping.geographic
        self.has_coordinates = bool(mapping.having(*roles.COORDINATES))
        in_use = (UNITS.get(column.unit) for column in mapping.having("x", "y"))
        self.unit: Unit | None = next(filter(None, in_use), None)
        if self.geographic and mapping.having("x", "y"):
            raise InputError("give places as x and y, or as lat and lon, not both")
        self.points: dict[str, set[Point]] = defaultdict(set)
        self.title = listed.table.sheet.title if listed else ""
        self.listed: dict[str, Place] = {}
        for row in listed.table.rows if listed else ():
            assert listed
            place = self.read(source := Source(listed, row, "place"))
            if self.listed.setdefault(normal(place.name), place) is not place:
                source.fault("place", f"{place.name!r:.40} is listed twice")

    def read(self, source: Source) -> Place:
        """As far as its own cells say."""
        name, point = source.text("place"), self._point(source)
        if name and point:
            self.points[normal(name)].add(point)
        return Place(name, point, source)

    def row_of(self, place: Place) -> Source | None:
        """Its row in the table of places."""
        listed = self.listed.get(normal(place.name)) if place.name else None
        return listed.source if listed else None

    def located(self, place: Place) -> Place:
        """With the coordinates that its name has elsewhere, once all places are read."""
        key = normal(place.name)
        listed = self.listed.get(key)
        known = {listed.point} if listed and listed.point else self.points.get(key, set())
        return place if place.point or len(known) != 1 else place._replace(point=next(iter(known)))

    def require_point(self, place: Place) -> None:
        source = place.source
        if place.point or not source or any(source.column(a) for a in roles.COORDINATES):
            return  # a cell that is at fault has been named
        if place.name:
            source.fault(
                "place", f"{place.name!r:.40} has no coordinates, here or in a table of places"
            )
        else:
            present = (a for a in roles.WHERE if set(source.roles(a)) & set(source.cells.by_role))
            source.fault(next(present, "x"), "is empty")

    def _point(self, source: Source) -> Point | None:
        cells, row = source.cells, source.row
        axes = ("lat", "lon") if self.geographic else ("x", "y")
        if not any(map(source.column, axes)):
            if column := source.column("position"):
                with cells.blaming(row, column):
                    return self.position(cells.text(row, column), column.unit)
            return None
        first, second = (self._coordinate(source, axis) for axis in axes)
        if first is not None and second is not None:
            with cells.blaming(row, source.column(axes[0])):
                return self._on_the_map(first, second)
        return None

    def _coordinate(self, source: Source, axis: str) -> float | None:
        if (column := source.column(axis)) is None:
            source.fault(axis, "is empty")
            return None
        angle = parse_angle(source.cells.text(source.row, column)) if self.geographic else None
        return (
            source.cells.amount(source.row, column, self.unit, signed=True)
            if angle is None
            else angle
        )

    def position(self, text: str, axes: str) -> Point:
        if (found := parse_position(text)) is None:
            raise InputError(f"{text!r:.40} is not a position such as 50.05, 8.27")
        first, second, own = found
        swapped = self.geographic and (own or axes) == LON_LAT
        return self._on_the_map(*((second, first) if swapped else (first, second)))

    def _on_the_map(self, first: float, second: float) -> Point:
        if self.geographic and (abs(first) > 90 or abs(second) > 180):
            hint = "; are the two swapped?" * (abs(second) <= 90 and abs(first) <= 180)
            raise InputError(f"is past latitude ±90 or longitude ±180{hint}")
        return first, second


def require_places(cells: Cells, places: list[Place], gazetteer: Gazetteer) -> None:
    """Without a matrix, each needs coordinates. The first is the depot."""
    named = [column.title for column in cells.columns if column.attribute == "place"]
    named = named or [c.title for c in cells.columns if in_our_words(c.words).has(ADDRESS)]
    if named and not gazetteer.has_coordinates:
        message = (
            f"the file has addresses or names of places ({', '.join(map(repr, named))}) and no "
            "positions, and pdsite looks up no addresses. Add each one's latitude and longitude, "
            "a table of places or a matrix"
        )
        raise InputError(message, line=cells.table.header.line)
    if missing := _missing_columns(cells, gazetteer):
        message = f"these columns are missing: {', '.join(missing)}"
        raise InputError(message, line=cells.table.header.line)
    for place in places:
        gazetteer.require_point(place)
    if not places[0].point and not places[0].source:
        message = "add a row named depot, or give its coordinates"
        cells.faults.append(InputError(message, field="depot"))


def _missing_columns(cells: Cells, gazetteer: Gazetteer) -> list[str]:
    present, missing = set(cells.by_role), []
    axes = ("lat", "lon") if gazetteer.geographic else ("x", "y")
    ends = cells.mapping.ends_with(*roles.WHERE) or (
        [""] if cells.mapping.row_per_stop else roles.ENDS
    )
    for prefix in sorted((f"{end}_" * bool(end) for end in ends), reverse=True):
        by_name = f"{prefix}place" in present and gazetteer.has_coordinates
        if not by_name and f"{prefix}position" not in present:
            missing += [prefix + axis for axis in axes if prefix + axis not in present]
    return missing
