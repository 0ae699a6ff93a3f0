"""From the tables and their Mapping to a Problem, and to the details that go with it."""

import datetime
import math
from dataclasses import replace

from solvers.errors import InputError
from solvers.files.limits import check_stops
from solvers.files.options import ReadOptions
from solvers.model import Stop, build_problem, usual_pairs
from solvers.orders import roles
from solvers.orders.building import depot
from solvers.orders.building.breaks import usual_pause
from solvers.orders.building.cells import Cells
from solvers.orders.building.fleet import Fleet
from solvers.orders.building.loads import dimensions, settle_unit
from solvers.orders.building.matrices.matrices import Matrices
from solvers.orders.building.orders import find_orders
from solvers.orders.building.own_plan import given_routes
from solvers.orders.building.places import Gazetteer, require_places
from solvers.orders.building.requests import request_of
from solvers.orders.building.sites import Sites
from solvers.orders.building.source import Source
from solvers.orders.building.stops import depot_minutes, in_node_order, stays_of
from solvers.orders.building.times.half_day import settle_half_day
from solvers.orders.building.times.horizon import DAY, Horizon, Hours
from solvers.orders.building.times.stop_hours import hours_of, read_stop, window_arguments
from solvers.orders.building.times.windows import Window, WindowReader
from solvers.orders.building.travel import Geometry
from solvers.orders.building.vehicles import read_vehicles
from solvers.orders.details import Carried, Details
from solvers.orders.mapping import Mapping
from solvers.problem import Problem
from solvers.problem.fleet import amounts, floats


class Builder:
    """Reads every cell first, so that `faults` has all that is wrong with them."""

    def __init__(
        self,
        mapping: Mapping,
        matrix: Matrices | None,
        options: ReadOptions,
        faults: list[InputError],
    ) -> None:
        self.mapping, self.options = mapping, options
        self.tables = {kind: Cells(t, mapping, faults) for kind, t in mapping.tables.items()}
        self.cells, vehicle_cells = self.tables[roles.ORDERS], self.tables[roles.VEHICLES]
        self.depot, self.orders = find_orders(self.cells, bool(matrix) or self._has_start())
        self.sources = in_node_order(self.orders)
        if not faults:
            check_stops(len(self.sources), self.cells.table.header.line)
        on_the_map = mapping.geographic and matrix is None
        sites = Sites(mapping, options.positions, options.geocoding) if on_the_map else None
        self.gazetteer = Gazetteer(mapping, self.tables.get(roles.PLACES), sites)
        self.reader = WindowReader(mapping, options.time_zone)
        self.dimensions = dimensions(self.cells, vehicle_cells)
        self.geometry = Geometry([self.cells, vehicle_cells], self.gazetteer, matrix, options)
        stops = [self.gazetteer.read(source) for source in self.sources if not source.at_depot]
        base = depot.place(self.cells, self.depot, self.gazetteer, options.depot)
        depot_window = depot.hours(self.cells, self.depot, self.gazetteer.row_of(base), self.reader)
        self.windows = [read_stop(source, self.reader) for source in self.sources]
        vehicles = read_vehicles(vehicle_cells, self.dimensions, self.gazetteer, self.reader)
        self.places = [self.gazetteer.located(place) for place in (base, *stops)]
        pause = usual_pause(self.cells, self.reader)
        self.fleet = Fleet(
            self.cells, vehicle_cells, vehicles, self.dimensions, self.geometry, pause
        )
        self.fleet.locate(self.places, self.gazetteer)
        if matrix is None:
            require_places(self.cells, self.places, self.gazetteer)
        self.loading = depot_minutes(mapping, depot.service(self.depot), self.sources)
        self.stays = stays_of(self.sources, self.places, self.gazetteer, self.loading)
        self.nodes = [
            sorted(set(pair)) for pair in usual_pairs([len(o.stops) for o in self.orders])
        ]
        self._lay_out_times(depot_window)
        self.requests = [
            request_of(order, map(self._stop, nodes), self.dimensions, self.fleet)
            for order, nodes in zip(self.orders, self.nodes, strict=True)
        ]

    def _has_start(self) -> bool:
        elsewhere = self.mapping.having(*roles.WHERE, table=roles.VEHICLES)
        return bool(self.options.depot or elsewhere or self.mapping.having("depot")) or (
            roles.PLACES in self.mapping.tables
        )

    def _listed(self, node: int) -> Source | None:
        """The row of its place in the table of places."""
        place = self.stays[node - 1].place
        return self.gazetteer.row_of(self.places[place]) if place else None

    def _lay_out_times(self, of_depot: Window | None) -> None:
        rows = [self._listed(node) for node in range(1, len(self.sources) + 1)]
        opening = {
            line: read_stop(r, self.reader)
            for line, r in {r.row.line: r for r in rows if r}.items()
        }
        shifts = [*filter(None, [of_depot]), *(vehicle.shift for vehicle in self.fleet.vehicles)]
        settle_half_day(self.reader.windows, shifts, self.mapping)
        self.reader.to_one_zone()
        windows = [window for stop in self.windows for window in stop.all]
        self.horizon = horizon = Horizon(shifts, windows, self.reader.clock, self.mapping)
        self.hours: dict[int, list[Hours]] = {}
        for nodes in self.nodes:
            places = [opening[row.row.line] if (row := rows[node - 1]) else None for node in nodes]
            own = hours_of([self.windows[node - 1] for node in nodes], places, horizon)
            self.hours.update(zip(nodes, own, strict=True))
        hours = [each for own in self.hours.values() for each in own]
        self.fleet.lay_out_shifts(of_depot, horizon, horizon.working_days(hours))
        times = [time for each in (*hours, *self.fleet.all_hours) for time in each]
        # A night's work may begin on the day before the first date.
        self.offset = DAY * (horizon.clock and any(-math.inf < time < 0 for time in times))

    def _stop(self, node: int) -> Stop:
        place, setup, service = self.stays[node - 1]
        return Stop(
            place, setup=setup, service=service, **window_arguments(self.hours[node], self.offset)
        )

    def changes_a_unit(self) -> bool:
        """If so, the cells must be read again."""
        changes = []
        for index, dimension in enumerate(self.dimensions):
            loads = [amounts(request.load)[index] for request in self.requests]
            given = [self.fleet.capacity[index], *(v.capacity[index] for v in self.fleet.vehicles)]
            limits = given if self.options.capacity is None else [self.options.capacity]
            changes.append(settle_unit(self.cells, dimension, loads, list(filter(None, limits))))
        return any(changes)

    def problem(self) -> Problem:
        self.geometry.lay_out(
            self.places, [order.name for order in self.orders], self.horizon.clock
        )
        points = [place.point for place in self.places]
        limits = [closes for own in self.hours.values() for _, closes in own]
        limits += [request.max_ride for request in self.requests]
        types, profiles = self.fleet.types(self.offset, any(map(math.isfinite, limits)))
        problem = build_problem(
            self.requests,
            types,
            coords=None if None in points else points,  # type: ignore[arg-type]
            profiles=profiles,
            geographic=self.gazetteer.geographic and None not in points,
            clock=self.horizon.clock,
        )
        if self.loading and all(vehicle.start is not None for vehicle in types):
            problem = replace(problem, service=floats([self.loading, *problem.service[1:]]))
        limited = self.fleet.vehicles and self.fleet.limit
        return problem.with_limits(self.fleet.limit) if limited else problem

    def details(self, problem: Problem) -> Details:
        unit, scale = self.geometry.shown_unit
        listed = [self.gazetteer.row_of(self.places[0])]
        listed += map(self._listed, range(1, len(self.sources) + 1))
        return Details(
            load_titles=[dimension.title for dimension in self.dimensions],
            load_units=[d.unit.name if d.unit else "" for d in self.dimensions],
            distance_unit=unit,
            distance_scale=scale,
            first_day=self._first_day(),
            named="request" in self.cells.by_role,
            places=[place.name for place in self.places],
            stops=list(map(_carried, [self.depot, *self.sources], listed)),
            vehicle_types=self.fleet.carried,
            given=given_routes(self.orders, self.nodes, self.fleet, problem),
        )

    def _first_day(self) -> str:
        """Unless its year, or the order of its day and month, is open."""
        day, whole = self.horizon.first_day, set(self.reader.day_forms) <= {"a date"}
        if not (day and whole and self.mapping.dates):
            return ""
        return (day - datetime.timedelta(minutes=self.offset)).isoformat()


def _carried(*sources: Source | None) -> Carried:
    return [pair for s in sources if s for pair in s.cells.carried(s.row, *s.roles(roles.NOTE))]
