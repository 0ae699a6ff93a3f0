"""Problems that are not plain, through storage, the API, the pages and the tables."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instances_app.catalog.importer import import_paths
from instances_app.catalog.instances import store_instance
from instances_app.jobs.work import work
from instances_app.models import Instance, Run
from instances_app.models.packing import pack, unpack
from instances_app.standings.scores import best_known_of
from solvers.formats import parse_instance, problem_to_json
from solvers.model import Request, Stop, VehicleType, build_problem
from tests.instances_app.examples import zipped
from tests.public import ROOT, needs_public_files
from tests.solvers.fleets import FEATURES, FULL_FEATURES, random_case
from tests.solvers.formats.samples import DIAL_A_RIDE, SHIPS, SOLOMON, VROOM, VROOM_JOBS, VRPLIB

COORDS = [(0, 0), (10, 0), (20, 0), (0, 10), (0, 20)]


@pytest.fixture
def vans(db):
    """Two cheap vans cost 82. One truck costs 168.28, and is the fewer vehicles."""
    requests = [Request(Stop(1), Stop(2), name="East"), Request(Stop(3), Stop(4), name="North")]
    requests.append(Request(Stop(2), Stop(4), price=2, name="Not worth it"))
    fleet = [VehicleType("Truck", fixed_cost=100), VehicleType("<b>Van</b>", count=2, late=45)]
    return store_instance(build_problem(requests, fleet, coords=COORDS, name="vans"), "JSON")[0]


def solved(api, instance, **fields):
    pk = api.post("/api/v1/runs/", {"instance": instance.pk, "iterations": 500, **fields}).data[
        "id"
    ]
    work()
    return api.get(f"/api/v1/runs/{pk}/").data


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(st.integers(0, 9999), st.sets(st.sampled_from(FEATURES + FULL_FEATURES)))
def test_any_problem_is_stored_whole(seed, features):
    problem = random_case(seed, 3, features).problem()
    restored = unpack(pack(problem))
    assert problem_to_json(restored) == problem_to_json(problem)
    assert restored.fingerprint == problem.fingerprint


def test_the_general_fingerprint_never_changes():
    digests = [
        parse_instance(text.encode()).problem.fingerprint[:16]
        for text in (DIAL_A_RIDE, SHIPS, VROOM)
    ]
    assert digests == ["ee54e4f976192cf0", "cf38a83b3d795dd7", "57efbb4477fa17ef"]


def test_a_run_is_ranked_by_the_instances_own_objective(api, vans):
    truck = {"instance": vans.pk, "routes": [[1, 4, 3, 6, 2, 5]], "route_vehicles": [1]}
    assert api.post("/api/v1/solutions/", truck).data["vehicles"] == 1
    run = solved(api, vans)
    result = run["result"]
    assert (run["objective"], result["status"], result["cost"]) == ("cost", "feasible", 82)
    assert sorted(result["route_vehicles"]) == [2, 3]
    assert [(item["request"], item["price"]) for item in result["unserved"]] == [
        ("Not worth it", 2)
    ]
    board = api.get("/api/v1/leaderboard/?set=uploaded").data["results"][0]
    assert (board["best_cost"], board["best_source"], board["gap"]) == (82, "lns", 0)

    text = api.get(f"/api/v1/runs/{run['id']}/download/").text
    body = {"file": zipped({"vans.txt": text}), "method": "Mine"}
    assert api.post("/api/v1/submissions/", body, format="multipart").data["accepted"] == 1
    query = {"set": "uploaded", "method": ["upload:Mine", "upload:Uploaded"]}
    assert api.get("/api/v1/comparison/pairs/", query).data["results"][0]["wins"] == 1
    assert solved(api, vans, warm_start=run["solution"], iterations=1)["result"]["cost"] == 82


@pytest.mark.parametrize(
    "text",
    [None, DIAL_A_RIDE, SHIPS, VROOM, VROOM_JOBS, SOLOMON, VRPLIB],
    ids=["vans", "rides", "ships", "vroom", "jobs", "solomon", "vrplib"],
)
def test_every_page_and_download_of_a_run_works(api, client, vans, text):
    instance = store_instance(parse_instance(text.encode()).problem, "")[0] if text else vans
    plan = {"instances": [instance.pk], "settings": [{"iterations": n} for n in (100, 200)]}
    experiment = api.post("/api/v1/experiments/", plan).data["id"]
    run = solved(api, instance)
    assert (run["state"], run["error"]) == ("done", "")
    pages = [f"instances/{instance.pk}/", f"runs/{run['id']}/", f"experiments/{experiment}/"]
    pages += [
        f"runs/{run['id']}/sheets/",
        "leaderboard/",
        "compare/?method=run:lns",
        f"runs/new/?continue={run['id']}",
        "runs/",
    ]
    pages += [f"solutions/{run['solution']}/"] * bool(run["solution"])
    pages += [
        f"api/v1/runs/{run['id']}/{part}/"
        for part in ("schedule", "vehicles", "vroom", "chart", "plan")
    ]
    for page in pages:
        response = client.get(f"/{page}")
        assert response.status_code == 200, page
        assert page.startswith("api") or "<b>Van" not in response.text
    again = api.post(
        "/api/v1/instances/", json.loads(api.get(f"/api/v1/instances/{instance.pk}/download/").text)
    )
    assert (again.status_code, again.data["id"]) == (200, instance.pk)


def test_the_form_offers_only_what_fits_and_the_api_says_why(api, client, vans, corner):
    assert 'value="ils-mrd"' not in client.get(f"/runs/new/?instance={vans.pk}").text
    assert 'value="ils-mrd"' in client.get(f"/runs/new/?instance={corner.pk}").text
    body = {"instance": vans.pk, "algorithm": "ils-mrd"}
    for answer in (api.post("/api/v1/runs/", body), client.post("/runs/new/", body)):
        assert "ils-mrd cannot solve a problem with unlike vehicles" in answer.text
    assert (
        "must be cost"
        in api.post("/api/v1/runs/", {"instance": vans.pk, "objective": "distance"}).text
    )
    assert not Run.objects.exists()


@needs_public_files
def test_the_public_fleets_are_sets_with_their_known_values(db):
    report = import_paths([ROOT / name for name in ("ropke-cordeau", "dial-a-ride", "ships")])
    assert (report.instances, report.solutions, report.errors) == (40 + 68 + 6, 20, [])
    assert not Instance.objects.filter(family="uploaded").exists()
    best = [
        best_known_of(Instance.objects.named(name))
        for name in ("AA30", "a2-16", "pr01", "Call_7_Vehicle_3")
    ]
    assert list(map(str, best)) == ["3 / 1119.20", "294.25", "190.02", "1,134,176.00"]
    assert (best[2].verified, best[2].holder) == (True, "Cordeau and Laporte")


def test_compare_shows_the_one_measure_that_ranks_each_row(api, client, vans, corner):
    distances = [solved(api, instance)["result"]["distance"] for instance in (vans, corner)]
    query = "?set=uploaded&method=run:lns"
    rows = api.get(f"/api/v1/comparison/{query}").data["results"]
    assert [row["best_distance"] for row in rows] == distances
    assert [row["best_value"] for row in rows] == [82, distances[1]]
    latex = api.get(f"/api/v1/comparison/{query}&download=tex").text
    assert "Instance & V & T/cost & Holder & V & T/cost & " in latex
    assert "82.00" in latex and f"{distances[0]:.2f}" not in latex
