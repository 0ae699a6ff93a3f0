import pytest

from instances_app.models import Run
from solvers.formats import parse_solution
from tests.instances_app.examples import SHORT, finished_run

URL = "/api/v1/runs/"


def test_submit_and_cancel(api, corner):
    body = {"algorithm": "ils-mrd", "time_limit": 2, "seed": 7, "parameters": {"delta": 3}}
    response = api.post(URL, {"instance": corner.pk, **body})
    run = response.json()
    assert (response.status_code, run["state"], run["result"]) == (201, "queued", None)
    assert (run["seed"], run["parameters"]["delta"], run["parameters"]["kp_max"]) == (7, 3, 10)
    assert api.post(f"{URL}{run['id']}/cancel/").json()["state"] == "cancelled"


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ({"timelimit": 5}, "timelimit"),
        ({"time_limit": 0}, "time_limit"),
        ({"time_limit": "nan"}, "time_limit"),
        ({"algorithm": "magic"}, "algorithm"),
        ({"algorithm": "root-bound"}, "TSPPD"),
        ({"parameters": {"thread": 2}}, "thread"),
        ({"parameters": {"threads": 0}}, "threads"),
        ({"instance": 10**30}, "instance"),
        ({"vehicles": 4}, "3"),
    ],
)
def test_bad_input_is_named_and_queues_nothing(api, corner, body, named):
    response = api.post(URL, {"instance": corner.pk} | body)
    assert response.status_code == 400
    assert named in response.text
    assert not Run.objects.exists()


def test_a_warm_start_takes_a_solution_id(api, corner):
    solution = finished_run(corner, SHORT).solution
    run = api.post(URL, {"instance": corner.pk, "warm_start": solution.pk}).json()
    assert Run.objects.get(pk=run["id"]).warm_start == SHORT


def test_routes_are_in_the_detail_and_the_downloads_but_not_the_list(api, corner):
    run = finished_run(corner, SHORT)
    assert "routes" not in api.get(URL).json()["results"][0]["result"]
    assert api.get(f"{URL}{run.pk}/").json()["result"]["routes"] == SHORT
    assert parse_solution(api.get(f"{URL}{run.pk}/download/").content).routes == SHORT
    schedule = api.get(f"{URL}{run.pk}/schedule/").json()["results"]
    assert [(row["stop"], row["arrival"], row["load"]) for row in schedule[:3]] == [
        (0, 0, 0),
        (1, 3, 5),
        (2, 6, 0),
    ]


def test_algorithms_come_from_their_declarations(api):
    found = {a["name"]: a for a in api.get("/api/v1/algorithms/").json()["results"]}
    assert set(found) == {"lns", "ils-mrd", "branch-and-cut", "branch-and-price", "root-bound"}
    construction = found["ils-mrd"]["parameters"][0]
    assert (construction["type"], construction["choices"]) == ("choice", ["c1", "c2"])
