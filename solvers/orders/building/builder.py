"""From the tables and their Mapping to a Problem. Order i is pickup i and delivery n + i."""

import datetime
import math
from dataclasses import replace

from solvers.errors import InputError
from solvers.files.limits import check_stops
from solvers.files.options import ReadOptions
from solvers.model import Request, Stop, build_problem
from solvers.orders import roles
from solvers.orders.building import depot
from solvers.orders.building.cells import Cells
from solvers.orders.building.fleet import Fleet
from solvers.orders.building.loads import dimensions, doubt_of_unit, load_of, skills_in
from solvers.orders.building.matrices.reader import read_matrices
from solvers.orders.building.orders import Order, Source, find_orders
from solvers.orders.building.places import Gazetteer, Place, require_places
from solvers.orders.building.times.horizon import DAY, Horizon, Hours
from solvers.orders.building.times.windows import Window, WindowReader
from solvers.orders.building.travel import Geometry
from solvers.orders.building.vehicles import read_vehicles
from solvers.orders.details import Carried, Details
from solvers.orders.mapping import Mapping
from solvers.orders.plausibility import first_few
from solvers.orders.tables.book import Book
from solvers.problem import Problem
from solvers.problem.fleet import amounts, floats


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
        matrix = None if source is None else read_matrices(source, options.encoding)
        self.gazetteer = Gazetteer(mapping, tables.get(roles.PLACES))
        self.reader = WindowReader(mapping, options.time_zone)
        self.dimensions = dimensions(self.cells, vehicle_cells)
        self.sources = [o.pickup for o in self.orders] + [o.delivery for o in self.orders]
        self.geometry = Geometry([self.cells, vehicle_cells], self.gazetteer, matrix, options)
        stops = [self.gazetteer.read(source) for source in self.sources]
        base = depot.place(self.cells, self.depot, self.gazetteer, options.depot)
        depot_window = depot.hours(self.cells, self.depot, self.gazetteer.row_of(base), self.reader)
        windows = [self.reader.read(source) for source in self.sources]
        vehicles = read_vehicles(vehicle_cells, self.dimensions, self.gazetteer, self.reader)
        self.places = [self.gazetteer.located(place) for place in (base, *stops)]
        self.fleet = Fleet(self.cells, vehicle_cells, vehicles, self.dimensions, self.geometry)
        self.fleet.locate(self.places, self.gazetteer)
        if matrix is None:
            require_places(self.cells, self.places, self.gazetteer)
        self._lay_out_times(depot_window, windows)
        self.requests = [self._request(*row) for row in enumerate(self.orders, 1)]
        self._warn_of_missing_loads()
        self._question_units()
        for grouped in filter(None, (cells.numerals.grouped for cells in tables.values())):
            mapping.warnings.append(f"{grouped} was read as {grouped.replace(',', '')}.")

    def _lay_out_times(self, of_depot: Window | None, windows: list[Window]) -> None:
        rows = {row.row.line: row for row in map(self.gazetteer.row_of, self.places[1:]) if row}
        listed = {line: self.reader.read(row) for line, row in rows.items()}
        self.reader.to_one_zone()
        shifts = [*filter(None, [of_depot]), *(vehicle.shift for vehicle in self.fleet.vehicles)]
        self.horizon = horizon = Horizon(shifts, windows, self.reader.clock, self.mapping)
        count = len(self.orders)
        pairs = [
            horizon.order(*pair) for pair in zip(windows[:count], windows[count:], strict=True)
        ]
        self.hours = [pair[0] for pair in pairs] + [pair[1] for pair in pairs]
        for index, (window, place) in enumerate(zip(windows, self.places[1:], strict=False)):
            row = self.gazetteer.row_of(place)
            if row and (opening := listed[row.row.line]).moments:
                self.hours[index] = self._while_open(
                    window, self.hours[index], horizon.stop(opening, window.days)
                )
        self.fleet.lay_out_shifts(of_depot, horizon, horizon.working_days(self.hours))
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

    def _question_units(self) -> None:
        for index, dimension in enumerate(self.dimensions):
            loads = [amounts(request.load)[index] for request in self.requests]
            given = [self.fleet.capacity[index], *(v.capacity[index] for v in self.fleet.vehicles)]
            limits = given if self.options.capacity is None else [self.options.capacity]
            if doubt := doubt_of_unit(dimension, loads, list(filter(None, limits))):
                self.faults.append(InputError(doubt, line=self.book.orders.header.line))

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
        limits = [t for r in self.requests for t in (*(s.late for s in r.stops), r.max_ride)]
        types, profiles = self.fleet.types(self.offset, any(map(math.isfinite, limits)))
        problem = build_problem(
            self.requests,
            types,
            coords=None if None in points else points,  # type: ignore[arg-type]
            profiles=profiles,
            geographic=self.gazetteer.geographic and None not in points,
            clock=self.horizon.clock,
        )
        if (service := depot.service(self.depot)) and all(v.start is not None for v in types):
            problem = replace(problem, service=floats([service, *problem.service[1:]]))
        limited = self.fleet.vehicles and self.fleet.limit
        return problem.with_limits(self.fleet.limit) if limited else problem

    def details(self) -> Details:
        unit, scale = self.geometry.shown_unit
        return Details(
            load_titles=[d.load.title if d.load else "" for d in self.dimensions],
            load_units=[d.unit.name if d.unit else "" for d in self.dimensions],
            distance_unit=unit,
            distance_scale=scale,
            first_day=self._first_day(),
            named="request" in self.cells.by_role,
            places=[place.name for place in self.places],
            stops=[
                self._carried(*stop)
                for stop in zip([self.depot, *self.sources], self.places, strict=False)
            ],
            vehicle_types=self.fleet.carried,
        )

    def _first_day(self) -> str:
        """Unless its year, or the order of its day and month, is open."""
        day, whole = self.horizon.first_day, set(self.reader.day_forms) <= {"a date"}
        if not (day and whole and self.mapping.dates):
            return ""
        return (day - datetime.timedelta(minutes=self.offset)).isoformat()

    def _carried(self, source: Source | None, place: Place) -> Carried:
        sources = filter(None, (source, self.gazetteer.row_of(place)))
        return [pair for s in sources for pair in s.cells.carried(s.row, *s.roles(roles.NOTE))]


def _service(source: Source | None) -> float | None:
    return source.cells.minutes(source.row, *source.roles("service")) if source else None
