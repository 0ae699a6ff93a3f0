"""From the tables and their Mapping to a Problem. Order i is pickup i and delivery n + i."""

import datetime
import math
from dataclasses import replace

from solvers.errors import InputError
from solvers.fleet import floats
from solvers.formats.limits import check_stops
from solvers.formats.options import ReadOptions
from solvers.formats.requests import roles
from solvers.formats.requests.book import Book
from solvers.formats.requests.cells import Cells
from solvers.formats.requests.details import Carried, Details
from solvers.formats.requests.fleet import Fleet
from solvers.formats.requests.horizon import DAY, Horizon, Hours
from solvers.formats.requests.loads import dimensions, load_of, skills_in
from solvers.formats.requests.mapping import Mapping
from solvers.formats.requests.orders import Order, Source, find_orders
from solvers.formats.requests.places import Gazetteer, Place
from solvers.formats.requests.plausibility import first_few
from solvers.formats.requests.stop_types import stop_type
from solvers.formats.requests.travel import Geometry
from solvers.formats.requests.travel_times import read_travel
from solvers.formats.requests.vehicles import read_vehicles
from solvers.formats.requests.windows import OF_SHIFT, OF_STOP, Window, WindowReader
from solvers.model import Request, Stop, build_problem
from solvers.problem import Problem


class Builder:
    """Reads every cell first, so that `faults` has all that is wrong with them."""

    def __init__(
        self, book: Book, mapping: Mapping, options: ReadOptions, faults: list[InputError]
    ) -> None:
        self.book, self.mapping, self.options, self.faults = book, mapping, options, faults
        tables = {kind: Cells(table, mapping, faults) for kind, table in book.tables.items()}
        self.cells, vehicle_cells = tables[roles.ORDERS], tables[roles.VEHICLES]
        self.depot, self.orders = find_orders(self.cells)
        if not faults:
            check_stops(2 * len(self.orders), book.orders.header.line)
        source = book.matrix if options.matrix is None else options.matrix
        matrix = None if source is None else read_travel(source, options.encoding)
        self.gazetteer = Gazetteer(mapping, tables.get(roles.PLACES))
        self.reader = WindowReader(mapping, options.time_zone)
        self.dimensions = dimensions(self.cells, vehicle_cells)
        self.sources = [o.pickup for o in self.orders] + [o.delivery for o in self.orders]
        self.geometry = Geometry([self.cells, vehicle_cells], self.gazetteer, matrix, options)
        stops = [self.gazetteer.read(source) for source in self.sources]
        depot = self._depot_place()
        depot_window = self._depot_window(depot)
        windows = [self.reader.read(source) for source in self.sources]
        vehicles = read_vehicles(vehicle_cells, self.dimensions, self.gazetteer, self.reader)
        self.places = [self.gazetteer.located(place) for place in (depot, *stops)]
        self.fleet = Fleet(self.cells, vehicle_cells, vehicles, self.dimensions, self.geometry)
        self.fleet.locate(self.places, self.gazetteer)
        self._check_places(has_matrix=matrix is not None)
        self._lay_out_times(depot_window, windows)
        self.requests = [self._request(*row) for row in enumerate(self.orders, 1)]
        self._warn_of_missing_loads()
        for grouped in filter(None, (cells.numerals.grouped for cells in tables.values())):
            mapping.warnings.append(f"{grouped} was read as {grouped.replace(',', '')}.")

    def _depot_place(self) -> Place:
        """From the options, its row, a line above the header, or a place that is called so."""
        own = self.gazetteer.read(self.depot) if self.depot else Place("", None)
        if self.options.depot:
            return Place(own.name, self.options.depot)
        if self.depot and any(self.depot.where):
            return own
        if (column := self.cells.by_role.get("depot")) and self.cells.table.rows:
            with self.cells.blaming(row := self.cells.table.rows[0], column):
                return Place("", self.gazetteer.position(self.cells.text(row, column), column.unit))
        named = (
            name
            for name in (*self.gazetteer.listed, *self.gazetteer.points)
            if stop_type(name) == "depot"
        )
        if name := next(named, ""):
            self.mapping.notes.append("Vehicles start from the place that is named as a depot.")
        return Place(name, None)

    def _depot_window(self, depot: Place) -> Window | None:
        """From its row, and from any setting of the fleet's hours."""
        source = self.depot or self.gazetteer.row_of(depot)
        window = self.reader.read(source) if source else None
        if self.depot:
            self.reader.add_hours(self.depot._replace(prefix="delivery"), OF_STOP, window)
        rows = {
            tuple(self.cells.text(row, role) for role in OF_SHIFT): row
            for row in reversed(self.cells.table.rows)
            if self.cells.filled(row, *OF_SHIFT)
        }
        for row in rows.values():
            window = self.reader.add_hours(Source(self.cells, row, "fleet"), OF_SHIFT, window)
        return window

    def _check_places(self, has_matrix: bool) -> None:
        if has_matrix:
            return
        if missing := self._missing_columns():
            hint = "; or give a matrix or a table of places, since pdsite looks up no addresses"
            hint *= any(place.name for place in self.places[1:])
            message = f"these columns are missing: {', '.join(missing)}{hint}"
            raise InputError(message, line=self.book.orders.header.line)
        for place in self.places:
            self.gazetteer.require_point(place)
        if not self.places[0].point and not self.places[0].source:
            self.faults.append(
                InputError("add a row named depot, or give its coordinates", field="depot")
            )

    def _missing_columns(self) -> list[str]:
        present, missing = set(self.cells.by_role), []
        axes = ("lat", "lon") if self.gazetteer.geographic else ("x", "y")
        for end in roles.ENDS:

            def has(attribute: str, end: str = end) -> bool:
                return f"{end}_{attribute}" in present or (
                    self.mapping.row_per_stop and attribute in present
                )

            if not (has("position") or (has("place") and self.gazetteer.has_coordinates)):
                missing += [
                    axis if self.mapping.row_per_stop else f"{end}_{axis}"
                    for axis in axes
                    if not has(axis)
                ]
        return list(dict.fromkeys(missing))

    def _lay_out_times(self, depot: Window | None, windows: list[Window]) -> None:
        listed = {
            id(row): self.reader.read(row)
            for row in {id(r): r for r in map(self.gazetteer.row_of, self.places[1:]) if r}.values()
        }
        self.reader.to_one_zone()
        shifts = [*filter(None, [depot]), *(vehicle.shift for vehicle in self.fleet.vehicles)]
        self.horizon = horizon = Horizon(shifts, windows, self.reader.clock, self.mapping)
        count = len(self.orders)
        pairs = [
            horizon.order(*pair) for pair in zip(windows[:count], windows[count:], strict=True)
        ]
        self.hours = [pair[0] for pair in pairs] + [pair[1] for pair in pairs]
        for index, (window, place) in enumerate(zip(windows, self.places[1:], strict=False)):
            opening = listed.get(id(self.gazetteer.row_of(place)))
            if opening and opening.moments:
                self.hours[index] = self._while_open(
                    window, self.hours[index], horizon.stop(opening, window.days)
                )
        self.fleet.lay_out_shifts(depot, horizon, horizon.working_days(self.hours))
        times = [time for hours in (*self.hours, *self.fleet.all_hours) for time in hours]
        # A night's work may begin on the day before the first date.
        self.offset = DAY * (horizon.clock and any(-math.inf < time < 0 for time in times))

    def _while_open(self, window: Window, own: Hours, place: Hours) -> Hours:
        opens, closes = max(own[0], place[0]), min(own[1], place[1])
        if opens > closes:
            window.source.fault(window.blamed, "its place is closed during all of this window")
        return (opens, closes) if opens <= closes else own

    def _request(self, number: int, order: Order) -> Request:
        cells = self.cells
        rides = [cells.minutes(row, "max_ride") for row in order.rows]
        prices = [cells.amount(row, cells.by_role.get("penalty")) for row in order.rows]
        skills = set().union(
            *(skills_in(cells, row) | self.fleet.permission(row) for row in order.rows)
        )
        return Request(
            self._stop(number),
            self._stop(len(self.orders) + number),
            load=[load_of(order, dimension) for dimension in self.dimensions],
            skills=skills,
            max_ride=min((ride for ride in rides if ride is not None), default=math.inf),
            price=max((price for price in prices if price is not None), default=math.inf),
            name=order.name,
        )

    def _warn_of_missing_loads(self) -> None:
        columns = [d.load.role for d in self.dimensions if d.load]
        bare = [
            o.name
            for o in self.orders
            if not any(self.cells.filled(row, *columns) for row in o.rows)
        ]
        if 0 < len(bare) < len(self.orders):
            self.mapping.warnings.append(
                f"No load is given, so none is counted: {first_few(bare)}."
            )

    def _stop(self, node: int) -> Stop:
        opens, closes = self.hours[node - 1]
        sources = (self.sources[node - 1], self.gazetteer.row_of(self.places[node]))
        service = next((s for s in map(_service, sources) if s is not None), 0.0)
        early = opens + self.offset if opens > -math.inf else min(0.0, closes)
        return Stop(node, early=early, late=closes + self.offset, service=service)

    def problem(self) -> Problem:
        self.geometry.lay_out(self.places, [order.name for order in self.orders])
        points = [place.point for place in self.places]
        limits = [t for r in self.requests for t in (r.pickup.late, r.delivery.late, r.max_ride)]
        types, profiles = self.fleet.types(self.offset, any(map(math.isfinite, limits)))
        problem = build_problem(
            self.requests,
            types,
            coords=None if None in points else points,  # type: ignore[arg-type]
            profiles=profiles,
            geographic=self.gazetteer.geographic and None not in points,
            clock=self.horizon.clock,
        )
        # A service time for all stops, written above the header, is not the depot's.
        own = (
            self.depot
            and (c := self.depot.column("service"))
            and c.index < len(self.book.orders.header.cells)
        )
        if own and (service := _service(self.depot)) and all(v.start is not None for v in types):
            problem = replace(problem, service=floats([service, *problem.service[1:]]))
        return (
            problem.with_limits(self.fleet.limit)
            if self.fleet.vehicles and self.fleet.limit
            else problem
        )

    def details(self) -> Details:
        day = self.horizon.first_day
        is_known = day and self.mapping.dates and list(self.reader.day_forms) in ([], ["a date"])
        unit, scale = self.geometry.shown_unit
        return Details(
            load_titles=[d.load.title if d.load else "" for d in self.dimensions],
            load_units=[d.unit.name if d.unit else "" for d in self.dimensions],
            distance_unit=unit,
            distance_scale=scale,
            first_day=(day - datetime.timedelta(minutes=self.offset)).isoformat()
            if day and is_known
            else "",
            named="request" in self.cells.by_role,
            places=[place.name for place in self.places],
            stops=[
                self._carried(*stop)
                for stop in zip([self.depot, *self.sources], self.places, strict=False)
            ],
            vehicle_types=self.fleet.carried,
        )

    def _carried(self, source: Source | None, place: Place) -> Carried:
        sources = filter(None, (source, self.gazetteer.row_of(place)))
        return [pair for s in sources for pair in s.cells.carried(s.row, *s.roles(roles.NOTE))]


def _service(source: Source | None) -> float | None:
    return source.cells.minutes(source.row, *source.roles("service")) if source else None
