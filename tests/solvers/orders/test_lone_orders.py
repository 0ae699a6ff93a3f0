"""The whole model in tables: orders with one stop, several windows, breaks and limits."""

import math

import pytest

from solvers.problem.description import RequestKind
from solvers.solve import solve
from tests.solvers.formats.helpers import parse, read, refusal, workbook

INF = math.inf
LIST = """Stop,x,y,Weight,Service,Window,Capacity,Vehicles
Depot,0,0,,20,08:00-17:00,10,1
1,10,0,6,5,,,
2,0,10,6,5,,,
"""
PAIRS = "Order,Pickup X,Pickup Y,Delivery X,Delivery Y"


def one(titles, cells, fleet=None, **options):
    text = f"{PAIRS},{titles}\ndepot,0,0,,{',' * (titles.count(',') + 1)}\nA,1,0,2,0,{cells}"
    return read(text, fleet=fleet and fleet.encode(), **options)


def kinds(problem):
    return [RequestKind(kind).name.lower() for kind in problem.request_kinds]


def test_a_list_is_deliveries_from_the_depot():
    file = parse(LIST)
    assert [(doubt.key, doubt.proposal) for doubt in file.doubts] == [("list", "delivery")]
    assert (kinds(file.problem), len(solve(file.problem, iterations=200).unserved)) == (
        ["delivery"] * 2,
        1,
    )


@pytest.mark.parametrize(("way", "minutes"), [("reload", 90), ("unload", 110)])
def test_going_back_to_the_depot_takes_its_time_once_for_each_stay(way, minutes):
    result = solve(read(LIST, answers={"list": way}), iterations=200)
    assert (result.unserved, result.distance, result.duration) == ([], 40, minutes)


def test_lone_stops_among_pairs():
    rows = "depot,0,0,,,,\nA,1,0,2,0,1,\nB,,,3,0,2,\nC,4,0,,,3,\nD,,,5,0,4,11:00"
    problem = read(f"{PAIRS},Weight,Ready at\n{rows}")
    assert kinds(problem) == ["pair", "delivery", "pickup", "pair"]
    assert problem.coords[problem.place][1:, 0].tolist() == [1, 3, 4, 0, 2, 5]
    assert (problem.early[4], problem.largest_loads[:, 0].tolist()) == (660, [1, 2, 3, 4])
    assert "line 3, Pickup X: is empty" in refusal(f"{PAIRS},Weight\ndepot,0,0,,,\nA,,,,,1")


def test_lone_stops_with_a_row_for_each():
    text = "order,type,x,y,load\n,depot,0,0,\nA,pickup,1,0,1\nB,delivery,3,0,-2\n"
    text += "A,delivery,2,0,\nC,pickup,4,0,3"
    assert kinds(read(text)) == ["pair", "delivery", "pickup"]


def test_a_list_of_numbers_is_no_benchmark_and_may_have_a_matrix_by_its_names():
    text = "id,x,y,demand,ready,due,service\n0,40,50,0,0,1000,0\n1,45,68,10,100,200,90"
    assert read(text).late.tolist() == [1000, 200]
    matrix = b",B,Depot,A\nB,0,5,6\nDepot,2,0,1\nA,4,3,0"
    problem = read("Order,x,y\nDepot,0,0\nA,1,1\nB,2,2", matrix=matrix)
    assert problem.distances.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def test_a_second_list_is_not_taken_for_places_in_silence():
    day = "Stop,Lat,Lon\nDepot,50,8\n{},50.1,8\n"
    file = parse(workbook(Monday=day.format("A") + "B,50.2,8", Tuesday="Stop,Lat,Lon\nC,50,8.1"))
    assert any("“Tuesday”" in doubt.message for doubt in file.doubts)


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Delivery window", "08:00-12:00 / 14:00-17:00"),
        ("Delivery window", '"8-12, 14-17"'),
        ("Delivery window", "8am-12pm and 2pm-5pm"),
        ("Delivery window", "8-12 & 2-5"),
        ("Delivery window 1,Delivery window 2", "8:00-12:00,14:00-17:00"),
        ("delivery_early,delivery_late,delivery_early_2,delivery_late_2", "8:00,12:00,14:00,17:00"),
        ("Delivery window,Closed", "8:00-17:00,12:00-14:00"),
    ],
)
def test_two_windows(titles, cells):
    assert one(titles, cells).windows_of(2) == ((480, 720), (840, 1020))


def test_an_appointment_and_a_pickup_time_take_any_margin():
    columns = {"Appt": "delivery_time:-45+0", "PU": "pickup_time:-5+10"}
    problem = one("PU,Appt,Ready at", "09:00,10:00,08:58", columns=columns, strict=True)
    assert [problem.windows_of(stop) for stop in (1, 2)] == [((538, 550),), ((555, 600),)]


@pytest.mark.parametrize(
    ("titles", "cells", "breaks"),
    [
        ("Break", "12:00-12:30", [(30, ((720, 720),))]),
        ("Break (min),Break window", "30,11:30-13:30", [(30, ((690, 780),))]),
        ("break,break_early,break_late", "45,11:00,14:00", [(45, ((660, 795),))]),
        ("Lunch", "0:30", [(30, ((660, 810),))]),
        ("Lunch", "12:00", [(30, ((720, 720),))]),
        ("Lunch", "1:00-1:30", [(30, ((780, 780),))]),
        ("Break", "19:00-19:30", []),
        ("Break", "-", []),
    ],
)
def test_breaks(titles, cells, breaks):
    (van,) = one("note", "", f"Van,Shift,{titles}\nV,08:00-17:00,{cells}").vehicle_types
    assert [(rest.length, rest.windows) for rest in van.breaks] == breaks


def test_a_night_shifts_break_is_after_midnight():
    (van,) = one("note", "", "Van,Shift,Break\nV,22:00-06:00,02:00-02:30").vehicle_types
    assert van.breaks[0].windows == ((1560, 1560),)


@pytest.mark.parametrize(
    ("titles", "cells", "starts"),
    [
        ("Break", "12:00-12:30", [720, 2160, 3600]),
        ("Shift start,Shift end,Break", "2026-03-03 08:00,2026-03-03 17:00,12:00-12:30", [2160]),
        ("Shift start,Shift end,Break", "2026-03-04 08:00,2026-03-04 17:00,12:00-12:30", [3600]),
        ("Shift start,Shift end,Break (min)", "2026-03-03 08:00,2026-03-03 17:00,30", [2100]),
        ("Shift start,Shift end,Break", "2026-03-03 22:00,2026-03-04 06:00,02:00-02:30", [3000]),
    ],
)
def test_a_vehicle_without_a_daily_shift_has_a_break_on_each_day_that_it_works(
    titles, cells, starts
):
    orders = "Stop,x,y,Date\nDepot,0,0,\nA,1,0,2026-03-02\nB,2,0,2026-03-03\nC,3,0,2026-03-04"
    (van,) = read(orders, fleet=f"Van,{titles}\nV,{cells}".encode()).vehicle_types
    assert [rest.windows[0][0] for rest in van.breaks] == starts


def test_a_list_with_loads_and_no_capacity_says_so():
    notes = parse("Stop,x,y,Weight\nDepot,0,0,\nA,1,0,5").notes
    assert "No capacity is given, so a vehicle can carry any load." in notes


def test_the_limits_of_a_vehicle_and_of_the_fleet():
    vans = (
        "name,max_stops,Max driving (h),max_distance,unloading\nV,4,2,30,LIFO\nW,unlimited,3,50,any"
    )
    types = one("max_stops", "9", vans).vehicle_types
    assert [(v.max_stops, v.max_driving, v.max_distance, v.unloading) for v in types] == [
        (4, 120, 30, "lifo"),
        (9, 180, 50, "any"),
    ]


def test_setup_is_paid_once_at_a_place():
    text = "Order,x,y,Setup,Service\nDepot,0,0,,\nA,10,0,7,1\nB,10,0,7,1"
    assert solve(read(text), iterations=50).duration == 20 + 7 + 2


@pytest.mark.parametrize(("answers", "minutes"), [({}, 5), ({"Service: at the depot": "each"}, 90)])
def test_loading_at_the_depot(answers, minutes):
    rows = "".join(f"\nO{k},0,0,10,0,5" for k in range(18))
    problem = read(f"{PAIRS},Service\ndepot,0,0,,,{rows}", answers=answers)
    assert solve(problem, iterations=300).duration == minutes + 20 + 18 * 5


@pytest.mark.parametrize(
    ("cells", "unit", "priorities"),
    [
        (("Low", "URGENT", ""), "", [0, 1000, 32]),
        (("1", "2", ""), "", [1000, 0, 0]),
        (("1", "2", ""), ":score", [1, 2, 0]),
        (("0", "50", "10"), "", [0, 50, 10]),
        (("yes", "no", ""), "", [1000, 0, 0]),
    ],
)
def test_priorities(cells, unit, priorities):
    rows = "".join(f"\nO{k},1,0,2,0,{cell}" for k, cell in enumerate(cells))
    problem = read(f"{PAIRS},P{rows}", depot=(0, 0), columns={"P": f"priority{unit}"})
    assert problem.priorities.tolist() == priorities
