"""Where each stop is: by its own coordinates, or by its place's name."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solvers.errors import InputError
from solvers.orders import roles
from solvers.orders.building.cells import CellError, Cells
from solvers.orders.building.sites import Sites
from solvers.orders.building.source import Source
from solvers.orders.doubts import normal
from solvers.orders.mapping import DEPOT, Mapping, Point
from solvers.orders.notation.positions import LON_LAT, parse_angle, parse_position
from solvers.orders.notation.units import UNITS, Unit

NO_DEPOT = "add a row named depot, or give its coordinates"


class NoPosition(CellError):
    """A site lacks one, which a geocoder or the user could give."""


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

    def __init__(self, mapping: Mapping, listed: Cells | None, sites: Sites | None) -> None:
        self.sites = sites
        self.geographic = mapping.geographic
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
        """With the coordinates that its name has elsewhere, once all places are read.

        A position from outside the file comes before those.
        """
        key = normal(place.name)
        listed = self.listed.get(key)
        known = {listed.point} if listed and listed.point else self.points.get(key, set())
        point = place.point or (next(iter(known)) if len(known) == 1 else None)
        if self.sites and (point or not _has_coordinates(place)):
            point = self.sites.point(place.name, point, self.row_of(place) or place.source)
        return place._replace(point=point)

    def require_point(self, place: Place) -> None:
        source = place.source
        if place.point or not source or _has_coordinates(place):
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


def _has_coordinates(place: Place) -> bool:
    return place.source is not None and any(map(place.source.column, roles.COORDINATES))


def require_places(cells: Cells, places: list[Place], gazetteer: Gazetteer) -> None:
    """Without a matrix, each needs coordinates. The first is the depot."""
    if missing := _missing_columns(cells, gazetteer):
        message = f"these columns are missing: {', '.join(missing)}"
        raise InputError(message, line=cells.table.header.line)
    sites, depot = gazetteer.sites, places[0]
    if not (depot.point or depot.name or _has_coordinates(depot)):
        places[0] = depot._replace(point=sites.depot(depot.source) if sites else None)
    for place in places:
        if not (sites and (place.name or place is places[0])):
            gazetteer.require_point(place)
    if sites:
        sites.question()
        cells.faults += _unplaced(cells.mapping)
    elif not depot.point and not depot.source:
        cells.faults.append(InputError(NO_DEPOT, field="depot"))


def _unplaced(mapping: Mapping) -> Iterator[NoPosition]:
    for site in mapping.sites.values():
        if site.point is None and site.key == DEPOT:
            yield NoPosition(NO_DEPOT, roles.ORDERS, site.line, "depot")
        elif site.point is None:
            message = (
                f"the address {site.label!r:.60} was not found"
                if site.origin
                else f"{site.label!r:.60} has no coordinates, and there is no matrix"
            )
            yield NoPosition(message, site.table, site.line, None)


def _missing_columns(cells: Cells, gazetteer: Gazetteer) -> list[str]:
    present, missing = set(cells.by_role), []
    axes = ("lat", "lon") if gazetteer.geographic else ("x", "y")
    ends = cells.mapping.ends_with(*roles.WHERE) or (
        [""] if cells.mapping.row_per_stop else roles.ENDS
    )
    for prefix in sorted((f"{end}_" * bool(end) for end in ends), reverse=True):
        by_name = f"{prefix}place" in present
        if not by_name and f"{prefix}position" not in present:
            missing += [prefix + axis for axis in axes if prefix + axis not in present]
    return missing
