from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.problem.generate import generate_pdptw
from solvers.solve import solve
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
