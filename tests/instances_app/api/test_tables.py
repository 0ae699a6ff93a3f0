import csv
import io

import pytest

from instances_app.models import Instance, Run

BOARD = "/api/v1/leaderboard/"


def test_filter_sort_and_page(api):
    query = {"set": "li-lim", "size": 100, "class": "lc1", "sort": "-best_distance", "page_size": 2}
    body = api.get(BOARD, query).json()
    assert (body["count"], body["totals"]["best_vehicles"]) == (9, 87)
    assert [row["instance"] for row in body["results"]] == ["lc103", "lc109"]


def test_a_download_has_every_row(api):
    response = api.get(BOARD, {"download": "csv"})
    assert len(list(csv.DictReader(io.StringIO(response.text)))) == 715


@pytest.mark.parametrize(
    "url",
    [
        f"{BOARD}?sett=li-lim",
        f"{BOARD}?size=big",
        f"{BOARD}?sort=nothing",
        f"{BOARD}?download=pdf",
        "/api/v1/comparison/?method=run:magic",
        "/api/v1/runs/?stat=done",
        "/api/v1/instances/?nam=lc101",
    ],
)
def test_bad_queries_get_400(api, url):
    assert api.get(url).status_code == 400


def test_our_bound_stands_beside_the_printed_one_of_its_settings(api):
    Run.objects.create(
        instance=Instance.objects.get(name="prob5a"),
        algorithm="root-bound",
        parameters={"formulation": "directed", "cuts": "basic"},
        state="done",
        lower_bound=3565.33,
    )
    rows = [api.get(f"/api/v1/thesis-tables/{n}/").json()["results"][0] for n in (13, 14)]
    assert [(r["printed_bound"], r["our_bound"]) for r in rows] == [(3585, 3565.33), (3585, None)]


@pytest.mark.parametrize(("bound", "gap", "counted"), [(3585, 0, 1), (3586, None, 0)])
def test_our_bound_has_no_gap_if_it_is_above_the_printed_cost(api, bound, gap, counted):
    Run.objects.create(
        instance=Instance.objects.get(name="prob5a"),
        algorithm="root-bound",
        parameters={"formulation": "directed", "cuts": "basic"},
        state="done",
        lower_bound=bound,
    )
    table = api.get("/api/v1/thesis-tables/13/").json()
    assert (table["results"][0]["our_bound"], table["results"][0]["our_gap"]) == (bound, gap)
    assert f"Directed (pdsite) {counted}," in table["note"]
