"""Drivers' links, the list of a user's days, and who may do what with a day."""

import datetime
import re

import pytest
from django.test import Client
from django.utils import timezone
from django.utils.html import strip_tags

from instances_app.models import Day, DriverLink, Instance, Mark, PlanVersion, Run
from tests.instances_app.dispatch.days import Dispatcher, Driver
from tests.instances_app.test_orders import fields_of, signed_in

pytestmark = pytest.mark.django_db

ORDERS = """\
Order,Address,x,y,Weight (kg),Window,Service time,Phone
Depot,Yard 1,0,0,,08:00-17:00,,
Flour,<b>Mill</b> Road 5,30,0,6,08:30-08:40,10,555 0142
Salt,Salt Lane 2,60,0,1,10:00-12:00,10,555 0143
Yeast,Canal Street 1,-20,0,4,08:20-08:30,10,555 0144
"""
VANS = "Van,Capacity (kg)\nEast,7\nWest,5\n"


@pytest.fixture
def day(shared_mode):
    return Dispatcher(ORDERS, VANS, signed_in("owner"))


def test_a_link_shows_one_vehicles_newest_stops_and_nothing_else(day):
    driver = day.driver("West")
    page = driver.page()
    assert "Yeast" in page.text and "555 0144" in page.text
    assert not re.search("Flour|Salt|East|/runs/|/plans/", page.text)
    assert "no-store" in page["Cache-Control"] and page["Referrer-Policy"] == "same-origin"
    assert driver.link.secret not in page.text + driver.address
    day.replan("09:00", out_of_service="East")
    assert [row["stop"].order for row in driver.stops()] == ["Yeast", "Salt", "Salt"]
    assert "from East" in driver.page().text and "Flour" not in driver.page().text
    assert "Yeast" not in driver.client.get(day.driver("East").address).text


def test_a_link_cannot_be_guessed_expires_and_is_withdrawn(day):
    driver = day.driver("West")
    assert len(driver.link.secret) >= 22
    for address in (driver.address, "/drive/999/"):
        assert "does not work" in Client().post(address, {"key": "x" * 22}).text
    assert "Yeast" not in Client().get(driver.address).text
    day.post(f"links/{driver.link.pk}", withdraw="1")
    assert (
        "does not work" in driver.page().text and "#key=" not in day.page("sheets/?vehicle=2").text
    )
    day.post(f"links/{driver.link.pk}")
    renewed = Driver(DriverLink.objects.get(pk=driver.link.pk))
    assert "Yeast" in renewed.page().text and "Yeast" not in driver.page().text
    DriverLink.objects.update(expires_at=timezone.now() - datetime.timedelta(seconds=1))
    renewed.client.post(renewed.address, {"call": "3-delivery-1", "outcome": "done"})
    assert "does not work" in renewed.page().text and not Mark.objects.exists()


def test_the_dispatcher_sees_marks_and_a_driver_marks_only_his_own_stops(day):
    driver = day.driver("East")
    driver.mark(1, "done")
    driver.mark(2, "failed", note="<i>Shut</i>")
    east, _ = day.page().context["drivers"]
    assert (east["done"], day.page().context["plan"].served) == (1, 2)
    assert "&lt;i&gt;Shut" in day.page().text
    driver.mark(2, "")
    other = driver.client.post(
        driver.address, {"call": "3-delivery-1", "outcome": "done"}, follow=True
    )
    assert "no longer yours" in other.text and Mark.objects.count() == 1


def test_a_mark_that_a_later_version_does_not_know_is_shown(day):
    first = day.run
    day.replan("09:00", out_of_service="East")
    day.driver("West").mark(3, "done")
    day.run = first
    day.replan("09:05")
    assert "West, the delivery of Salt: done" in day.page().text
    assert "made from version 1, so it lacks what changed up to version 2" in day.page().text


def test_a_superseded_plan_says_so_everywhere(day):
    old = day.run
    paths = ("", "sheets/", "replan/", "orders/new/", "orders/1/", "?research")
    pages = [f"/runs/{old}/{path}" for path in paths]
    pages += [f"/api/v1/runs/{old}/plan/{query}" for query in ("", "?download=csv")]
    pages.append(f"/solutions/{Run.objects.get(pk=old).solution.pk}/sheets/")
    says = re.compile(r'Superseded|superseded_by,|superseded_by\r|"superseded_by":[0-9]')
    assert not [page for page in pages if says.search(day.client.get(page).text)]
    day.replan("09:00")
    assert [page for page in pages if says.search(day.client.get(page).text)] == pages


def test_two_versions_never_share_a_number_or_a_name(day):
    instance = Run.objects.get().instance_id
    drafts = [day.client.post(f"/instances/{instance}/revise/").url for _ in "ab"]
    for traffic, address in enumerate(drafts, 1):
        fields = fields_of(day.client.get(address)) | {"plan": "1", "traffic": traffic}
        day.follow(day.client.post(address, fields))
    day.edit("Salt", "cancel")
    assert list(map(str, PlanVersion.objects.all())) == [
        "monday",
        *(f"monday v{n}" for n in (2, 3, 4)),
    ]
    names = Instance.objects.filter(parent=instance).values_list("name", flat=True)
    assert sorted(names) == ["monday v2", "monday v3"]
    assert re.findall(r"Version (\d)", day.client.get("/plans/").text) == list("4321")


def test_the_same_table_tomorrow_is_another_day(day):
    day.driver("East").mark(1, "done")
    tomorrow = Dispatcher(ORDERS, VANS, day.client)
    assert (Day.objects.count(), tomorrow.page().context["plan"].marks) == (2, {})


def test_others_neither_see_nor_change_a_day(shared_mode):
    day = Dispatcher(ORDERS, VANS, signed_in("owner"), visibility="public")
    day.driver("East").mark(1, "failed", note="Dog loose")
    day.replan("09:00", out_of_service="East")
    other, pk = signed_in("other"), Day.objects.get().pk
    for client in (other, Client()):
        addresses = [f"/runs/{day.run}/{path}" for path in ("", "sheets/", "?research")]
        addresses += [f"/api/v1/runs/{day.run}/{path}" for path in ("", "plan/", "vroom/")]
        seen = "".join(client.get(address).text for address in (*addresses, "/plans/"))
        assert "Flour" in seen and not re.search("Road 5|Salt Lane|555 01|#key=|Dog loose", seen)
    for path in (
        "replan",
        "undo",
        "orders/1",
        "orders/new",
        "use-own",
        f"links/{DriverLink.objects.last().pk}",
    ):
        assert other.post(f"/runs/{day.run}/{path}/").status_code == 403
    assert other.post(f"/api/v1/runs/{day.run}/replan/", {"now": "10:00"}).status_code == 403
    assert [other.get(path).status_code for path in (f"/plans/{pk}/", f"/days/{pk}/delete/")] == [
        404
    ] * 2


def test_a_signed_out_visitor_is_offered_the_sign_in(day):
    page = Client().get(f"/runs/{day.run}/")
    assert page.status_code == 404
    assert f"/account/login/?next=%2Fruns%2F{day.run}%2F" in page.text
    assert Client().get("/plans/").url.startswith("/account/login/")


def test_deleting_a_day_leaves_nothing_of_it(day):
    day.driver("East").mark(1, "done")
    day.replan("09:00", f"{ORDERS}Rush,Quay 4,5,5,1,,,\n")
    day.client.post(f"/days/{Day.objects.get().pk}/delete/")
    left = [rows.count() for rows in (Run.objects, Mark.objects, DriverLink.objects, Day.objects)]
    assert (left, Instance.objects.available().count()) == ([0] * 4, 0)


def test_deleting_a_table_names_it_and_leads_back_to_the_plans(day):
    table = PlanVersion.objects.get().orders
    page = day.client.post(f"/instances/{table.pk}/delete/", follow=True)
    assert page.redirect_chain == [("/plans/", 302)]
    assert f"Deleted {table.name}." in page.text
    assert not Day.objects.exists()


def test_a_dispatchers_pages_speak_her_language(day):
    day.replan("09:00", out_of_service="East")
    instance = PlanVersion.objects.first().orders_id
    pages = [day.page(path) for path in ("", "sheets/", "replan/", "orders/new/", "orders/2/")]
    pages += map(day.client.get, ("/plans/", "/plans/new/", f"/instances/{instance}/"))
    pages += [
        day.client.post(f"/instances/{instance}/revise/", follow=True),
        day.driver("West").page(),
    ]
    for page in pages:
        assert page.status_code == 200
        assert not re.findall(
            r"(?i)instance|pdptw|vrptw|fingerprint|place [0-9]", strip_tags(page.text)
        )
