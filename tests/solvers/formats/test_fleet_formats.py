"""Cordeau's files, ships, and fleets in pdsite's JSON."""

import json
import math

import pytest

from solvers.errors import InputError
from solvers.formats import (
    ReadOptions,
    parse_instance,
    parse_solution,
    problem_to_json,
    read_instance,
    read_solution,
    write_solution,
)
from solvers.solve import solve
from solvers.verify import schedule, verify
from tests.public import ROOT, needs_public_files
from tests.solvers.formats.samples import DIAL_A_RIDE, SHIPS


def read(data, **options):
    text = data if isinstance(data, str) else json.dumps(data)
    return parse_instance(text.encode(), "sample.txt", ReadOptions(**options)).problem


def test_both_of_cordeaus_headers_are_one_problem():
    problem = read(DIAL_A_RIDE)
    stops_counted = "\n".join(DIAL_A_RIDE.replace("2 2 90", "2 4 90").splitlines()[:-1])
    assert read(stops_counted).fingerprint == problem.fingerprint
    assert (problem.objective, problem.fleet, problem.max_ride.tolist()) == (
        "distance",
        2,
        [30, 30],
    )
    assert problem.vehicle_types[0].max_duration == 90


def test_limits_that_never_bind_leave_a_plain_problem():
    problem = read(DIAL_A_RIDE.replace("2 2 90 3 30", "2 2 200 3 200"))
    assert (problem.objective, problem.features) == ("vehicles", frozenset())


def test_ships_pay_for_travel_ports_and_what_they_leave():
    problem = read(SHIPS)
    assert verify(problem, [[1, 3]], [2]).cost == (40 + 21) + (7 + 8) + 500
    assert [v.kind for v in verify(problem, [[2, 4]], [2]).violations] == ["capacity", "skills"]
    result = solve(problem)
    assert (result.cost, result.route_vehicles) == (20 + 30 + 3 + 4 + 5 + 6 + 50, [1])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (DIAL_A_RIDE.replace("2 2 90", "2 3 90"), "line 1: the header says 3"),
        (DIAL_A_RIDE.replace("2 -1 0", "2 -2 0", 1), "does not balance"),
        (SHIPS.replace("2,3,3,0,0\n", ""), "needs 18 rows, and has 17"),
        (SHIPS.replace("2,3,3,0,0", "2,3,4,0,0"), "4 is not one of 1 to 3"),
        (SHIPS.replace("\n2,1\n", "\n2,1,2\n"), "no port times"),
    ],
)
def test_a_damaged_file_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_json_takes_vehicles_with_their_own_coordinates():
    request = {"pickup": {"x": 3, "y": 0}, "delivery": {"x": 3, "y": 4}, "load": [1, 1]}
    vans = [
        {"start": {"x": 0, "y": 0}, "capacity": [2, None]},
        {"start": "open", "end": {"x": 0, "y": 0}},
    ]
    problem = read({"requests": [request], "vehicle_types": vans})
    assert [verify(problem, [[1, 2]], [n]).distance for n in (1, 2)] == [12, 9]
    with pytest.raises(InputError, match=r"vehicle_types\[0\].start: is missing"):
        read({"requests": [request], "vehicle_types": [{}]})


def test_json_takes_lone_stops_and_breaks_in_clock_times():
    twice = [["08:00", "08:01"], ["10:00", "11:00"]]
    requests = [
        {"delivery": {"x": 3, "y": 0, "windows": twice}, "load": 2, "returns": 1},
        {"pickup": {"x": 3, "y": 4}, "delivery": {"x": 0, "y": 4}, "load": 1},
        {"visit": {"x": 0, "y": 4, "setup": 2}},
    ]
    lunch = {"length": 30, "early": "09:00", "late": "09:15"}
    van = {"early": "08:00", "breaks": [lunch], "unloading": "fifo"}
    problem = read({"depot": {"x": 0, "y": 0}, "requests": requests, "vehicle_types": [van]})
    roles = [problem.stop_role(stop)[0] for stop in problem.stops]
    assert roles == ["exchange", "pickup", "visit", "delivery"]
    first = schedule(problem, [1])[1]
    assert (first.rests[0].start, first.start, problem.clock) == (540, 600, True)


@pytest.mark.parametrize(
    ("request_", "van", "words"),
    [
        ({"visit": {}, "pickup": {}}, {}, r"requests\[0\].visit: goes with neither"),
        ({"visit": {}, "load": 1}, {}, r"requests\[0\].load: a visit has none"),
        ({"pickup": {}, "returns": 1}, {}, "returns: go only with a delivery"),
        ({"visit": {"late": 4, "windows": [[0, 1]]}}, {}, "windows: give one or more, or else"),
        ({"visit": {"windows": [0, 1]}}, {}, r"windows\[0\]: must be \[early, late\]"),
        ({"visit": {}, "priority": 1, "price": 5}, {}, "priority: request 0 has a price too"),
        ({"visit": {}, "max_ride": 5}, {}, "a visit, which has no ride"),
        ({"visit": {}}, {"unloading": "top"}, "unloading: must be one of any, lifo, fifo"),
        ({"visit": {}}, {"max_stops": 1.5}, "max_stops: must be a whole number"),
        ({"visit": {}}, {"breaks": [{}]}, r"breaks\[0\].length: is missing"),
        ({"visit": {}}, {"late": 9, "breaks": [{"length": 10}]}, "does not fit within the shift"),
    ],
)
def test_json_refuses_what_the_model_cannot_mean(request_, van, words):
    with pytest.raises(InputError, match=words):
        read(
            {
                "requests": [request_],
                "vehicle_types": [van],
                "depot": {"early": 0},
                "matrix": [[0, 1], [1, 0]],
            }
        )


def test_a_matrix_with_a_row_for_it_stands_for_a_delivery_that_is_left_out():
    requests = [{"pickup": {"late": 5}}]
    paired, lone = (read({"requests": requests, "matrix": [[1] * n] * n}) for n in (3, 2))
    assert (paired.pairs.tolist(), lone.pairs.tolist()) == ([[1, 2]], [[1, 1]])


def test_null_in_a_matrix_is_no_way():
    problem = read({"requests": [{}], "matrix": [[0, 1, 2], [3, 0, None], [4, 5, 0]]})
    assert problem.distances[1, 2] == math.inf
    assert problem_to_json(problem)["matrix"][1] == [3, 0, None]


def test_a_solution_file_numbers_its_routes_by_vehicle():
    text = write_solution([[1, 3]], instance_name="ships", route_vehicles=[2])
    for content in (
        text,
        '{"routes": [[], [1, 3]]}',
        '{"routes": [[1, 3]], "route_vehicles": [2]}',
    ):
        assert parse_solution(content.encode()).vehicles_in(read(SHIPS)) == [2]


@needs_public_files
def test_the_dial_a_ride_solutions_of_2003_have_their_stated_costs():
    paths = sorted(ROOT.glob("dial-a-ride/solutions/*.json"))
    for path in paths:
        verdict = verify(
            read_instance(ROOT / "dial-a-ride" / path.stem), read_solution(path).routes
        )
        assert verdict.feasible
        assert verdict.distance == pytest.approx(json.loads(path.read_text())["cost"], abs=0.011)
    assert len(paths) == 20


@needs_public_files
def test_the_best_found_ship_plans_have_their_stated_costs():
    for best in json.loads((ROOT / "ships/best_found.json").read_text())[:4]:
        problem, routes = read_instance(ROOT / f"ships/{best['instance']}.txt"), [[]]
        for cargo in best["solution"]:
            if cargo:
                routes[-1].append(cargo + problem.requests * (cargo in routes[-1]))
            else:
                routes.append([])
        verdict = verify(problem, routes[:-1])
        assert (verdict.violations, verdict.cost) == ([], best["cost"])
