from dataclasses import replace

import numpy as np

from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.problem.generate import generate_pdptw
from solvers.solve import solve
from solvers.verify import verify
from solvers.verify.timetable import Trip
from solvers.verify.warm_start import as_before, checked_start, fitting_part


def on_a_line(*requests, **vehicle):
    return build_problem(requests, [VehicleType(**vehicle)], coords=[(x, 0) for x in range(20)])


def test_with_a_vehicle_fewer_the_longest_routes_are_kept():
    problem = generate_pdptw(20, 1, "random")
    routes = solve(problem, iterations=500).routes
    smaller = problem.with_limits(len(routes) - 1)
    kept, _ = checked_start(smaller, routes, None)
    assert sorted(map(len, kept)) == sorted(map(len, routes))[1:]
    result = solve(smaller, warm_start=routes, iterations=1)
    assert sum(map(len, result.routes)) >= sum(map(len, kept))


def test_a_route_keeps_the_requests_that_still_fit():
    problem = on_a_line(
        *(Request(Stop(k), Stop(9), load=load) for k, load in enumerate((4, 7, 5), 1)), capacity=10
    )
    assert fitting_part(problem, [1, 2, 3, 4, 5, 6], 1) == [1, 3, 4, 6]


def test_alike_vehicles_keep_their_routes():
    problem = on_a_line(*(Request(Stop(k), Stop(9)) for k in (1, 2, 3)), count=2)
    before = [[1, 4], [2, 5, 3, 6]], [1, 2]
    assert as_before(problem, ([[3, 2, 5, 6], [1, 4]], [1, 2]), before) == (
        [[1, 4], [3, 2, 5, 6]],
        [1, 2],
    )


def test_the_latest_departure_is_the_last_that_the_checker_accepts():
    ride = Request(Stop(2, late=30, service=1), Stop(8, early=25), max_ride=12)
    problem = on_a_line(ride, Request(Stop(4), Stop(10, late=50, service=2)), late=70)
    route, (vehicle,) = [1, 2, 3, 4], problem.vehicle_types
    latest = Trip(problem, route, vehicle).latest_starts()[0]
    starts = ([time, *problem.early[1:]] for time in (latest, latest + 0.01))
    leaving = [replace(problem, early=np.array(early)) for early in starts]
    assert [verify(late, [route]).feasible for late in leaving] == [True, False]
