import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

HOSTILE = '=<img src=x onerror="a()">\'\\input{x}'

# Each address, and the queries that it makes however many rows there are.
QUERIES = {
    "/": 15,
    "/leaderboard/": 9,
    "/compare/?method=run:lns&method=published:Bent06": 12,
    "/thesis/1/": 5,
    "/thesis/7/": 5,
    "/thesis/13/": 8,
    "/instances/": 2,
    "/instances/{instance}/": 18,
    "/instances/{instance}/submit/": 1,
    "/instances/{instance}/delete/": 1,
    "/instances/upload/": 0,
    "/runs/": 4,
    "/runs/new/": 2,
    "/runs/{run}/": 5,
    "/solutions/{solution}/": 3,
    "/experiments/": 3,
    "/experiments/new/": 0,
    "/experiments/{experiment}/": 8,
    "/submissions/": 2,
    "/submissions/new/": 0,
    "/submissions/{submission}/": 8,
    "/imports/{import}/": 1,
    "/status/": 8,
    "/api/v1/instances/": 2,
    "/api/v1/runs/": 3,
    "/api/v1/solutions/": 2,
    "/api/v1/experiments/": 3,
    "/api/v1/leaderboard/": 7,
}
PAGES = [address for address in QUERIES if not address.startswith("/api/")]
SHOW_ROUTES = {"/runs/{run}/", "/solutions/{solution}/"}
HEAVY = re.compile(r'"(routes|result|best|trace|warm_start|content)"(?! IS NULL)')


def queries_of(client, url):
    client.get(url)  # fills the cache of problems
    with CaptureQueriesContext(connection) as queries:
        assert client.get(url).status_code == 200, url
    return [query["sql"] for query in queries]


@pytest.mark.parametrize("names", ["a", "abcd"])
def test_query_counts_are_pinned_and_lists_stay_light(client, furnish, names):
    ids = [furnish(name) for name in names][-1]
    made = {address: queries_of(client, address.format(**ids)) for address in QUERIES}
    assert {address: len(queries) for address, queries in made.items()} == QUERIES
    heavy = {address for address, queries in made.items() if HEAVY.search(" ".join(queries))}
    assert heavy <= SHOW_ROUTES


def test_hostile_text_stays_text_and_nothing_loads_from_elsewhere(client, furnish):
    ids = furnish(HOSTILE)
    for address in PAGES:
        response = client.get(address.format(**ids))
        assert "<img src=x" not in response.text, address
        assert not re.search(r'(src|href)="(https?:)?//| style="', response.text), address
        policy = response["Content-Security-Policy"]
        assert "default-src 'self'" in policy and "unsafe" not in policy, address


@pytest.mark.parametrize(
    "address",
    [
        "instances/{instance}/download/",
        "instances/{instance}/history/?download=tex",
        "solutions/{solution}/download/",
        "runs/{run}/schedule/?download=csv",
        "experiments/{experiment}/results/?download=csv",
        "experiments/{experiment}/pairs/?download=tex",
        *(f"{rows}/?download=csv" for rows in ("instances", "runs", "solutions", "experiments")),
    ],
)
def test_hostile_text_stays_text_in_downloads(client, furnish, address):
    response = client.get("/api/v1/" + address.format(**furnish(HOSTILE)))
    assert re.fullmatch(r'attachment; filename="[\w.-]+"', response["Content-Disposition"])
    if address.endswith("csv"):
        assert not re.search(r'(^|,)"?=', response.text, re.MULTILINE)
    if address.endswith("tex"):
        assert r"\input" not in response.text


@pytest.mark.parametrize(
    "address",
    [
        "/leaderboard/?size=x&sort=%00&page=-1&q=%00",
        "/leaderboard/?q=nothing-has-this-name",
        "/compare/?method=nonsense",
        "/runs/?sort=bad&instance=1e99&page=x",
        "/runs/{run}/?vehicle=99",
    ],
)
def test_odd_queries_still_give_a_page(client, furnish, address):
    assert client.get(address.format(**furnish("plain"))).status_code == 200


def test_a_published_row_without_its_file_says_how_to_get_it(client, db):
    board = client.get("/leaderboard/?q=lc101").text
    page = client.get(re.search(r'href="(/instances/\d+/)"', board)[1]).text
    assert all("828.94" in html and "fetch_benchmarks" in html for html in (board, page))


def test_no_worker_is_said_on_the_page_and_by_the_health_check(client, db):
    assert "No worker is alive" in client.get("/status/").text
    health = client.get("/health/")
    assert (health.status_code, health.json()["status"]) == (503, "no worker")


@pytest.mark.parametrize("model", ["instance", "solution", "run", "experiment"])
def test_the_admin_lists_and_shows_rows(admin_client, furnish, model):
    pk = furnish("plain")[model]
    for address in (f"{model}/", f"{model}/{pk}/change/", "publishedresult/"):
        assert admin_client.get(f"/admin/instances_app/{address}").status_code == 200
