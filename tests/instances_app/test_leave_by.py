"""A sheet's "leave by" holds with the times that are printed above it."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from instances_app.catalog.instances import store_instance
from instances_app.catalog.solutions import store_upload
from instances_app.plans.plan import plan_of as stored_plan
from instances_app.plans.sheets import driver_sheet
from instances_app.plans.tables import stops_table
from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.verify import verify
from solvers.verify.timetable import Trip

ON_A_LINE = [(0, 0), (10, 0), (30, 0)]


def plan_of(problem, route):
    instance = store_instance(replace(problem, clock=True), "JSON")[0]
    return stored_plan(store_upload(instance, [route], None)[0], carried=False)


def sheet_of(problem):
    plan = plan_of(problem, [1, 2])
    sheet = driver_sheet(plan, plan.rounds[0])
    return [(call["time"], call["leave_by"]) for call in sheet["calls"]]


def test_a_rider_who_is_aboard_has_a_deadline(db):
    ride = Request(Stop(1, early=480, late=720), Stop(2), max_ride=30)
    problem = build_problem([ride], [VehicleType(early=480, late=1020)], coords=ON_A_LINE)
    assert sheet_of(problem)[1:3] == [("08:10", "08:20"), ("08:30", "08:40")]


def test_a_van_that_is_out_has_a_deadline(db):
    van = VehicleType(early=360, late=1320, max_duration=120)
    problem = build_problem([Request(Stop(1), Stop(2))], [van], coords=ON_A_LINE)
    assert sheet_of(problem)[:3] == [("06:00", ""), ("06:10", "07:10"), ("06:30", "07:30")]


def random_route(seed):
    """Four riders in any order, with limits that the route keeps or only just keeps."""
    rng = np.random.default_rng(seed)
    order = rng.permutation([1, 2, 3, 4] * 2).tolist()
    route = [request + 4 * (request in order[:k]) for k, request in enumerate(order)]
    opens = dict(zip(route, 480 + 25 * np.arange(8) * rng.integers(0, 2, 8), strict=True))
    stops = {k: Stop(k, early=opens[k], late=760, service=rng.uniform(0, 3)) for k in route}
    coords, slack = rng.uniform(0, 20, (9, 2)), rng.choice([1e-6, 0.3, 20, math.inf], 5)

    def problem(rides, duration):
        requests = [Request(stops[k], stops[k + 4], max_ride=rides[k - 1]) for k in (1, 2, 3, 4)]
        van = VehicleType(early=470, late=800, max_duration=duration)
        return build_problem(requests, [van], coords=coords)

    free = problem([math.inf] * 4, math.inf)
    visits = Trip(free, route, free.vehicle_types[0]).visits()
    at = {visit.node: visit for visit in visits}
    rides = [at[k + 4].start - at[k].departure for k in (1, 2, 3, 4)]
    return problem(rides + slack[:4], visits[-1].arrival - 470 + slack[4]), route


def last_moment(trip, starts, position):
    """By a linear program over the starts, those up to `position` being as they were."""
    size = len(starts)
    unit = np.eye(size)
    rows = [unit[k] - unit[k + 1] for k in range(size - 1)]
    limits = [-trip.service[k] - trip.times[k + 1] for k in range(size - 1)]
    rows += [unit[last] - unit[first] for first, last, *_ in trip.spans]
    limits += [longest + trip.service[first] for first, _, longest, _ in trip.spans]
    bounds = [(s, s) for s in starts[: position + 1]]
    bounds += list(zip(trip.opens, trip.closes, strict=True))[position + 1 :]
    return -linprog(-unit[position + 1], rows, limits, bounds=bounds).fun - trip.times[position + 1]


@pytest.mark.parametrize("seed", range(20))
def test_it_is_the_last_moment_and_never_before_a_time_beside_it(db, seed):
    problem, route = random_route(seed)
    assert verify(problem, [route]).feasible
    plan = plan_of(problem, route)
    (trip,), (one,) = plan.trips.values(), plan.rounds
    visits = trip.visits()
    exact = trip.latest_departures([visit.departure for visit in visits])
    for position, call in enumerate(one.calls[:-1]):
        expected = last_moment(trip, [visit.start for visit in visits], position)
        # Its own service must also start in time.
        rides = [visits[s.first].departure + s.longest for s in trip.spans if s.last == position]
        expected = min(expected, min([trip.closes[position], *rides]) + trip.service[position])
        assert exact[position] == pytest.approx(expected, abs=1e-5)
        assert expected - 2 < call.leave_by <= expected + 1e-5
    table = stops_table(plan)
    for row in map(table.values, table.rows):
        assert row["arrival"] <= row["start"] <= row["departure"] <= row["leave_by"]
    for call in driver_sheet(plan, one)["calls"][1:-1]:
        assert max(call["time"], call["departure"]) <= call["leave_by"]
