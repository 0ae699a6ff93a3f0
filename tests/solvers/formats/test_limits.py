"""Each limit is checked before the work that it guards."""

import json

import pytest

from solvers.errors import InputError
from solvers.formats import json_form, parse_instance
from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.orders.building import fleet, orders
from solvers.orders.sheets import xlsx
from tests.solvers.formats import helpers
from tests.solvers.formats.helpers import refusal

TITLES = ["Order", "Pickup X", "Pickup Y", "Delivery X", "Delivery Y"]
ORDERS = [TITLES, ["depot", 0, 0], ["A", 1, 2, 3, 4]]
REQUEST = {"pickup": {"x": 1, "y": 0}, "delivery": {"x": 2, "y": 0}}


def forbid(monkeypatch, owner, name):
    monkeypatch.setattr(owner, name, lambda *_: pytest.fail(f"{name} came before the limit"))


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ("vehicle_types", "12,001 vehicle types are more than the limit of 2,000"),
        ("places", "12,001 places are more than the limit of 12,000"),
        ("matrix", "12,001 places are more than the limit of 12,000"),
    ],
)
def test_long_lists_in_json(key, message, monkeypatch):
    forbid(monkeypatch, json_form._Reader, "problem")
    assert f"{key}: {message}" in refusal(json.dumps({"requests": [REQUEST], key: [{}] * 12_001}))


def test_vrooms_vehicles():
    text = json.dumps({"shipments": [{}], "vehicles": [{}] * 2001})
    assert "vehicles: 2,001 vehicle types are more than" in refusal(text)


def test_vehicles_times_days(monkeypatch):
    forbid(monkeypatch, fleet.Fleet, "types")
    rows = "".join(f"O{day},1,2,3,4,09:00-10:00,2026-01-{day:02}\n" for day in range(1, 31))
    table = f"{','.join(TITLES)},Pickup window,Date\ndepot,0,0,,,06:00-20:00,\n{rows}"
    vans = "Vehicle,Shift\n" + "".join(f"Van {k},06:00-20:00\n" for k in range(70))
    message = refusal(table, fleet=vans.encode())
    assert "2,100 vehicle types" in message and "70 rows of vehicles" in message
    assert "30 days" in message


def test_dimensions():
    with pytest.raises(InputError, match="1 to 32 dimensions"):
        build_problem([Request(Stop(1), Stop(2))], [VehicleType(capacity=[1] * 33)])


def test_rows_of_two_stops_are_counted_before_they_are_read(monkeypatch):
    forbid(monkeypatch, orders, "_is_depot")
    text = ",".join(TITLES) + "".join(f"\nO{k},1,2,3,4" for k in range(5002))
    assert "5,002 rows of orders have more than the limit of 10,000 stops" in refusal(text)


@pytest.fixture
def rows_parsed(monkeypatch):
    counts, grid = [], xlsx._grid

    def counted(*given):
        counts.append(len((loaded := grid(*given)).cells))
        return loaded

    monkeypatch.setattr(xlsx, "_grid", counted)
    return counts


def test_a_long_sheet_of_orders_is_refused_unread(rows_parsed):
    data = helpers.workbook(Orders=[*ORDERS, *([f"Order {k}", 1] for k in range(10_100))])
    assert "more than the limit of 10,000 stops" in refusal(data)
    assert max(rows_parsed) < 100


def test_a_long_sheet_that_is_not_read_does_no_harm(rows_parsed):
    data = helpers.workbook(Log=[[f"Entry {k}"] for k in range(10_100)], Orders=ORDERS)
    assert parse_instance(data).problem.request_names == ("A",)
    assert max(rows_parsed) < 100


def test_rows_of_blanks_do_not_count():
    data = helpers.workbook(Orders=[*ORDERS, *([[" "]] * 10_100), ["B", 5, 6, 7, 8]])
    assert parse_instance(data).problem.request_names == ("A", "B")


def test_a_long_list_of_pairs_is_read_to_its_end():
    places = ["depot", *(f"P{k}" for k in range(100))]
    pairs = [[a, b, 1 + places.index(a)] for a in places for b in places]
    table = [["Order", "Pickup place", "Delivery place"], ["A", "P0", "P99"]]
    data = helpers.workbook(Orders=table, Matrix=[["From", "To", "Minutes"], *pairs])
    assert parse_instance(data).problem.distances[2].tolist() == [101, 101, 0]
