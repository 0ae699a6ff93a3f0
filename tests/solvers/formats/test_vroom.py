"""VROOM's input and output."""

import json
from itertools import pairwise

import pytest

from solvers.errors import InputError
from solvers.formats import problem_to_json, to_vroom
from solvers.solve import solve
from tests.solvers.fleets import FEATURES, FULL_FEATURES, random_case
from tests.solvers.formats import helpers
from tests.solvers.formats.samples import VROOM, VROOM_JOBS

TRIANGLE = {"car": {"durations": [[0, 600, 900], [600, 0, 600], [900, 600, 0]]}}


def parse(data, **options):
    return helpers.parse(data if isinstance(data, str) else json.dumps(data), **options)


def read(data, **options):
    return parse(data, **options).problem


def solved(data, **options):
    file = parse(data, **options)
    result = solve(file.problem, iterations=300)
    return to_vroom(file.problem, result.routes, result.route_vehicles, file.details)


def shipment(pickup, delivery, **terms):
    return {
        "pickup": {"id": 1, "location_index": pickup, **terms},
        "delivery": {"id": 1, "location_index": delivery},
    }


def changed(path, value, text=VROOM):
    data = row = json.loads(text)
    *parents, key = [int(part) if part.isdigit() else part for part in path.split(".")]
    for parent in parents:
        row = row[parent]
    row[key] = value
    return data


def test_vroom_in_and_out():
    problem = read(VROOM)
    result = solve(problem)
    out = to_vroom(problem, result.routes, result.route_vehicles)
    (route,) = out["routes"]
    assert route["vehicle"] == 70
    assert [(s["type"], s.get("id"), s["arrival"], s["load"]) for s in route["steps"]] == [
        ("start", None, 1100, [0, 0]),
        ("pickup", 11, 1200, [2, 1]),
        ("delivery", 12, 1460, [0, 0]),
        ("end", None, 1460, [0, 0]),
    ]
    assert route["steps"][1]["location"] == [2.35, 48.85]
    assert (route["waiting_time"], route["distance"]) == (0, 4000)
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


def test_vroom_without_matrices_takes_straight_lines_when_asked():
    problem = read(changed("matrices", None), speed=36)
    assert problem.distances[1, 3] == pytest.approx(1112, abs=1)  # 0.01° of latitude
    assert problem.travel_times[1, 3] == 111


def test_jobs_breaks_and_setup_in_and_out():
    out = solved(VROOM_JOBS)
    (route,) = out["routes"]
    keys = ("type", "id", "arrival", "waiting_time", "setup", "service", "load", "duration")
    assert [tuple(map(step.get, keys)) for step in route["steps"]][:4] == [
        ("start", None, 29900, 0, 0, 0, [4], 0),
        ("job", 1, 30500, 0, 20, 100, [1], 600),
        ("pickup", 1, 30620, 0, 0, 0, [2], 600),
        ("break", 5, 31000, 0, 0, 300, [2], 980),
    ]
    assert (route["steps"][3]["distance"], route["steps"][-1]["arrival"]) == (9800, 36900)
    assert route["steps"][1]["carried"] == {"address": "<b>Quai</b> 1"}
    assert (route["carried"], route["steps"][2]["carried"]) == (
        {"plate": "MC 41"},
        {"client_id": "17"},
    )
    assert [(task["type"], task["id"]) for task in out["unassigned"]] == [("job", 3)]
    totals = {
        "cost": 3100,
        "priority": 7,
        "setup": 20,
        "service": 400,
        "delivery": [5],
        "pickup": [3],
    }
    assert out["summary"].items() >= totals.items()


@pytest.mark.parametrize("seed", range(30))
def test_each_step_of_the_output_follows_from_the_one_before(seed):
    problem = random_case(seed, 4, {*FEATURES[seed % 3 :: 3], *FULL_FEATURES[1:7]}).problem()
    result = solve(problem, iterations=50)
    for route in to_vroom(problem, result.routes, result.route_vehicles)["routes"]:
        vehicle = problem.type_of(route["vehicle"])
        for before, step in pairwise(route["steps"]):
            stay = before["waiting_time"] + before["setup"] + before["service"]
            driven = step["duration"] - before["duration"]
            assert step["arrival"] == pytest.approx(before["arrival"] + stay + driven, abs=1e-4)
            if "id" in step:
                is_break = step["type"] == "break"
                own = (
                    vehicle.breaks[step["id"] - 1].windows
                    if is_break
                    else problem.windows_of(step["id"])
                )
                start = round(step["arrival"] + step["waiting_time"], 4)
                assert any(opens <= start <= closes for opens, closes in own)
        assert [step["type"] for step in route["steps"]].count("break") == len(vehicle.breaks)


def test_a_vehicle_without_a_shift_leaves_just_in_time():
    late = shipment(1, 2, time_windows=[[1766000000, 1766003600]])
    out = solved(
        {"vehicles": [{"id": 1, "start_index": 0}], "shipments": [late], "matrices": TRIANGLE}
    )
    start, *_, end = out["routes"][0]["steps"]
    assert (start["arrival"], end["location_index"]) == (1765999400, 2)
    assert out["summary"]["waiting_time"] == 0
    assert not {"distance", "load", "delivery"} & {*out["summary"], *end}


def test_the_diagonal_is_charged():
    matrices = {"car": {"durations": [[0, 600], [600, 300]]}}
    data = {"vehicles": [{"id": 1, "start_index": 0}], "shipments": [shipment(1, 1)]}
    assert solved(data | {"matrices": matrices})["summary"]["cost"] == 900


def test_a_matrix_of_costs_is_not_scaled_by_the_speed():
    costs = [[0, 7, 9], [7, 0, 4], [9, 4, 0]]
    data = {
        "vehicles": [{"id": 1, "start_index": 0, "speed_factor": 2}],
        "shipments": [shipment(1, 2)],
    }
    summary = solved(data | {"matrices": {"car": TRIANGLE["car"] | {"costs": costs}}})["summary"]
    assert (summary["cost"], summary["duration"]) == (11, 600)


def test_a_table_is_written_in_seconds_and_metres():
    table = 'Order,Pickup GPS,Delivery GPS,Speed (km/h)\ndepot,"52.37, 9.73",,30\n'
    table += 'A,"52.34, 9.74","52.42, 9.75",\n'
    summary = solved(table)["summary"]
    assert (summary["duration"], summary["distance"]) == (2166, 18049)


def test_locations_beside_a_matrix_need_not_be_on_the_globe():
    file = parse(changed("jobs.0.location", [35, 135], VROOM_JOBS))
    steps = to_vroom(file.problem, [[1]], [1], file.details)["routes"][0]["steps"]
    assert (file.problem.geographic, steps[1]["location"]) == (False, [35, 135])


@pytest.mark.parametrize(
    ("path", "value", "left"),
    [
        ("vehicles.0.max_tasks", 3, [2, 3]),
        ("vehicles.0.max_tasks", 2, [1, 2, 3]),  # a shipment's priority counts twice
        ("vehicles.0.max_travel_time", 1500, [2, 3, 1, 1]),
        ("vehicles.0.max_distance", 12000, [2, 3, 1, 1]),
        ("vehicles.0.breaks.0.max_load", [0], [2, 3]),
    ],
)
def test_a_vehicles_limits_hold(path, value, left):
    assert [task["id"] for task in solved(changed(path, value, VROOM_JOBS))["unassigned"]] == left


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("jobs.0.ID", "A-17", "carried along and change nothing: address, ID"),
        ("jobs.0.serviceTime", 300, "here they do nothing, as in VROOM: jobs[0].serviceTime"),
        ("jobs.2.Priority", 3, "skip them for their capitals: jobs[2].Priority"),
        ("jobs.0.client_id", 4, "carried along and change nothing: address, client_id, plate"),
        ("vehicles.0.startDescription", "Yard", "startDescription"),
        ("jobs.0.uid", 4, "uid"),
        ("exported_by", "ERP", "so they are skipped: exported_by"),
        ("shipments.0.service", 60, "do nothing, as in VROOM: shipments[0].service"),
        ("jobs.0.pickup", [1], "`amount` has no effect: jobs[0]"),
        ("options", {"g": True, "x": 5}, "steer VROOM's own search, and are not used: 'x'"),
        ("vehicles.0.steps", [{"type": "job", "id": 3}], "the part of vehicles[0].steps that fits"),
    ],
)
def test_what_changes_nothing_gets_a_note(path, value, words):
    assert words in " ".join(parse(changed(path, value, VROOM_JOBS)).notes)


def test_a_vehicle_without_a_capacity_has_no_room():
    file = parse(changed("vehicles.0.capacity", None))
    assert file.problem.vehicle_types[0].capacity == (0, 0)
    assert "no room, as in VROOM: vehicles[0]" in file.warnings[0]


def test_breaks_are_taken_in_the_order_of_their_windows():
    breaks = [{"id": 1, "time_windows": [[8000, 9000]]}, {"id": 2, "time_windows": [[0, 2000]]}]
    vehicle = {"id": 1, "start_index": 0, "breaks": breaks}
    day = {"vehicles": [vehicle], "jobs": [{"id": 1, "location_index": 1}], "matrices": TRIANGLE}
    steps = solved(day)["routes"][0]["steps"]
    assert [step["id"] for step in steps if step["type"] == "break"] == [2, 1]


@pytest.mark.parametrize("start", [None, [2.0, 48.0]])
def test_each_task_keeps_its_own_location(start):
    jobs = [{"id": i, "location_index": 1, "location": [2.5, 48 + i]} for i in (1, 2, 3)]
    jobs[0]["time_windows"], jobs[1]["time_windows"] = [[0, 700]], [[800, 900]]
    jobs[2]["skills"] = [1]
    vehicles = [{"id": 1, "start_index": 0, "start": start}]
    output = solved({"vehicles": vehicles, "jobs": jobs, "matrices": TRIANGLE})
    locations = [step.get("location") for step in output["routes"][0]["steps"]]
    assert locations == [start, [2.5, 49], [2.5, 50], [2.5, 50]]
    assert output["unassigned"][0]["location"] == [2.5, 51]


def test_steps_are_a_start():
    steps = [{"type": "start"}, {"type": "job", "id": 1}, {"type": "break", "id": 5}]
    steps += [{"type": end, "id": 1} for end in ("pickup", "delivery")]
    assert parse(changed("vehicles.0.steps", steps, VROOM_JOBS)).details.start == [(1, [1, 4, 5])]


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("jobs.2.time_window", [0, 1], r"jobs\[2\]: 'time_window' .* did you mean time_windows?"),
        ("jobs.2.timeWindows", [[0, 1]], "did you mean time_windows"),
        ("jobs.2.servcie", 5, "did you mean service"),
        ("jobs.2.priotiry", 5, "did you mean priority"),
        ("jobs.2.skill", [5], "did you mean skills"),
        ("jobs.2.priorities", 5, "did you mean priority"),
        ("vehicles.0.max_traveltime", 5, "did you mean max_travel_time"),
        ("options", {"c": True}, "options.c: pdsite has no plan mode"),
        ("jobs.1.id", 1, r"jobs\[1\].id: 1 is used twice"),
        ("jobs.0.priority", 101, "from 0 to 100"),
        ("jobs.0.amount", [1, 2], "must have 1 numbers"),
        ("jobs.0.time_windows", [0, 9], "must be a list of windows"),
        ("jobs.0.time_windows", [[9, 0]], r"jobs\[0\].time_windows: .* cannot close before"),
        ("jobs.0.location_index", 3, "0 to 2"),
        ("vehicles.0.max_tasks", 1.5, r"vehicles\[0\].max_tasks: must be a whole number"),
        ("vehicles.0.breaks.0.time_windows", [[0, 9]], r"vehicles\[0\].breaks\[0\]: does not fit"),
        ("vehicles.0.steps", [{"type": "job", "id": 9}], "the job 9 is not among the tasks"),
        ("vehicles.0.profile", "bike", "no matrices for 'bike'"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(path, value, words):
    with pytest.raises(InputError, match=words):
        read(changed(path, value, VROOM_JOBS))


@pytest.mark.parametrize(
    ("path", "words"),
    [("matrices.car.distances", "per_km: needs `distances`"), ("matrices", "--roads.*--speed")],
)
def test_what_vroom_would_ask_a_road_server_for_is_named(path, words):
    with pytest.raises(InputError, match=words):
        read(changed(path, None))
