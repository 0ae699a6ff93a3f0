"""Doubts at each door: the preview, the API and the commands."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from instances_app.forms.doubts import field_name
from instances_app.jobs.work import work
from instances_app.models import Draft, Instance
from tests.instances_app.examples import upload
from tests.instances_app.test_orders import UPLOAD, fields_of, planned, signed_in, solved
from tests.roads import orders_at

pytestmark = pytest.mark.django_db(transaction=True)

ORDERS = """\
Order,Pickup X,Pickup Y,Delivery X,Delivery Y,Status,<b>Zone</b>
depot,0,0,,,,
Flour,1,0,2,0,Open,North
Yeast,3,0,4,0,Cancelled,South
"""
ZONE, CANCELLED = "<b>Zone</b>", "Status: Cancelled"


def previewed(client, text=ORDERS):
    response = client.post(UPLOAD, {"file": upload(text)})
    return response, Draft.objects.latest("created_at").get_absolute_url()


def keys(response):
    return [doubt.key for doubt in response.context["form"].doubts]


def test_one_click_accepts_all_and_the_answers_are_remembered(client):
    page, address = previewed(client)
    assert keys(page) == [ZONE, CANCELLED] and ZONE not in page.text
    assert (
        page.text.index("1 order, with a pickup")
        < page.text.index("2 questions")
        < page.text.index("Settings")
    )
    run = solved(client.post(address, fields_of(page) | {"plan": "1"}))
    assert (run.instance.doubts, run.instance.problem.request_names) == ([], ("Flour",))
    assert "The plan knows nothing of “&lt;b&gt;Zone" in client.get(run.get_absolute_url()).text
    assert keys(previewed(client, ORDERS.replace("Flour", "Salt"))[0]) == []
    assert keys(previewed(client, ORDERS.replace("Open", "Held"))[0]) == ["Status: Held"]


def test_updating_the_preview_keeps_only_the_answers_that_were_changed(client):
    page, address = previewed(client)
    other = {field_name(page.context["form"].doubts[1]): "keep"}
    again = client.post(address, fields_of(page) | other, follow=True)
    assert (keys(again), again.context["read"].problem.requests) == ([ZONE], 2)


def test_a_question_that_was_not_shown_stops_the_saving(client):
    page, address = previewed(client)
    other = {field_name(page.context["form"].doubts[0]): "status", "save": "1"}
    again = client.post(address, fields_of(page) | other, follow=True)
    assert keys(again) == [f"{ZONE}: North"] and not Instance.objects.available().exists()


def test_without_a_preview_the_plan_lists_the_doubts(client):
    run = solved(client.post(UPLOAD, {"file": upload(ORDERS), "plan": "1"}))
    assert "says “Cancelled” of 1 order" in client.get(run.get_absolute_url()).text


def test_the_api_reports_doubts_takes_answers_and_may_be_strict(api):
    def post(path="", **fields):
        return api.post(
            f"/api/v1/instances/{path}", {"file": upload(ORDERS)} | fields, format="multipart"
        )

    refused = post(strict="true")
    assert (refused.status_code, Instance.objects.available().count()) == (400, 0)
    stored = post().json()
    assert stored["doubts"] == refused.json()["doubts"] == post("preview/").json()["doubts"]
    assert [(d["table"], d["column"], d["proposal"]) for d in stored["doubts"]] == [
        ("orders", ZONE, "note"),
        ("orders", "Status", "leave"),
    ]
    run = api.post("/api/v1/runs/", {"instance": stored["id"], "iterations": 10}).json()
    work()
    assert api.get(f"/api/v1/runs/{run['id']}/").json()["result"]["doubts"] == stored["doubts"]
    sure = post(strict="true", answer=[f"{ZONE}=note"], leave_out=["Status=Cancelled"])
    assert (sure.json()["fingerprint"], sure.json()["doubts"]) == (stored["fingerprint"], [])


def test_doubts_quote_cells_and_so_are_the_owners(shared_mode):
    text = "Order,Pickup X,Pickup Y,Delivery X,Delivery Y,Status\ndepot,0,0,,,\nA,1,0,2,0,\n"
    owner = signed_in("owner")
    stored = owner.post("/api/v1/instances/", {"file": upload(text + "Secret,3,0,4,0,Void")})
    address = f"/api/v1/instances/{stored.json()['id']}/"
    assert ["Secret" in who.get(address).text for who in (owner, signed_in("other"))] == [
        True,
        False,
    ]
    assert signed_in("third").get(address).json()["doubts"] == []


def test_the_commands_go_on_with_the_proposals_unless_strict(tmp_path):
    (table := tmp_path / "day.csv").write_text(ORDERS)
    (routes := tmp_path / "day.txt").write_text("Route 1 : 1 2\n")
    for command in (
        ["solve", table, "--iterations=9", "--json"],
        ["verify", table, routes, "--json"],
    ):
        call_command(*command, stdout=(out := io.StringIO()), stderr=(err := io.StringIO()))
        assert [doubt["key"] for doubt in json.loads(out.getvalue())["doubts"]] == [ZONE, CANCELLED]
        assert "--answer 'Status: Cancelled=keep'" in err.getvalue()
    for command in (["solve", table], ["verify", table, routes], ["import_data", table]):
        with pytest.raises(CommandError, match="refuses 2 doubts") as caught:
            call_command(*command, "--strict", stdout=io.StringIO())
        assert caught.value.returncode == 2
    assert not Instance.objects.available().exists()
    call_command("import_data", table, stdout=(out := io.StringIO()))
    assert "says “Cancelled”" in out.getvalue()


def test_with_roads_the_preview_flags_what_no_vehicle_can_carry(client, road_server):
    header, depot, order = orders_at([(50, 8), (50.001, 8), (50.002, 8)]).splitlines()
    page = client.post(
        UPLOAD, {"file": upload(f"{header},load\n{depot},\n{order},9"), "capacity": 5}
    )
    assert page.context["draft"].read_options.roads
    assert "exceeds the capacity" in page.context["impossible"][0][1]


def test_loading_at_the_depot_is_one_stop_on_the_sheet(client):
    rows = "".join(f"\nO{k},0,0,{10 + k},0,10,5,555 01{k:02}" for k in range(18))
    header = "Order,Pickup X,Pickup Y,Delivery X,Delivery Y,Weight (kg),Service,Phone"
    page = client.get(planned(client, f"{header}\ndepot,0,0,,,,{rows}").get_absolute_url())
    _, loading, *others = page.context["sheet"]["calls"]
    assert (loading["amount"], loading["stop"].order.count(","), loading["carried"]) == (
        "180 kg",
        17,
        [],
    )
    assert [call["number"] for call in (loading, *others)] == [*range(1, 20), None]
