"""Addresses are looked up by a worker, or set on the map, and remembered."""

import uuid

import pytest

from instances_app.jobs.work import download, work
from instances_app.models import AddressMatch, Draft, Instance, RoadFetch
from tests import geocoder
from tests.instances_app.examples import upload
from tests.instances_app.test_orders import fields_of, signed_in

pytestmark = pytest.mark.django_db

ORDERS = """\
Order,Customer,Phone,Street,City,Weight (kg)
Depot,,,11 Rue du Gabian,Monaco,
A,Gallery Nine,+377 555 0101,"Gallery Nine, 22 Avenue de Grande-Bretagne",Monaco,5
B,Harbour Deli,555 0102,8 Avenue des Papalins (tel 93 55 50 10),Monaco,5
C,Corner Shop,555 0103,999 rue Grimaldi,Monaco,5
D,Dock Stores,555 0104,"Dock 3, 1 rue Louis Notari",Monaco,5
"""


@pytest.fixture
def server(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("solvers.roads.geocoder.PAUSE_SECONDS", 0)
    with geocoder.imitation() as server:
        settings.GEOCODER_URL, settings.GEOCODER_RATE = server.url, 50
        yield server


def previewed(client, text=ORDERS):
    response = client.post("/plans/new/", {"file": upload(text), "speed": 20})
    download(uuid.uuid4())
    return client.get(response.url, follow=True) if response.status_code == 302 else response


def doubts_of(page):
    doubts = page.context["reading"].doubts
    return [doubt.message for doubt in doubts if doubt.key.startswith("address ")]


def place(client, page, label, point):
    site = next(key for key, words in page.context["form"].fields["site"].choices if label in words)
    fields = fields_of(page) | {"site": site, "point": point, "place": "1"}
    return client.post(page.context["draft"].get_absolute_url(), fields, follow=True)


def test_only_addresses_are_sent_each_once_and_at_the_rate(client, server):
    page = previewed(client)
    assert [query["q"][0] for query in server.asked] == [
        "11 Rue du Gabian, Monaco",
        "22 Avenue de Grande-Bretagne, Monaco",
        "8 Avenue des Papalins, Monaco",
        "999 rue Grimaldi, Monaco",
        "Dock 3, 1 rue Louis Notari, Monaco",
        "1 rue Louis Notari, Monaco",
    ]
    assert set(server.asked[0]) == {"q", "format", "limit", "agent"}
    assert server.asked[0]["agent"].startswith("pdsite/")
    assert server.times[-1] - server.times[0] > 4 / 50
    street, dock = doubts_of(page)
    assert "is only a street" in street and "was found without “Dock 3”" in dock
    assert previewed(client).context["read"].problem.coords[1].tolist() == [43.7434, 7.4290]
    assert len(server.asked) == 6


@pytest.mark.parametrize(
    ("found", "words"),
    [
        ([(43.73, 7.42, 16)], "is only a town or an area"),
        ([(43.73, 7.42, 30), (43.745, 7.43, 30)], "is one of 2 places that fit"),
        ([(43.70, 7.26, 30)], "is 13 km from the middle of the other places"),
    ],
)
def test_an_uncertain_match_is_a_doubt(client, server, found, words):
    server.known["8 avenue des papalins, monaco"] = found
    assert words in doubts_of(previewed(client))[0]


def test_a_server_that_fails_halfway_loses_nothing(client, server):
    server.fails_after = 2
    page = previewed(client)
    assert "after 2 of 5 addresses" in page.text.lower() and server.url[7:] not in page.text
    assert (AddressMatch.objects.count(), Instance.objects.available().count()) == (2, 0)
    page = client.get(address := Draft.objects.get().get_absolute_url())
    assert (len(page.context["unplaced"]), "Look up 3 addresses" in page.text) == (3, True)
    server.fails_after, server.asked = 99, []
    client.post(address, fields_of(page))
    download(uuid.uuid4())
    assert (client.get(address).context["unplaced"], len(server.asked)) == ([], 4)


def test_a_vague_title_is_sent_only_on_the_users_word_and_a_name_never(client, server):
    page = previewed(client, 'Order,Deliver to,Weight\nA,"1 rue Louis Notari, Monaco",5\n')
    assert "that may be sent to be looked up?" in page.text
    previewed(client, "Order,Name,Lat,Lon\nDepot,Yard,43.7,7.4\nA,Harbour Deli,,\n")
    assert server.asked == []


def test_an_empty_map_without_streets_asks_for_pasted_positions(client, settings):
    text = "Order,Address\nA,Quay 4\nB,Hill 2\n"
    assert "so paste each position" in previewed(client, text).text
    settings.TILE_URL = "/tiles/{z}/{x}/{y}.png"
    assert "Set each on the map" in previewed(client, text).text


def test_a_click_is_remembered_for_that_user_without_a_geocoder(shared_mode):
    text = "Order,Address,GPS\nDepot,Yard 1,43.73 7.41\nA,Quay 4,\nB,Hill 2,7.42 43.74\n"
    page = previewed(client := signed_in("owner"), text)
    assert [site.label for site in page.context["unplaced"]] == ["Quay 4"]
    assert "Give a latitude and a longitude" in place(client, page, "Quay 4", "north").text
    place(client, place(client, page, "Quay 4", "43.735, 7.415"), "Hill 2", "43.74, 7.42")
    coords = previewed(client, text).context["read"].problem.coords
    assert coords.tolist() == [[43.73, 7.41], [43.735, 7.415], [43.74, 7.42]]
    moved = previewed(client, text.replace("7.42 43.74", "43.75 7.43"))
    assert moved.context["read"].problem.coords[2].tolist() == [43.75, 7.43]
    assert len(previewed(signed_in("other"), text).context["unplaced"]) == 1


@pytest.mark.parametrize(("strict", "state"), [(False, "done"), (True, "failed")])
def test_the_api_answers_202_and_reports_the_doubts(api, server, strict, state):
    fields = {"file": upload(ORDERS), "strict": strict}
    accepted = api.post("/api/v1/instances/", fields, format="multipart")
    download(uuid.uuid4())
    work()
    job = RoadFetch.objects.get(pk=accepted.json()["id"])
    assert (accepted.status_code, job.state) == (202, state)
    assert "is only a street" in (job.message if strict else str(job.instance.doubts))


@geocoder.needs_nominatim
def test_a_real_nominatim(client, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    settings.GEOCODER_URL, settings.GEOCODER_RATE = geocoder.REAL, 50
    more = "E,,,7 rue Grimadli,Monaco,5\nF,,,Monaco,,5\nG,,,Place du Casino,,5\n"
    page = previewed(client, ORDERS + more)
    assert [site.label for site in page.context["unplaced"]] == ["7 rue Grimadli, Monaco"]
    expected = ["only a street", "without “Dock 3”", "only a town or an area", "only a street"]
    assert all(words in doubt for words, doubt in zip(expected, doubts_of(page), strict=True))
    site = page.context["reading"].mapping.sites["8 avenue des papalins (tel 93 55 50 10), monaco"]
    assert site.point == pytest.approx((43.729, 7.417), abs=0.001)
