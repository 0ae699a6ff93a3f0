"""Cordeau's files, ships, VROOM, and fleets in pdsite's JSON."""

import copy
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
    to_vroom,
    write_solution,
)
from solvers.solve import solve
from solvers.verify import verify
from tests.public import ROOT, needs_public_files
from tests.solvers.formats.samples import DIAL_A_RIDE, SHIPS, VROOM


def read(data, **options):
    text = data if isinstance(data, str) else json.dumps(data)
    return parse_instance(text.encode(), "sample.txt", ReadOptions(**options)).problem


def changed(path, value):
    data = row = copy.deepcopy(json.loads(VROOM))
    *parents, key = [int(part) if part.isdigit() else part for part in path.split(".")]
    for parent in parents:
        row = row[parent]
    row[key] = value
    return data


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


def test_vroom_in_and_out():
    problem = read(VROOM)
    result = solve(problem)
    out = to_vroom(problem, result.routes, result.route_vehicles)
    (route,) = out["routes"]
    assert route["vehicle"] == 70
    assert [(s["type"], s.get("id"), s["arrival"], s["load"]) for s in route["steps"]] == [
        ("start", None, 1000, [0, 0]),
        ("pickup", 11, 1100, [2, 1]),
        ("delivery", 12, 1460, [0, 0]),
        ("end", None, 1460, [0, 0]),
    ]
    assert route["steps"][1]["location"] == [2.35, 48.85]
    assert (route["waiting_time"], route["distance"]) == (100, 4000)
    assert out["summary"]["cost"] == result.cost == 50 + 300 * 2 + 4 * 10
    assert [(task["type"], task["id"]) for task in out["unassigned"]] == [
        ("pickup", 21),
        ("delivery", 22),
    ]
    assert read(problem_to_json(problem)).fingerprint == problem.fingerprint


@pytest.mark.parametrize(
    ("path", "value", "cost", "arrival"),
    [
        ("vehicles.1.speed_factor", 2, 50 + 300 + 40, 1360),
        ("vehicles.1.costs.per_task_hour", 600, 700, 1460),
        ("shipments.0.pickup.service_per_type", {"cold": 90}, 690, 1490),
        ("shipments.0.pickup.setup", 15, 690, 1475),
    ],
)
def test_vrooms_finer_keys_are_honoured(path, value, cost, arrival):
    problem = read(changed(path, value))
    out = to_vroom(problem, [[1, 3]], [2])
    assert (out["summary"]["cost"], out["routes"][0]["steps"][2]["arrival"]) == (cost, arrival)


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("jobs", [{"id": 1}], "jobs: pdsite does not handle jobs without"),
        ("vehicles.0.breaks", [{"id": 1}], r"vehicles\[0\].breaks: .*breaks"),
        ("shipments.0.pickup.time_windows", [[0, 1], [5, 9]], "several time windows"),
        *(
            (f"vehicles.0.{key}", 9, key)
            for key in ("max_tasks", "max_travel_time", "max_distance")
        ),
        ("vehicles.0.steps", [{"type": "start"}], "steps"),
        ("vehicles.0.colour", "red", "'colour' is not a known key"),
        ("vehicles.0.profile", "bike", "no matrices for 'bike'"),
        ("vehicles.0.capacity", None, "must have 2 numbers"),
        ("vehicles.0.id", 70, "70 is used twice"),
        ("shipments.0.priority", 5, "no priorities"),
        ("shipments.0.delivery.setup", 5, "cannot spare a setup"),
        ("shipments.0.pickup.location_index", 3, "0 to 2"),
        ("matrices.car.distances", None, "per_km: needs `distances`"),
        ("matrices", None, "give a speed"),
    ],
)
def test_a_key_that_cannot_be_honoured_is_refused_by_name(path, value, words):
    with pytest.raises(InputError, match=words):
        read(changed(path, value))


def test_vroom_without_matrices_takes_straight_lines_when_asked():
    problem = read(changed("matrices", None), speed=36)
    assert problem.distances[1, 3] == pytest.approx(1112, abs=1)  # 0.01° of latitude
    assert problem.travel_times[1, 3] == 111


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
    with pytest.raises(InputError, match="drivers' breaks"):
        read({"requests": [request], "vehicle_types": [{"breaks": []}]})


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
