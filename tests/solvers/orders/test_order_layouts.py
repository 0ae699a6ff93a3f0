"""The layouts of a table of orders: its stops, places, vehicles and matrices."""

import json
import math

import pytest

from solvers.solve import solve
from tests.solvers.formats.helpers import doubts, parse, read, refusal, workbook

INF = math.inf
ORDERS = """order,pickup_lat,pickup_lon,delivery_lat,delivery_lon,weight,delivery window
depot,50,8,,,,
A,50.05,8.1,50.1,-8.25,5,09:00-10:00
"""
NAMED = "order,from,to\nJ,Mill,Shop\n"
WANTED = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


LAYOUTS = {
    "stops": """Order ID,Stop type,Lat,Lng,Weight,From,To
        ,Depot,50,8,,,
        A,Drop-off,50.1,-8.25,-5,09:00,10:00
        A,Pick-up,50.05,8.1,5,,""",
    "stops with positions": """Job,Action,Location,Weight,Time window
        A,P,"50.05,8.1",5,
        A,D,"50.1,-8.25",,9:00-10:00
        X,depot,"50,8",,""",
    "degrees": """order;pickup;delivery;weight;delivery window
        depot;50,0 8,0;;;
        A;(50.05, 8.1);50°6'N 8°15'W;5;9:00-10:00""",
    "depot above": """Depot,50.0,8.0
        order,pickup,delivery,weight,delivery window
        A,POINT(8.1 50.05),geo:50.1%2C-8.25,5,9:00-10:00""",
    "longitude first": """order,"pickup (lon, lat)","delivery (lon, lat)",weight,delivery window
        depot,8.0 50,,,
        A,8.1 50.05,-8.25 50.1,5,9:00-10:00""",
    "two rows of titles": """,,Pickup,,Delivery,,,
        Order,Weight,Lat,Lon,Lat,Lon,From,To
        depot,,50,8,,,,
        A,5,50.05,8.1,50.1,-8.25,9:00,10:00""",
    "table of places": workbook(
        Orders="order,from,to,weight\nA,Mill,shop,5",
        Places="Name,Lat,Lon,Opening hours\nShop,50.1,-8.25,9-10am\nMill,50.05,8.1,\nDepot,50,8,",
    ),
}


@pytest.mark.parametrize("content", LAYOUTS.values(), ids=LAYOUTS)
def test_the_same_orders_in_another_layout(content):
    assert read(content, speed=30).fingerprint == read(ORDERS, speed=30).fingerprint


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,delivery,1,1,1", "line 5, order: 'A' has a delivery in line 4 already"),
        ("B,pickup,1,1,1\nB,delivery,2,2,3", "line 6, load: its pickup in line 5 loads 1"),
    ],
)
def test_stops_that_do_not_pair(rows, message):
    text = "order,type,x,y,load\n,depot,0,0,\nA,pickup,1,0,1\nA,delivery,2,0,1\n"
    assert message in refusal(text + rows)


VEHICLES = """\
Vehicle,Count,Payload (t),Capacity (m3),Skills,Shift,Max hours,\
Start lat,Start lon,End,Fixed cost (€),Cost per mile,Cost per hour,Speed (km/h),Driver phone
Van,2,1.2,6,"cold, lift",22:00-06:00,7.5,,,open,40,1.609344,30,40,555 0100
Truck,1,7,30,,14:00-23:00,,50.2,8.2,,€90,3.218688,0,30,
Spare,0,1,1,,,,,,,,,,,
"""


def test_a_table_of_vehicles_says_all_that_the_model_can():
    orders = """order,pickup,delivery,kg,volume (l),Requires,Max ride (h),Penalty,delivery window
        depot,50.0 8.0,,,,,,,
        A,50.05 8.1,50.1 8.25,500,2000,Cold,2,80,01:00-02:00"""
    file = parse(orders, fleet=VEHICLES.encode())
    problem, (van, truck) = file.problem, file.problem.vehicle_types
    assert (van.name, van.count, van.capacity, van.skills) == (
        "Van",
        2,
        (1200, 6000),
        {"cold", "lift"},
    )
    assert (van.early, van.late, van.max_duration, van.start, van.end) == (1320, 1800, 450, 0, None)
    assert (van.fixed_cost, van.distance_cost, van.time_cost) == pytest.approx((40, 1, 0.5))
    assert (truck.start, truck.end, problem.coords[3].tolist(), truck.fixed_cost) == (
        3,
        3,
        [50.2, 8.2],
        90,
    )
    assert [60 * problem.profile_of(v).speed for v in (van, truck)] == pytest.approx([40, 30])
    assert (problem.loads[1].tolist(), problem.skills, problem.late[2]) == (
        [500, 2000],
        ({"cold"},),
        1560,
    )
    assert (problem.max_ride[0], problem.prices[0], problem.objective) == (120, 80, "cost")
    assert file.details.vehicle_types == [[("Driver phone", "555 0100")], []]
    assert file.details.distance_unit == "mi"


def test_yes_or_no_columns_and_named_vehicles_decide_who_may_carry():
    orders = "order,pickup_x,pickup_y,delivery_x,delivery_y,Needs tail lift,Van\ndepot,0,0,,,,\n"
    orders += "A,1,0,2,0,yes,\nB,1,0,2,0,no,Red\nC,1,0,2,0,,Red or Green"
    data = workbook(Sheet1=orders, Sheet2="Van,Tail-lift\nRed,no\nBlue,yes\nGreen,no")
    result = solve(read(data), iterations=200)
    served = {v: sorted(r) for v, r in zip(result.route_vehicles, result.routes, strict=True)}
    assert served == {1: [2, 3, 5, 6], 2: [1, 4]}
    other = workbook(O=orders.replace("Green", "Pink"), Fleet="Van,Tail-lift\nRed,yes")
    assert "No vehicle has “pink”, which “Van” asks for" in doubts(other)


def test_listed_vehicles_work_their_shift_on_each_day():
    orders = "order,Date,pickup,delivery\nA,2026-03-04,1 0,2 0\nB,2026-03-06,1 0,2 0"
    types = read(orders, depot=(0, 0), fleet=b"name,shift\nVan,8:00-16:00").vehicle_types
    assert [(v.name, v.early, v.late) for v in types] == [
        ("Van, day 1", 480, 960),
        ("Van, day 3", 3360, 3840),
    ]


def test_a_sheet_with_unknown_titles_is_named_and_can_be_given_a_role():
    data = workbook(Aufträge=ORDERS, Fahrzeuge="Wagen,Nutzlast\nRot,9")
    assert "What is on the sheet “Fahrzeuge”?" in doubts(data, speed=30)
    ignored = parse(data, speed=30, answers={"sheet Fahrzeuge": "ignore"})
    assert "The plan knows nothing of the sheet “Fahrzeuge”." in ignored.warnings
    chosen = {
        "sheets": {"Fahrzeuge": "vehicles"},
        "columns": {"Wagen": "name", "Nutzlast": "capacity"},
    }
    assert read(data, speed=30, **chosen).vehicle_types[0].capacity == (9,)


@pytest.mark.parametrize(
    "matrix",
    [
        ",Shop,Depot,Mill,Other\nMill,4,3,0,9\nOther,9,9,9,0\nShop,0,5,6,9\nDepot,2,0,1,9",
        "seconds;Yard;Mill;Shop\nYard;0;60;120\nMill;180;0;240\nShop;300;360;0",
        "Yard,Mill,Shop\n0,1,2\n3,0,4\n5,6,0",
        ",J delivery,depot,Pickup J\nJ delivery,0,5,6\ndepot,2,0,1\nPickup J,4,3,0",
        ",2,0,1\n2,0,5,6\n0,2,0,1\n1,4,3,0",
        ",1,2\n3,,4\n5,6,",
        "origin,destination,time\nYard,Mill,1\nYard,Shop,0:02\n"
        "Mill,Yard,3\nMill,Shop,4 min\nShop,Yard,5\nShop,Mill,6",
        json.dumps({"code": "Ok", "durations": [[60 * t for t in row] for row in WANTED]}),
    ],
)
def test_a_matrix_goes_by_its_labels(matrix):
    assert read(NAMED, matrix=matrix.encode()).travel_times.tolist() == WANTED


def test_a_matrix_may_be_a_sheet_of_the_workbook():
    data = workbook(Orders=NAMED, Matrix=",Yard,Mill,Shop\nYard,0,1,2\nMill,3,0,4\nShop,5,6,0")
    assert read(data).travel_times.tolist() == WANTED


@pytest.mark.parametrize(
    "gap", ["", "null", "inf", "N/A", "99999", "4294967295", "1e308", "9223372036854775807"]
)
def test_no_way(gap):
    matrix = f"0,1,{gap}\n3,0,4\n5,6,0".encode()
    assert read(NAMED, matrix=matrix).travel_times[0].tolist() == [0, 1, INF]


def test_times_and_distances_together():
    osrm = {
        "durations": [[0, 60, None], [60, 0, 60], [60, 60, 0]],
        "distances": [[0, 500, None]] + [[500] * 3] * 2,
    }
    ways = ("Yard,Mill", "Mill,Shop", "Shop,Yard", "Mill,Yard", "Shop,Mill")
    pairs = "from,to,km,minutes\n" + "".join(f"{way},0.5,1\n" for way in ways)
    for matrix in (json.dumps(osrm), pairs):
        problem = read(NAMED, matrix=matrix.encode())
        assert (problem.distances[0].tolist(), problem.travel_times[0].tolist()) == (
            [0, 0.5, INF],
            [0, 1, INF],
        )


def test_half_a_matrix_holds_both_ways_and_distances_take_a_speed():
    problem = read(NAMED, matrix=b"km,Yard,Mill,Shop\nYard,0,,\nMill,1,0,\nShop,2,3,0", speed=30)
    assert problem.travel_times.tolist() == [[0, 2, 4], [2, 0, 6], [4, 6, 0]]


def test_a_place_that_the_matrix_lacks_is_named():
    assert "not among its labels: 'Shop'" in refusal(
        NAMED, matrix=b",Yard,Mill,Shp\nYard,0,1,2\nMill,3,0,4\nShp,5,6,0"
    )


def test_long_fractions_are_values_and_addresses_are_labels():
    orders = "order,from,to\nJ,12 Mill Rd,3 Park Row"
    matrix = ",1 Yard,3 Park Row,12 Mill Rd\n1 Yard,0,2,{}\n3 Park Row,5,0,6\n12 Mill Rd,3,4,0"
    times = read(orders, matrix=matrix.format(1 / 3).encode()).travel_times
    assert times.tolist() == [[0, 1 / 3, 2], *WANTED[1:]]


def test_places_that_are_numbers_need_labels():
    orders = "order,from,to\nJ,17,12"
    assert read(orders, matrix=b",10,12,17\n10,0,2,1\n12,5,0,6\n17,3,4,0").matrix.tolist() == WANTED
    assert "needs them as labels" in refusal(orders, matrix=b"0,2,1\n5,0,6\n3,4,0")


def test_osrms_rows_are_found_by_their_locations():
    waypoints = [{"location": point} for point in ([8.0001, 50], [-8.25, 50.1], [8.1, 50.05])]
    durations = [[0, 120, 60], [300, 0, 360], [180, 240, 0]]
    answer = {"durations": durations, "sources": waypoints, "destinations": waypoints}
    assert read(ORDERS, matrix=json.dumps(answer).encode()).travel_times.tolist() == WANTED


def test_a_sheet_for_the_depot_and_a_second_table_below_the_orders():
    orders = ORDERS.replace("depot,50,8,,,,\n", "")
    data = workbook(Orders=orders, Depot="Name,Lat,Lon,Opens,Closes\nMain,50,8,08:00,17:00")
    assert read(data, speed=30).vehicle_types[0].late == 1020
    assert "line 5: a second table starts here" in refusal(f"{ORDERS}\nVan,Capacity\nRed,5")
