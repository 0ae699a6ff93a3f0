"""A stored bound that a verified solution contradicts is shown nowhere, and stays stored."""

import pytest

from instances_app.catalog.solutions import store_upload
from instances_app.models import Run
from instances_app.standings.samples import entrant_of_runs
from instances_app.tables.table import DISPUTED
from tests.instances_app.examples import LONG, SHORT, SHORT_DISTANCE, TWO_VEHICLES, finished_run
from tests.instances_app.standings.test_leaderboard import board, claim, row

PROOF = {"algorithm": "branch-and-cut", "status": "optimal", "lower_bound": 28}


def test_a_false_proof_is_withdrawn_for_as_long_as_the_solution_is_here(corner, client):
    run = finished_run(corner, LONG, **PROOF)
    assert row()["proven"]
    shorter, _ = store_upload(corner, SHORT, None)
    assert (row()["proven"], row()["distance_proven"], row()["lower_bound"]) == (False, False, None)
    assert entrant_of_runs("", "", Run.objects.all()).samples[corner.pk].bound is None
    for path in (corner.get_absolute_url(), run.get_absolute_url(), "/"):
        text = client.get(path).text
        assert "optimal" not in text and "Lower bound" not in text
    assert "contradicts a bound" in client.get(run.get_absolute_url()).text
    assert "Lower bound" not in client.get(f"/api/v1/runs/{run.pk}/chart/").text
    assert ",feasible,1,28.0,28.0,," in client.get("/api/v1/runs/?download=csv").text

    whole = client.get(f"/api/v1/runs/{run.pk}/").json()
    (listed,) = client.get("/api/v1/runs/?status=feasible").json()["results"]
    for shown in (whole, listed):
        assert shown["refuted"]
        assert (shown["result"]["status"], shown["result"]["lower_bound"]) == ("feasible", None)
    assert whole["trace"] == [[1, 1, 28, 0, None]] and whole["result"]["routes"] == LONG
    assert client.get("/api/v1/runs/?status=optimal").json()["count"] == 0

    shorter.delete()
    assert row()["proven"]


def test_the_admin_withdraws_it_too(corner, admin_client):
    page = f"/admin/instances_app/run/{finished_run(corner, LONG, **PROOF).pk}/change/"
    assert "optimal" in admin_client.get(page).text
    store_upload(corner, SHORT, None)
    text = admin_client.get(page).text
    assert "feasible" in text and "optimal" not in text


def test_the_highest_sound_bound_takes_its_place(corner):
    finished_run(corner, LONG, lower_bound=27)
    sound = finished_run(corner, SHORT, lower_bound=20)
    assert board().rows[0]["lower_bound"].link == ("run", sound.pk)


def test_it_is_sorted_as_no_bound(corner, client):
    false, low, high = (finished_run(corner, LONG, lower_bound=b).pk for b in (27, 10, 20))
    none = finished_run(corner, SHORT).pk
    listed = [run["id"] for run in client.get("/api/v1/runs/?sort=-lower_bound").json()["results"]]
    assert listed in ([high, low, none, false], [none, false, high, low])  # by the database
    assert client.get("/runs/?sort=lower_bound&status=feasible").status_code == 200


@pytest.mark.parametrize(
    ("claims", "routes", "refuted"),
    [
        ({"status": "bound", "lower_bound": 25.3}, SHORT, True),
        ({"status": "bound", "lower_bound": SHORT_DISTANCE * (1 + 1e-8)}, SHORT, False),
        ({"status": "feasible", "vehicles": 2, "fleet_bound": 2}, SHORT, True),
        ({"status": "optimal", "vehicles": 2, "lower_bound": 20}, SHORT, True),
        ({"status": "optimal", "vehicles": 2, "objective": "distance"}, SHORT, False),
        ({"status": "infeasible"}, TWO_VEHICLES, True),
        ({"status": "infeasible", "fleet": 1}, TWO_VEHICLES, False),
        # More vehicles may well drive less.
        ({"status": "optimal", "vehicles": 1, "lower_bound": 30}, TWO_VEHICLES, False),
        ({"objective": "distance", "fleet": 1, "lower_bound": 30}, TWO_VEHICLES, False),
        ({"objective": "distance", "vehicles": 1, "lower_bound": 30}, TWO_VEHICLES, True),
    ],
)
def test_what_a_solution_refutes(corner, claims, routes, refuted):
    Run.objects.create(instance=corner, **{"objective": "vehicles"} | claims)
    store_upload(corner, routes, None)
    assert Run.objects.judged().get().refuted == refuted
    assert Run.objects.unrefuted().exists() != refuted


@pytest.mark.parametrize(
    ("routes", "claims", "published", "marked"),
    [
        (LONG, {"lower_bound": 27}, 26, ["lower_bound"]),
        (LONG, {"lower_bound": 26.009}, 26, []),  # the print may be cut off
        (LONG, PROOF, 26, ["lower_bound"]),
        (TWO_VEHICLES, {"fleet_bound": 2, "lower_bound": 20}, 26, ["fleet_bound"]),
        (LONG, {"objective": "distance", "fleet": 1, "lower_bound": 27}, 26, []),
    ],
)
def test_a_published_claim_only_disputes_a_bound(corner, client, routes, claims, published, marked):
    run, other = finished_run(corner, routes, **claims), finished_run(corner, routes)
    claim(corner, published)
    assert [key for key, cell in board().rows[0].items() if cell.mark == DISPUTED] == marked
    if "lower_bound" in marked:
        assert (row()["lower_bound"], row()["bound_gap"]) == (run.lower_bound, None)
    for page, warned in ((corner, marked), (run, marked), (other, False)):
        text = client.get(page.get_absolute_url()).text
        assert ("one of the two is wrong" in text) == bool(warned)
    latex = client.get("/api/v1/leaderboard/?set=uploaded&download=tex").text
    assert ("$^{!}$" in latex) == bool(marked)


def test_a_bound_says_which_fleet_it_is_for(corner, client):
    run = finished_run(corner, TWO_VEHICLES, fleet_bound=1, lower_bound=20)
    assert (row()["fleet_bound"], row()["lower_bound"], row()["bound_vehicles"]) == (1, 20, 2)
    for page in (corner, run):
        assert "For up to 2 vehicles" in client.get(page.get_absolute_url()).text


def test_a_larger_fleet_disputes_no_bound_on_a_smaller_one(corner, client):
    run = finished_run(corner, LONG, lower_bound=27)
    corner.solutions.all().delete()  # so that the claim is the best known
    claim(corner, 26, vehicles=2)
    assert board().rows[0]["lower_bound"].mark is None
    for page in (corner, run):
        assert "one of the two is wrong" not in client.get(page.get_absolute_url()).text
