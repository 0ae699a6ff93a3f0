"""From a table of orders to a plan, its downloads and its next version, through pages and API."""

import csv
import io
import itertools
import json
import re

import openpyxl
import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import URLResolver, get_resolver

from instances_app.jobs.work import work
from instances_app.models import Draft, Instance, RoadFetch, Run
from tests.instances_app.examples import upload
from tests.roads import orders_at

pytestmark = pytest.mark.django_db(transaction=True)

UPLOAD = "/instances/upload/"
ORDERS = """\
Order,Pickup X,Pickup Y,Delivery X,Delivery Y,Weight (kg),Pickup window,Delivery address,Phone
depot,0,0,,,,08:00-17:00,,
Flour,10,0,20,0,600,09:00-09:15,=Mill Road 5,555 0142
Yeast,-10,0,-20,0,5,09:00-09:15,<b>Canal</b> Street 1,555 0143
Piano,1,0,2,0,5000,,Park Row 9,555 0144
"""
VANS = "Van,Capacity (t),Cost per km\nRed,1,2\nBlue,0.5,1\n"
SECRETS = ("Mill Road", "555 0142", "Park Row")


def files(text=ORDERS):
    return {"file": upload(text, "monday.csv"), "fleet": upload(VANS, "vans.csv")}


def fields_of(response):
    """What a browser would send back."""
    form = response.context["form"]
    return {f.name: f.value() for f in form if f.value() is not None and f.value() is not False}


def solved(response):
    Run.objects.active().update(time_limit=None, iterations=300)
    work()
    return Run.objects.get(pk=re.search(r"/runs/(\d+)/", response.url)[1])


def planned(client, text=ORDERS, **fields):
    return solved(client.post(UPLOAD, files(text) | {"plan": "1"} | fields))


def signed_in(name, **fields):
    (client := Client()).force_login(User.objects.create_user(name, **fields))
    return client


def test_the_preview_keeps_the_file_takes_corrections_and_remembers_them(client):
    text = "Auftrag;pickup_x;pickup_y;delivery_x;delivery_y;Gewicht\nA;1;0;2;0;x7\nB;1;0;2;0;3\n"
    first = client.post(UPLOAD, {"file": upload(text), "capacity": 9})
    assert [error.line or error.field for error, _ in first.context["errors"]] == ["depot", 2]
    address = Draft.objects.get().get_absolute_url()
    answers = {"role-0": "request", "role-5": "load", "unit-5": "kg", "depot_x": 0, "depot_y": 0}
    second = client.post(address, fields_of(first) | answers | {"save": "1"})
    assert "line 2, Gewicht: &#x27;x7&#x27; is not a number" in second.text
    client.post(f"{address}orders/2/", {f"cell-{k}": cell for k, cell in enumerate("A12207")})
    client.post(address, fields_of(second) | {"save": "1"})
    problem = Instance.objects.get(name="corner").problem
    assert (problem.request_names, problem.demand[1:3].tolist(), problem.capacity) == (
        ("A", "B"),
        [7, 3],
        9,
    )
    again = client.post(
        UPLOAD, {"file": upload(text.replace("x7", "1")), "depot_x": 0, "depot_y": 0}
    )
    assert (again.context["errors"], again.context["read"].details.load_units) == ([], ["kg"])
    assert "Your last choices" in again.text


def test_the_preview_changes_the_encoding(client):
    data = ORDERS.replace("Flour", "Кафе").encode("koi8-r")
    first = client.post(UPLOAD, {"file": SimpleUploadedFile("a.csv", data)})
    address = Draft.objects.get().get_absolute_url()
    changed = client.post(address, fields_of(first) | {"encoding": "cp1251"}, follow=True)
    assert changed.context["read"].problem.request_names[0] == "лБЖЕ"


def test_the_api_takes_the_same_corrections_and_lists_every_error(api):
    text = ORDERS.replace("Phone", "Prio").replace("555 0", "").replace("600", "x")
    refused = api.post("/api/v1/instances/", {"file": upload(text)}, format="multipart").json()
    assert [error["line"] for error in refused["errors"]] == [3]
    assert refused["columns"][-1]["doubt"] == refused["doubts"][0]["message"]
    fields = {"file": upload(text.replace(",x,", ",6,")), "column": ["Prio=note"]}
    stored = api.post("/api/v1/instances/", fields, format="multipart").json()
    assert "Columns carried along: Delivery address, Prio." in stored["notes"]
    run = api.post("/api/v1/runs/", {"instance": stored["id"], "iterations": 10}).json()
    work()
    assert api.get(f"/api/v1/runs/{run['id']}/").json()["result"]["notes"] == stored["notes"]


def test_a_plan_and_its_sheets(client):
    run = planned(client)
    page = client.get(run.get_absolute_url())
    rounds = page.context["rounds"].table
    assert [list(rounds.values(row).values()) for row in rounds.rows] == [
        ["Red", 2, "08:50", "09:30", 40, pytest.approx(2 / 3), 80, "600 kg"],
        ["Blue", 2, "08:50", "09:30", 40, pytest.approx(2 / 3), 40, "5 kg"],
    ]
    assert "<strong>Piano</strong>: its load of 5000 exceeds" in page.text
    sheet = client.get(f"/runs/{run.pk}/sheets/?vehicle=2").text
    assert "Leave at <strong>08:50</strong>, the latest that delays nobody." in sheet
    assert "&lt;b&gt;Canal&lt;/b&gt; Street 1" in sheet and 'href="tel:5550143"' in sheet
    assert "Mill Road" not in sheet


def test_downloads_have_the_unserved_and_keep_text_as_text(client):
    address = f"/api/v1/runs/{planned(client).pk}/"
    rows = list(
        csv.DictReader(
            io.StringIO(client.get(f"{address}plan/?download=csv").content.decode("utf-8-sig"))
        )
    )
    assert [
        (r["vehicle"], r["order"], bool(r["unserved"])) for r in rows if r["action"] == "delivery"
    ] == [
        ("Red", "Flour", False),
        ("Blue", "Yeast", False),
        ("", "Piano", True),
    ]
    assert (rows[2]["place"], rows[2]["Phone"], rows[2]["start"]) == (
        "'=Mill Road 5",
        "555 0142",
        "09:10",
    )
    book = openpyxl.load_workbook(io.BytesIO(client.get(f"{address}plan/?download=xlsx").content))
    assert book.sheetnames == ["Stops", "Vehicles", "Unserved"]
    assert (book["Stops"]["E4"].value, book["Stops"]["E4"].data_type) == ("=Mill Road 5", "s")
    for part in ("plan", "schedule"):
        assert client.get(f"{address}{part}/?vehicle=2").json()["count"] == 4
        assert client.get(f"{address}{part}/?vehicle=9").status_code == 404
    assert client.get(f"{address}plan/?download=geojson").status_code == 400


def test_geojson_has_the_longitude_first(client):
    run = planned(client, orders_at([(50, 8), (50.1, 8.1), (50.2, 8.2)]))
    line, *points = client.get(f"/api/v1/runs/{run.pk}/plan/?download=geojson").json()["features"]
    assert line["geometry"]["coordinates"] == [[8, 50], [8.1, 50.1], [8.2, 50.2], [8, 50]]
    assert [point["properties"]["stop"] for point in points] == [None, 1, 2, None]
    assert "destination=50.100000,8.100000" in client.get(f"/runs/{run.pk}/sheets/").text


def test_a_new_version_starts_from_what_still_fits_and_shows_what_moved(client):
    first = planned(client)
    address = client.post(f"/instances/{first.instance_id}/revise/", {"run": first.pk}).url
    client.post(f"{address}orders/5/", {"drop": "1"})
    client.post(f"{address}vehicles/3/", {"drop": "1"})
    salt = ["Salt", 12, 0, 14, 0, 1]
    client.post(f"{address}orders/new/", {f"cell-{k}": cell for k, cell in enumerate(salt)})
    yeast = ["Yeast", -10, 0, -20, 0, 5, "11:00-12:00"]
    client.post(f"{address}orders/4/", {f"cell-{k}": cell for k, cell in enumerate(yeast)})
    second = solved(client.post(address, fields_of(client.get(address)) | {"plan": "1"}))
    assert (second.instance.parent, second.instance.name) == (first.instance, "monday v2")
    assert (second.keeping["routes"], second.previous) == ({"1": [1, 4]}, first)
    page = client.get(second.get_absolute_url())
    moves, totals = (page.context[key].table.rows for key in ("moves", "totals"))
    assert [(row["order"].value, row["change"].value) for row in moves] == [
        ("Salt", "added"),
        ("Piano", "dropped"),
        ("Yeast", "edited, another vehicle"),
    ]
    assert (totals[-1]["before"].value, totals[-1]["now"].value) == (120, 160)
    assert first.instance.problem.request_names == ("Flour", "Yeast", "Piano")


def test_a_new_file_is_a_new_version_too(client):
    first = planned(client)
    address = client.post(f"/instances/{first.instance_id}/revise/").url
    header, depot, *rows = ORDERS.splitlines()
    reordered = upload("\n".join([header, depot, *rows[::-1]]), "tuesday.csv")
    second = solved(
        client.post(address, fields_of(client.get(address)) | {"file": reordered, "plan": "1"})
    )
    assert second.keeping["routes"] == {"1": [3, 6], "2": [2, 5]}


def every_address(patterns=None, prefix="/"):
    """Each route that GET may reach, with `ID` for a row's id."""
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + re.sub(r"<int:pk>|\(\?P<pk>[^)]*\)", "ID", str(pattern.pattern)).strip("^$")
        if isinstance(pattern, URLResolver):
            yield from [] if "admin" in path else every_address(pattern.url_patterns, path)
        elif not re.search(r"[<\[]|schema|logout", path):
            yield path


def everything_seen_by(client, run):
    ids = {run.pk, run.instance_id, run.solution.pk}
    addresses = set()
    for address, pk in itertools.product(every_address(), ids):
        queries = ["", "?download=csv"]
        if "ID" not in address:
            queries += ["?set=uploaded&method=run:lns", f"?continue={pk}"]
        addresses |= {address.replace("ID", str(pk)) + query for query in queries}
    assert len(addresses) > 200
    return " ".join(client.get(address).content.decode(errors="ignore") for address in addresses)


SERVABLE = ORDERS.replace("5000", "50")


@pytest.mark.parametrize("visibility", ["", "public"])
def test_others_see_no_carried_column_and_nothing_of_a_private_upload(shared_mode, visibility):
    Instance.objects.all().delete()  # the published rows, which make hundreds of pages slow
    owner, other = signed_in("owner"), signed_in("other")
    run = planned(owner, SERVABLE, visibility=visibility)
    for stranger in (other, Client()):
        seen = everything_seen_by(stranger, run)
        assert not [secret for secret in SECRETS if secret in seen]
        assert [word in seen for word in ("monday", "Flour")] == [bool(visibility)] * 2
    for insider in (owner, signed_in("staff", is_staff=True)):
        assert all(secret in insider.get(f"/runs/{run.pk}/sheets/").text for secret in SECRETS)
    revised = other.post(f"/instances/{run.instance_id}/revise/", follow=True)
    assert (revised.status_code, "Mill Road" in revised.text) == (200 if visibility else 404, False)


def test_nothing_can_be_written_to_a_private_upload_of_another(shared_mode):
    owner, other = signed_in("owner"), signed_in("other")
    run, mine = planned(owner, SERVABLE), planned(other, SERVABLE)
    owner.post(UPLOAD, files())
    draft = Draft.objects.get().get_absolute_url()
    assert [other.get(draft + rest).status_code for rest in ("", "orders/3/")] == [302, 404]
    for path, body in (
        ("runs", {"instance": run.instance_id}),
        ("runs", {"instance": mine.instance_id, "previous": run.pk}),
        ("solutions", {"instance": run.instance_id, "routes": run.routes}),
        ("experiments", {"instances": [mine.instance_id], "settings": [{}]}),
    ):
        assert (
            other.post(f"/api/v1/{path}/", json.dumps(body), "application/json").status_code == 400
        )
    assert (
        other.post("/runs/new/", {"instance": run.instance_id, "algorithm": "lns"})
        .context["form"]
        .errors
    )


def test_two_users_with_the_same_problem_share_no_carried_column(shared_mode):
    clients = signed_in("one"), signed_in("two")
    texts = ORDERS, ORDERS.replace("555 0142", "555 0199")
    runs = [planned(c, text, visibility="public") for c, text in zip(clients, texts, strict=True)]
    assert len({run.instance.fingerprint for run in runs}) == 1
    sheets = [clients[1].get(f"/runs/{run.pk}/sheets/").text for run in runs]
    assert ["555 0142" in sheets[0] + sheets[1], "555 0199" in sheets[1]] == [False, True]


def on_a_meridian(orders):
    return orders_at([(50 + k / 1000, 8) for k in range(2 * orders + 1)])


def test_without_a_road_server_the_page_says_that_lines_are_straight(client):
    assert (
        "Lines are straight, not roads"
        in client.post(UPLOAD, {"file": upload(on_a_meridian(1))}).text
    )


def test_a_small_table_gets_its_roads_at_once_and_a_new_version_keeps_them(client, road_server):
    run = planned(client, on_a_meridian(2))
    assert (run.distance, road_server.requests) == (pytest.approx(0.8), 1)
    address = client.post(f"/instances/{run.instance_id}/revise/").url
    client.post(f"{address}orders/4/", {"drop": "1"})
    second = solved(client.post(address, fields_of(client.get(address)) | {"plan": "1"}))
    assert (second.distance, road_server.requests) == (pytest.approx(0.4), 1)


def test_a_worker_fetches_a_large_table_and_a_failure_loses_nothing(client, road_server):
    road_server.fails_after = 2
    waiting = client.post(UPLOAD, {"file": upload(on_a_meridian(60)), "save": "1"}).url
    assert road_server.requests == 0
    work()
    assert "answered with status 503" in client.get(waiting).text
    assert not Instance.objects.available().exists()
    road_server.fails_after = 1000
    waiting = client.post(Draft.objects.get().get_absolute_url()).url
    work()
    instance = Instance.objects.available().get()
    assert client.get(waiting).url == instance.get_absolute_url()
    assert instance.problem.travel_times[0, 120] == pytest.approx(12)


def test_the_api_answers_202_for_a_large_table(api, road_server):
    fields = {"file": upload(on_a_meridian(60)), "roads": "true"}
    accepted = api.post("/api/v1/instances/", fields, format="multipart")
    work()
    done = api.get(f"/api/v1/road-fetches/{accepted.json()['id']}/").json()
    assert (accepted.status_code, done["state"]) == (202, RoadFetch.State.DONE)
    assert api.get(f"/api/v1/instances/{done['instance']}/").json()["features"] == ["times"]
