"""Goods from a depot on the site: VROOM's input, VRPLIB, and Gehring and Homberger's set."""

import csv
import io
import json

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from instances_app.catalog.importer import import_paths
from instances_app.catalog.sets import needs_fetching
from instances_app.models import Draft, Instance, Run, Solution
from solvers.formats import problem_to_json
from tests.instances_app.test_fleets import solved
from tests.solvers.fleets import FEATURES, FULL_FEATURES, random_case
from tests.solvers.formats.samples import VROOM, VROOM_JOBS, VRPLIB
from tests.solvers.formats.test_vroom import changed


def upload(api, content, **fields):
    text = content if isinstance(content, str) else json.dumps(content)
    body = {"file": SimpleUploadedFile("day", text.encode()), **fields}
    answer = api.post("/api/v1/instances/", body, format="multipart")
    assert answer.status_code == 201, answer.data
    return Instance.objects.get(pk=answer.data["id"])


def test_breaks_and_carried_keys_reach_the_drivers(api, client):
    instance = upload(api, VROOM_JOBS)
    assert (instance.requests, instance.stops) == (4, 5)
    run = solved(api, instance)["id"]
    for page in (f"/runs/{run}/", f"/runs/{run}/sheets/"):
        text = client.get(page).text
        assert "Break <strong>Tea</strong>" in text and "08:03 – 08:05 or 10:00 – 10:50" in text
        assert "&lt;b&gt;Quai" in text and "<b>Quai" not in text
    assert '<path class="rest" d="M' in client.get(f"/runs/{run}/").text.split("figcaption")[2]
    rows = api.get(f"/api/v1/runs/{run}/schedule/").data["results"]
    (tea,) = [row for row in rows if row["action"] == "break"]
    assert (tea["stop"], tea["start"], tea["departure"]) == (None, 31000, 31300)
    text = api.get(f"/api/v1/runs/{run}/plan/?download=csv").content.decode("utf-8-sig")
    plan = list(csv.DictReader(io.StringIO(text)))
    assert [row["action"] for row in plan][:4] == ["depot", "delivery", "pickup", "break"]
    assert (plan[1]["address"], plan[-1]["order"]) == ("<b>Quai</b> 1", "3")
    points = json.loads(api.get(f"/api/v1/runs/{run}/plan/?download=geojson").content)["features"]
    assert len(points) == 1 + len(plan) - 1  # a line, and no point for the break on the way
    assert api.get(f"/api/v1/runs/{run}/plan/?download=xlsx").status_code == 200


@pytest.mark.parametrize("seed", range(6))
def test_any_problem_has_its_pages(api, client, seed):
    problem = random_case(seed, 6, {*FEATURES[seed % 2 :: 2], *FULL_FEATURES[1:]}).problem()
    text = json.dumps(problem_to_json(problem) | {"clock": seed > 2})
    form = {"file": SimpleUploadedFile("day.json", text.encode())}
    assert "Orders, as understood" in client.post("/instances/upload/", form).text
    run = solved(api, instance := upload(api, text))["id"]
    pages = [
        instance.get_absolute_url(),
        f"/runs/{run}/",
        f"/api/v1/runs/{run}/plan/?download=xlsx",
    ]
    assert [client.get(page).status_code for page in pages] == [200] * 3


def test_carried_keys_are_for_their_owner(api, shared_mode):
    api.force_authenticate(User.objects.create_user("dispatcher"))
    run = solved(api, upload(api, VROOM_JOBS, private=False))["id"]
    assert "Quai" in api.get(f"/api/v1/runs/{run}/vroom/").text
    api.force_authenticate(User.objects.create_user("stranger"))
    answer = api.get(f"/api/v1/runs/{run}/vroom/")
    assert (answer.status_code, "Quai" in answer.text) == (200, False)


@pytest.mark.parametrize(
    ("content", "private"),
    [
        (VROOM_JOBS, True),
        (json.dumps(changed("matrices", None, VROOM)), True),
        (VRPLIB, False),
    ],
    ids=["vroom", "without matrices", "benchmark"],
)
def test_the_form_keeps_customers_private(db, client, content, private):
    client.post("/instances/upload/", {"file": SimpleUploadedFile("day", content.encode())})
    assert Draft.objects.get().private == private


def test_unix_times_are_shown_as_times_of_day(api, client):
    data = changed("vehicles.1.time_window", [1766044800, 1766080000])
    del data["shipments"][0]["pickup"]["time_windows"]
    text = client.get(f"/runs/{solved(api, upload(api, data))['id']}/").text
    assert "18 December 2025, with times in UTC" in text and "<strong>08:00</strong>" in text


STEPS = [{"type": "job", "id": number} for number in (3, 2, 1)]


def test_a_run_starts_from_what_fits_of_the_steps(api):
    instance = upload(api, changed("vehicles.0.steps", STEPS, VROOM_JOBS))
    run = Run.objects.get(pk=solved(api, instance)["id"])
    assert (run.warm_start, run.warm_vehicles) == ([[2]], [1])


def test_the_command_starts_from_the_steps_too(tmp_path, capsys):
    """Both orders of the two jobs cost the same, so the start is what stays."""
    jobs = [{"id": number, "location_index": number} for number in (1, 2)]
    for order in ([1, 2], [2, 1]):
        van = {"id": 1, "start_index": 0, "steps": [{"type": "job", "id": n} for n in order]}
        day = {"vehicles": [van], "jobs": jobs, "matrix": [[0, 1, 1], [1, 0, 1], [1, 1, 0]]}
        (tmp_path / "day.json").write_text(json.dumps(day))
        call_command("solve", tmp_path / "day.json", "--json", "--iterations=1")
        assert json.loads(capsys.readouterr().out)["routes"] == [order]


def test_without_matrices_the_roads_are_in_seconds_and_metres(api, client, road_server):
    data = changed("matrices", None, VROOM)
    data["vehicles"][1]["speed_factor"] = 2
    problem = upload(api, data, roads=True).problem
    (slow, fast), place = problem.profiles, problem.place[[1, 3]].tolist()
    assert slow.distances[*place] == 1000 and 30 < slow.durations[*place] < 600  # 0.01° apart
    assert (slow.speed, fast.speed, slow.durations is fast.durations) == (1, 2, True)
    form = {"file": SimpleUploadedFile("day.json", json.dumps(data).encode())}
    assert "by road, fetched when you save" in client.post("/instances/upload/", form).text


def test_a_vrplib_run_downloads_in_that_form_and_comes_back(api):
    instance = upload(api, VRPLIB)
    text = api.get(f"/api/v1/runs/{solved(api, instance)['id']}/download/").text
    assert text.startswith("Route #1: 2\nRoute #2:\nRoute #3: 3 4\n")
    body = {"instance": instance.pk, "file": SimpleUploadedFile("any.sol", text.encode())}
    assert api.post("/api/v1/solutions/", body, format="multipart").data["distance"] == 9.434


def test_a_solution_goes_to_the_instance_in_its_own_folder(db, tmp_path):
    for folder, text in (("a", VRPLIB.replace("20 3", "20 4")), ("b", VRPLIB)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "two-depots.vrp").write_text(text)
    (tmp_path / "b/two-depots.sol").write_text("Route #1: 2\nRoute #2:\nRoute #3: 3 4\n")
    import_paths([tmp_path])
    assert Solution.objects.get().distance == 9.434


def test_a_site_that_has_fetched_before_has_the_records_and_is_asked_to_fetch_again(api):
    Instance.objects.exclude(family="gehring-homberger").update(available=True)
    assert needs_fetching()
    rows = api.get("/api/v1/leaderboard/?set=gehring-homberger&size=200").data["results"]
    assert (len(rows), sum(row["best_vehicles"] for row in rows)) == (60, 694)


@pytest.mark.parametrize(("state", "shown"), [("running", True), ("queued", False)])
def test_the_page_says_that_the_solver_is_being_compiled(client, corner, state, shown):
    run = Run.objects.create(instance=corner, algorithm="lns", state=state, compiling=True)
    assert ("is being compiled" in client.get(run.get_absolute_url()).text) == shown
