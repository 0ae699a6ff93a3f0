"""Days on a line, where each time can be worked out by hand: a unit of distance takes a minute."""

import datetime
import io
import json

import openpyxl
import pytest
from django.utils import timezone

from instances_app.catalog.instances import store_instance
from instances_app.models import Run, Worker
from solvers.formats import problem_to_json
from tests.instances_app.dispatch.days import Dispatcher
from tests.solvers.fleets import FEATURES, FULL_FEATURES, random_case

pytestmark = pytest.mark.django_db

HEAD = "request,pickup_x,pickup_y,delivery_x,delivery_y,load,delivery_window,service\n"
DEPOT = "depot,0,0,,,,08:00-17:00,0\n"
ORDERS = f"""{HEAD}{DEPOT}\
E1,,,30,0,1,08:30-08:40,10
E2,,,60,0,2,09:00-12:00,10
E3,,,90,0,3,09:00-12:00,10
W1,,,-20,0,4,08:20-08:30,10
"""
VANS = "name,driver,capacity,shift\nEast,Driver E,6,08:00-17:00\nWest,Driver W,5,08:00-17:00\n"
EAST = [
    ("depot", None, "08:00"),
    ("delivery", "E1", "08:30"),
    ("delivery", "E2", "09:10"),
    ("delivery", "E3", "09:50"),
    ("depot", None, "11:30"),
]


@pytest.fixture
def day():
    day = Dispatcher(ORDERS, VANS)
    if day.rows("East") != EAST:  # the other way round is as short
        day.edit("E3", "move", to="last East#1")
    assert day.rows("East") == EAST
    return day


@pytest.mark.parametrize(("slots", "threads"), [(1, 1), (3, 3), (100, 8)])
def test_plans_on_an_idle_site_use_its_cores(slots, threads):
    Worker.objects.create(name="idle", slots=slots)
    day = Dispatcher(ORDERS, VANS)
    Worker.objects.update(seen_at=timezone.now())
    day.replan("09:00")
    assert [run.result["parameters"] for run in Run.objects.all()] == [{"threads": threads}] * 2
    assert not any(run.result["unserved"] for run in Run.objects.all())


def test_a_rush_order_is_fetched_from_the_depot_and_the_morning_stays(day):
    day.replan("09:00", f"{ORDERS}Rush,,,-10,0,1,09:00-10:00,10\n")
    assert day.rows("East") == EAST
    assert day.rows("West")[2:] == [
        ("depot", None, "08:50"),
        ("pickup", "Rush", "09:00"),
        ("delivery", "Rush", "09:10"),
        ("depot", None, "09:30"),
    ]
    assert (day.plan()["now"], day.plan()["totals"]["distance"]) == ("09:00", 240)


def test_a_broken_vans_load_is_fetched_from_where_it_stands(day):
    day.replan("09:00", out_of_service="east")
    assert day.rows("East") == [*EAST[:2], ("out of service", None, "09:00")]
    rows = day.rows("West", "action", "order", "x", "taken_from")[3:]
    assert sorted(rows[:2]) == [("pickup", name, 30, "East") for name in ("E2", "E3")]
    assert day.rows("West")[-1] == ("depot", None, "12:30")
    day.replan("09:10", out_of_service="West")
    assert {name: where for name, (_, where) in day.unserved().items()} == dict.fromkeys(
        ("E2", "E3"), "aboard East, which stands at 30, 0"
    )
    day.replan("09:20", back_in_service="East")
    assert day.rows("East")[3][2] in ("09:50", "10:20") and not day.unserved()


def test_a_late_van_has_done_less_and_keeps_what_it_cannot_deliver(day):
    day.replan("09:30", late="East=30")
    assert [start for *_, start in day.rows("East")] == [
        "08:00",
        "08:30",
        "09:40",
        "10:20",
        "12:00",
    ]
    day.replan("11:55", late="East=125")
    assert day.unserved()["E3"][1] == "aboard East"
    assert day.rows("East", "aboard")[-1] == (3,)


def test_a_late_van_may_keep_its_stops_and_the_plan_says_how_late(day):
    day.replan("09:00", late="East=180", keep_stops="East")
    assert (
        day.plan()["breaches"][0] == "East: the delivery of E1 is 170 min late, at 11:30 for 08:40."
    )
    assert not day.unserved()


def test_a_load_that_stays_aboard_takes_its_room():
    orders = f"{HEAD}{DEPOT}A,,,10,0,1,08:10-08:20,0\nB,,,20,0,4,08:20-08:30,0\nC,30,0,40,0,4,,0\n"
    day = Dispatcher(orders, "name,capacity,shift\nVan,5,08:00-17:00\n")
    assert not day.unserved()
    day.replan("08:40", late="Van=35")
    assert {name: where for name, (_, where) in day.unserved().items()} == {
        "B": "aboard Van",
        "C": "at its pickup, 30, 0",
    }


def test_marks_count_before_the_plans_times(day):
    driver = day.driver("East")
    driver.mark(1, "failed", note="Shut")
    driver.mark(3, "done")
    day.replan("09:00")
    rows = day.rows("East", "order", "start", "stop_progress")
    assert rows[1:4] == [("E1", "08:30", "failed"), ("E3", "09:00", "done"), ("E2", "09:30", None)]
    assert day.unserved() == {"E1": ("the driver marked its delivery as failed", "aboard East")}


def test_a_driver_who_has_stopped_marking_gets_a_warning(day):
    day.driver("East").mark(1, "done")
    day.replan("10:30")
    assert day.plan()["notes"][0].startswith("East has marked nothing after stop 1. Up to stop 3,")


def test_nobody_fetches_from_a_van_that_has_driven_off(day):
    day.replan("09:00", out_of_service="East")
    day.replan("09:10", back_in_service="East")
    assert (day.rows("West", "action")[3], day.unserved()) == (("wait",), {})


def test_a_table_that_drops_and_regains_a_served_order_does_not_serve_it_twice(day):
    day.replan("09:00", ORDERS.replace("E1,,,30,0,1,08:30-08:40,10\n", ""))
    day.replan("09:05", ORDERS.replace("W1,,,-20,0,4", "W1,,,-25,0,4"))
    assert (day.rows("East"), day.unserved()) == (EAST, {})
    assert day.plan()["notes"] == ["Already served, so the table's changes do not count: W1."]


def test_a_break_is_taken_once_and_a_van_that_waits_for_it_is_free():
    vans = "name,shift,break\nVan,08:00-17:00,30 min 12:00-14:00\n"
    day = Dispatcher(table := f"{HEAD}{DEPOT}A,,,10,0,1,,0\n", vans)
    day.replan("11:00", table := f"{table}B,,,5,0,1,by 11:30,0\n")
    assert ("delivery", "B", "11:05") in day.rows("Van")
    day.replan("12:10", f"{table}C,,,5,0,1,,0\n")
    assert [row for row in day.rows("Van") if row[0] == "break"] == [("break", None, "12:00")]
    assert ("delivery", "C", "12:35") in day.rows("Van")


def test_a_van_on_its_way_home_is_not_spared_for_a_saving_that_is_none(day):
    """West drives past the pickup and the delivery. East would go 4 further for them."""
    day.replan("08:25", f"{ORDERS}Near,-2,0,-1,0,1,,0\n")
    assert (day.rows("East"), day.plan()["totals"]["distance"]) == (EAST, 220)


def test_a_forced_stop_is_late_alone_and_spoils_no_ride_and_no_break():
    riders = f"{RIDERS}C,5,0,6,0,1,08:00-08:30,60,\n"
    day = Dispatcher(riders, "name,seats,break\nBus,4,30 min 12:00-14:00\n")
    (late,) = day.edit("C", "move", to="last Bus#1").context["breaks"]
    day.edit("C", "force", to="last Bus#1", breaks=[late])
    assert "the delivery of C is" in late and ("break", None, "12:00") in day.rows("Bus")


def test_a_trifle_moves_nobody_unless_she_starts_afresh():
    vans = "name,shift,cost per km\nOne,08:00-17:00,1\nTwo,08:00-17:00,1\n"
    day = Dispatcher(
        f"{HEAD}{DEPOT}A,,,50,0,1,08:50-08:55,10\nB,,,-50,0,1,08:50-08:55,10\nC,,,45,5,1,,0\n", vans
    )
    other = next(name for name in ("One", "Two") if ("B",) in day.rows(name, "order"))
    day.edit("C", "move", to=f" {other}#1")
    day.post("replan")
    assert ("C",) in day.rows(other, "order")
    day.post("replan", **{"day-afresh": "on"})
    assert ("C",) not in day.rows(other, "order")
    day.edit("C", "move", to=f" {other}#1", pin="on")
    day.post("replan", **{"day-afresh": "on"})
    assert ("C",) in day.rows(other, "order")


def test_a_move_says_what_it_breaks_and_may_be_forced_and_undone(day):
    first = day.run
    breaks = day.edit("W1", "move", to="last East#1").context["breaks"]
    assert (day.run, breaks) == (
        first,
        [
            "East: the delivery of W1 is 200 min late, at 11:50 for 08:30.",
            "East: after the start it carries 4 more than its capacity of 6.",
        ],
    )
    day.edit("W1", "force", to="last East#1", breaks=breaks)
    assert "Verified" not in day.page().text and Run.objects.get(pk=day.run).status == "unknown"
    day.replan("09:00")
    assert day.plan()["breaches"] == breaks
    day.post("undo")
    assert day.plan()["notes"][0].endswith("which held from 09:00.")
    day.post("undo")
    assert (day.rows("East"), day.plan()["breaches"], day.plan()["notes"]) == (EAST, [], [])


def test_a_version_says_that_it_lacks_one_whose_search_had_not_ended(day):
    address = f"/api/v1/runs/{day.run}/replan/"
    day.client.post(address, {"now": "09:00", "out_of_service": "East"})
    day.replan("09:01")
    plan = day.plan()
    assert plan["notes"][0].endswith(f"lacks what changed up to version {plan['version'] - 1}.")


def test_a_van_that_is_loaded_in_order_is_unloaded_in_order():
    table = f"{HEAD}{DEPOT}" + "".join(
        f"{n},,,{x},0,1,by 08:{x},0\n" for n, x in zip("ABC", (10, 20, 30), strict=True)
    )
    day = Dispatcher(table, "name,unloading\nRed,lifo\n")
    breaks = day.edit("B", "move", "08:05", to="last Red#1").context["breaks"]
    assert "Red: it unloads last in, first out, so B blocks the delivery of C." in breaks


def test_loads_stay_on_their_vehicles_and_the_past_cannot_be_moved(day):
    for order, words in (("E3", "is aboard East by then"), ("E1", "has been served by then")):
        assert words in day.edit(order, "move", "09:00", to=" West#1").text


def test_a_cancelled_order_stays_cancelled_and_moves_no_other(day):
    day.edit("E2", "cancel")
    assert [order for _, order, _ in day.rows("East")] == [None, "E1", "E3", None]
    day.replan("08:10", ORDERS)
    assert ("E2",) not in day.rows("East", "order") and not day.unserved()
    day.edit("E3", "cancel", "08:20")
    assert day.unserved() == {"E3": ("it is cancelled", "aboard East")}


@pytest.mark.parametrize(("service", "then"), [(20, "09:00"), (45, "08:40")])
def test_stops_keep_their_times_unless_that_means_a_long_wait(service, then):
    rows = f"A,,,10,0,1,by 08:10,10\nB,,,20,0,1,by 08:30,{service}\nC,,,30,0,1,,0\n"
    day = Dispatcher(f"{HEAD}{DEPOT}{rows}")
    day.edit("B", "cancel")
    assert ("delivery", "C", then) in day.rows("Vehicle 1")
    day.post("replan", **{"day-afresh": "on"})
    assert ("delivery", "C", "08:40") in day.rows("Vehicle 1")


def test_a_break_stays_between_the_same_stops_when_another_is_cancelled():
    """Without B, there is time for C before the break."""
    rows = "A,,,10,0,1,11:00-11:00,30\nB,,,11,0,1,by 11:31,29\nC,,,12,0,1,11:30-15:00,25\n"
    day = Dispatcher(f"{HEAD}{DEPOT}{rows}", "name,break\nVan,30 min 12:00-12:30\n")
    before = day.rows("Van")
    day.edit("B", "cancel")
    assert day.rows("Van") == [row for row in before if row[1] != "B"]


def test_an_order_is_added_from_the_plan(day):
    cells = {f"cell-{k}": cell for k, cell in enumerate(["New", "", "", -30, 0, 1, "by 10:00", 5])}
    day.post("orders/new", "08:10", **cells)
    assert day.page().context["plan"].served == 5 and day.rows("East") == EAST
    preview = day.client.get(day.post("orders/new", "08:10", **cells | {"cell-5": "x"}).url)
    assert preview.context["errors"] and preview.context["day"]["now"].value() == "08:10"


def test_the_page_asks_whether_the_day_has_begun_and_knows_once_it_has(day):
    assert "No: no vehicle has left" in day.page("replan/").text
    day.replan("09:00")
    assert "No: no vehicle has left" not in day.page("replan/").text
    assert "Give the time" in day.post("replan").text


@pytest.mark.parametrize(
    ("now", "fields", "words"),
    [
        ("elevenish", {}, "is not a time such as 11:00"),
        ("08:59", {}, "must not be before 09:00"),
        (
            "10:00",
            {"out_of_service": "North"},
            "no vehicle is called “North”; there are East, West",
        ),
        ("10:00", {"late": "East=soon"}, "is not a number of minutes"),
        ("10:00", {"orders": ORDERS.replace("load", "load (kg)")}, "other loads or units"),
        ("10:00", {"orders": ORDERS.replace(",4,", ",x,")}, "line 6"),
    ],
)
def test_bad_news_is_named_and_stores_nothing(day, now, fields, words):
    day.replan("09:00")
    runs, response = Run.objects.count(), day.replan(now, **fields)
    assert (response.status_code, Run.objects.count()) == (400, runs)
    assert words in response.json()["detail"]


def test_the_small_hours_of_a_night_shift_are_the_next_days():
    day = Dispatcher(f"{HEAD}depot,0,0,,,,22:00-06:00,0\nA,,,60,0,1,02:00-03:00,0\n")
    day.replan("01:30")
    assert day.plan()["now"] == "01:30 +1 d"


def test_the_tables_own_plan_is_checked_and_can_be_used():
    rows = "A,10,0,by 08:15,Red,3\nB,20,0,,Red,1\nC,15,0,,Blue,1\nD,-5,0,,Red,2\n"
    day = Dispatcher(f"Order,x,y,Window,Van,Stop no\nDepot,0,0,08:00-17:00,,\n{rows}")
    page = day.page().context
    assert page["given_breaches"] == ["Red: the delivery of A is 45 min late, at 09:00 for 08:15."]
    assert page["saving"] == "1 vehicle and 50.0 of 100.0 (50%)"
    day.post("use-own")
    assert day.rows("Red", "order") == [(None,), ("B",), ("D",), ("A",), (None,)]


def test_a_breach_rounds_its_time_as_it_does_the_lateness():
    table = "Job,x,y,Window,Van,Stop no\ndepot,0,0,08:00-17:00,,\nA,20.2,0,by 08:15,Red,1\n"
    day = Dispatcher(f"{table}B,30,0,,Red,2\n")
    (late,) = day.page().context["given_breaches"]
    assert late == "Red: the delivery of A is 6 min late, at 08:21 for 08:15."


RIDERS = """\
request,pickup_x,pickup_y,delivery_x,delivery_y,seats,delivery_window,max_ride,Phone
depot,0,0,,,,08:00-17:00,,
A,10,0,30,0,1,10:00-10:15,60,555 0101
B,20,0,40,0,1,10:00-10:15,60,555 0102
"""


def test_riders_do_not_wait_aboard_and_keep_the_time_that_they_were_told():
    day = Dispatcher(RIDERS, "name,driver,seats\nBus,Driver B,4\n")
    table = day.page().context["riders"].table
    told = {r["order"].value: (r["pickup"].value, r["ride"].value) for r in table.rows}
    assert told["A"][1] in ("20 min", "40 min") and told["B"][1] == "20 min"
    schedule = day.client.get(f"/api/v1/runs/{day.run}/schedule/").json()["results"]
    assert schedule[1]["start"] < told["A"][0]
    assert "1 seat<" in day.page().text and "1 seats" not in day.page().text
    day.edit("A", "cancel")
    assert day.rows("Bus")[1] == ("pickup", "B", told["B"][0])


def test_the_riders_of_a_broken_bus_are_not_picked_up_before_their_time():
    riders = RIDERS.replace("B,20,0,40,0,1,10:00-10:15", "B,20,0,40,0,1,09:00-12:00")
    day = Dispatcher(riders, "name,seats\nOld,1\nNew,1\n")
    bus, other = sorted(("Old", "New"), key=lambda name: not day.rows(name))
    day.edit("B", "move", to=f"last {bus}#1")
    day.edit("A", "cancel")
    assert ("pickup", "B", "10:10") in day.rows(bus)
    day.replan("08:00", out_of_service=bus)
    assert ("pickup", "B", "10:10") in day.rows(other)


def test_the_workbook_has_times_and_the_driver_and_says_when_it_is_superseded(day):
    address = f"/api/v1/runs/{day.run}/plan/?download=xlsx"
    day.replan("09:00")
    book = openpyxl.load_workbook(io.BytesIO(day.client.get(address).content))
    for sheet in book:
        titles, _, *rows = sheet.iter_rows(values_only=True)
        row = dict(zip(titles, rows[0], strict=True))
        assert row["Driver"].startswith("Driver ") and row["Superseded by"].startswith("version")
    assert (row["Leaves"], row["Hours"]) == (datetime.time(8), datetime.timedelta(minutes=50))
    assert datetime.time(8, 30) in next(book["Stops"].iter_rows(3, 3, values_only=True))


def test_traffic_lengthens_every_drive():
    day = Dispatcher(f"{HEAD}{DEPOT}A,,,40,0,1,,0\n", traffic=25)
    assert [start for *_, start in day.rows("Vehicle 1")] == ["08:00", "08:50", "09:40"]


@pytest.mark.parametrize("seed", range(8))
def test_a_day_with_any_features_is_planned_again_within_its_limits(seed):
    features = [f for k, f in enumerate(FEATURES + FULL_FEATURES) if (k + seed) % 3]
    problem = random_case(seed, 6, features).problem()
    day = Dispatcher(json.dumps(problem_to_json(problem)))
    assert store_instance(problem, "JSON")[1] is False
    starts = sorted(row["start"] for row in day.plan()["results"] if row["vehicle"])
    for now in starts[1::3]:
        before = [r for r in day.plan()["results"] if r["vehicle"] and r["start"] <= now]
        fields = {"out_of_service": before[0]["vehicle"]} if now == starts[4 % len(starts)] else {}
        assert day.replan(f"{now + 1e-6:f}", **fields).status_code == 201
        plan = day.plan()
        rows = [(r["vehicle"], r["order"], r["start"]) for r in plan["results"]]
        assert all((r["vehicle"], r["order"], r["start"]) in rows for r in before)
        assert plan["breaches"] == []
        for path in ("", "?research", "replan/"):
            assert day.page(path).status_code == 200
