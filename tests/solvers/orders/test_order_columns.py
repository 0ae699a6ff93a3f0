"""Titles, units, encodings and warnings in a table of orders."""

import csv
import datetime
import io
import itertools

import openpyxl
import pytest

from instances_app.catalog.sample_orders import sample_workbook
from solvers.orders.reader import TableError
from tests.solvers.formats.helpers import doubts, parse, read, refusal, workbook

HEAD = "order,pickup_x,pickup_y,delivery_x,delivery_y"
GLOBE = "order,pickup_lat,pickup_lon,delivery_lat,delivery_lon\ndepot,50,8,,\n"


def table(titles, *orders, above=""):
    rows = [f"{name},1,0,20,0,{cells}" for name, cells in zip("ABC", orders, strict=False)]
    return "\n".join([above, f"{HEAD},{titles}", "depot,0,0,,,", *rows])


@pytest.mark.parametrize(
    ("titles", "cells", "load", "capacity"),
    [
        ("Weight (t),Van capacity (kg)", "0.6,1000", 0.6, 1),
        ("Gross weight kg,Max payload [t]", "600,1", 600, 1000),
        ("weight_lbs,capacity_kg", "1000,453.59237", 1000, 1000),
        ("Weight,Capacity", "600 kg,1 t", 600, 1000),
        ("Weight (kg),Capacity", "0.6t,1000", 600, 1000),
        ("Volume (l),Capacity (m³)", "500,2", 500, 2000),
        ("Pallets,Pallets per truck", "2,6", 2, 6),
        ("Passengers,Vehicle seats", "2,8", 2, 8),
        ("Mass,Payload", "600,1000", 600, 1000),
        ("Amount,Weight,Capacity", "49.90,600,1000", 600, 1000),
        ("Weight,Capacity", '"1,200","2,000"', 1200, 2000),
        ("Qty,Weight,Capacity (kg)", "2,600,1000", 600, 1000),
        ("Qty,Weight,Capacity", "2,600,1000", 2, 1000),  # neither can fill a vehicle
        ("Weight,Amount,Capacity", "600,€49.90,1000", 600, 1000),
    ],
)
def test_a_capacity_is_in_the_unit_of_its_load(titles, cells, load, capacity):
    problem = read(table(titles, cells))
    assert (problem.loads[1].tolist(), problem.capacity) == ([load], capacity)


@pytest.mark.parametrize(
    "above",
    [
        "Capacity: 1 t",
        "Capacity: 1,000 kg",
        "Van capacity (kg),1000",
        "Max load 1000 kg",
        "Monday,,Truck capacity:,1000",
    ],
)
def test_a_capacity_above_the_header(above):
    problem = read(table("Weight (kg)", "500", above=above))
    assert problem.capacity / problem.demand[1] == 2


def test_a_capacity_beside_the_header():
    assert read(table("Weight,,Capacity:,1000", "500,,,")).capacity == 1000


def test_the_sample_is_the_same_in_any_encoding_separator_and_spelling_of_its_date():
    book = openpyxl.load_workbook(io.BytesIO(sample := sample_workbook()))

    def as_csv(sheet, encoding, mark, date):
        def text(value):
            if isinstance(value, datetime.datetime):
                return value.strftime(date)
            return str(value).replace(".", ",") if type(value) is float and mark == ";" else value

        rows = (map(text, row) for row in book[sheet].iter_rows(values_only=True))
        csv.writer(buffer := io.StringIO(), delimiter=mark).writerows(rows)
        return buffer.getvalue().encode(encoding)

    dates = ("%d.%m.%Y", "%m/%d/%Y", "%d %B %Y")
    for dress in itertools.product(("utf-8-sig", "utf-16", "cp1252"), ",;\t", dates):
        problem = read(as_csv("Orders", *dress), fleet=as_csv("Vans", *dress))
        assert problem.fingerprint == read(sample).fingerprint, dress


def test_each_capacity_finds_its_load():
    text = table("Volume (m3),Weight (kg),Max weight (t),Max volume (l)", "2,500,1,3000")
    file = parse(text)
    assert (file.problem.loads[1].tolist(), file.problem.vehicle_types[0].capacity) == (
        [500, 2],
        (1000, 3),
    )
    assert file.details.load_units == ["kg", "m³"]


@pytest.mark.parametrize(
    ("titles", "cells", "message"),
    [
        ("Weight (lb),Capacity (tons)", "600,1", "short or metric"),
        ("Weight,Capacity", "600 stone,1000", "has a unit that does not fit"),
    ],
)
def test_what_cannot_be_converted_is_refused(titles, cells, message):
    assert message in refusal(table(titles, cells, cells))


@pytest.mark.parametrize(
    ("titles", "cells", "message", "load", "capacity"),
    [
        ("Weight (kg),Capacity (m3)", "600,10", "“Weight (kg)”, with “600”? No capacity", 0, 10),
        ("Weight,Capacity (kg)", "3 m3,1000", "“Weight”", 0, 1000),
        ("Unit weight,Qty,Capacity", "20,30,1000", "“Unit weight” seems to be for one", 600, 1000),
        ("Amount,Capacity", "49.90,20", "It may be money", 0, 20),
        ("Weight (t),Capacity", "0.6,1000", "And a capacity of 1000?", 0.6, 1),
        ("Weight,Capacity (t)", "600,1", "would exceed the capacity", 600, 1000),
        ("Net weight,Gross weight,Payload kg", "5,7,9", "“Net weight”", 7, 9),
        ("Weight,UOM,Capacity (kg)", "0.5,t,800", "units of “Weight”", 0.5, 0.8),
        ("Weight,Capacity", '"1,200",2000', "“1,200” under “Weight” is read as 1200", 1200, 2000),
        ("Riders,Escorts,Van seats", "2,1,4", "“Escorts”, with “1”? It seems to count", 3, 4),
        ("Van seats", "4", "how much of “Van seats” an order takes", 1, 4),
        ("laod,Capacity", "2,4", "It may be misspelt", 2, 4),
        ("Kisten,Capacity", "2,4", "The capacity limits no other column", 2, 4),
    ],
)
def test_a_load_in_doubt_and_its_proposal(titles, cells, message, load, capacity):
    file = parse(text := table(titles, cells, cells))
    assert message in doubts(text)
    assert (file.problem.loads[1].tolist(), file.problem.capacity) == ([load], capacity)


def test_a_speed_with_a_unit():
    for above in ("Speed (mph),30", "Average speed: 48.28032 km/h", "speed,13.4112 m/s"):
        assert 60 * read(f"{above}\n{GLOBE}A,50.1,8,50.2,8").speed == pytest.approx(48.28032)
    metres = (
        table("note", "", above="Speed,30 km/h").replace("_x", "_x (m)").replace("_y", "_y (m)")
    )
    assert read(metres).speed == pytest.approx(500)


def test_text_identifiers_and_money_are_carried_to_their_stops():
    titles = "Customer,Pickup address,Delivery phone,ZIP,COD (€),Invoice no"
    file = parse(table(titles, "Bakery,Mill Road 5,+1 555 0100,01067,49.90,7001"))
    shared = [("ZIP", "01067"), ("COD (€)", "49.90"), ("Invoice no", "7001")]
    assert file.details.places == ["", "Mill Road 5", ""]
    assert file.details.stops[1] == [("Customer", "Bakery"), *shared]
    assert file.details.stops[2] == [
        ("Customer", "Bakery"),
        ("Delivery phone", "+1 555 0100"),
        *shared,
    ]
    assert file.problem.fingerprint == read(table("note", "")).fingerprint


def test_one_odd_cell_does_not_turn_a_load_into_a_note():
    assert "line 6, Weight: '10-12' is not" in refusal(table("Weight", "5", "7", "10-12"))


def test_all_errors_come_at_once():
    with pytest.raises(TableError) as caught:
        read(table("load,pickup_late,Prio", "x1,9:00,1", "2,25:99,2", "-3,9:00,3"))
    found = [(error.line, error.field) for error in caught.value.errors]
    assert found == [(4, "load"), (5, "pickup_late"), (6, "load")]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Prio": "note"}, "no column 'Prio'"),
        ({"load": "laod"}, "did you mean load?"),
        ({"load": "load:h"}, "no unit for load"),
    ],
)
def test_a_wrong_choice(columns, message):
    assert message in refusal(table("load", "1"), columns=columns)


def test_titles_in_any_language_get_proposals():
    text = "Заказ;Откуда;Куда;Вес\nСклад;55.75, 37.61;;\nА;55.76, 37.62;55.70, 37.50;1,5\n"
    file = parse(text.encode("cp1251"))
    assert [doubt.column for doubt in file.doubts] == ["Откуда", "Куда", "Вес"]
    roles = {
        "Заказ": "request",
        "Откуда": "pickup_position",
        "Куда": "delivery_position",
        "Вес": "load",
    }
    problem = read(text.encode("cp1251"), columns=roles)
    assert problem.fingerprint == file.problem.fingerprint
    assert (problem.request_names, problem.demand[1], problem.geographic) == (("А",), 1.5, True)


NAMES = {
    "cp1251": ("Пекарня", "ул. Ленина 5"),
    "koi8-r": ("Пекарня", "ул. Ленина 5"),
    "gbk": ("面包店", "北京市朝阳区建国路88号"),
    "big5": ("麵包店", "台北市信義區松仁路100號"),
    "shift_jis": ("パン屋", "東京都新宿区西新宿2丁目"),
    "euc-jp": ("パン屋", "東京都新宿区西新宿2丁目"),
    "euc-kr": ("빵집", "서울특별시 강남구 테헤란로 12"),
    "cp1250": ("Piekarnia Żółta", "Łódź"),
    "cp1252": ("Café Müller", "São João"),
    "utf-16": ("빵집", "Łódź"),
}


@pytest.mark.parametrize("encoding", NAMES)
def test_the_encoding_is_detected(encoding):
    name, address = NAMES[encoding]
    file = parse(table("Delivery address", address).replace("\nA,", f"\n{name},").encode(encoding))
    assert (file.problem.request_names, file.details.places[2]) == ((name,), address)


def test_a_stray_byte_harms_only_itself_and_the_encoding_can_be_chosen():
    data = table("note", "Müller", "caf?").encode().replace(b"?", b"\xe9")
    assert [stop[0][1] for stop in parse(data).details.stops[1:3]] == ["Müller", "café"]
    assert parse(data, encoding="cp1251").details.stops[2] == [("note", "cafй")]
    assert "encoding: cannot read text as 'rot13'" in refusal(data, encoding="rot13")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (GLOBE + "A,50.1,8.1,50.2,8\nB,8.1,50.1,50,8.2", "swapped for the pickup of B"),
        (GLOBE + "A,50.1,8.1,50.2,8\nB,0,0,50,8.2", "Far from all other places: the pickup of B"),
        (f"{HEAD}\ndepot,8.01,50.02,,\nA,8.1,50.1,8.2,50", "look like latitude and longitude"),
        (
            table("pickup_early,delivery_late", "08:00,08:19"),
            "No time to spare, even going direct: A",
        ),
        (table("Remarks", "ring before 10:30"), "would not keep to “ring before 10:30”"),
        (table("Weight", "5", "n/a"), "no value for “B”"),
        (table("Status", "open", "Cancelled"), "Left out of the orders: B (line 5)."),
        (table("Volume,Weight,Capacity (kg)", "1,2,3"), "The plan knows nothing of “Volume”."),
        (table("note", "", above="Bridge limit,7.5"), "What is “Bridge limit”"),
    ],
)
def test_the_implausible_is_warned_of(text, warning):
    file = parse(text)
    assert any(warning in line for line in file.warnings), file.warnings
    assert set(file.warnings) <= set(file.notes)


def test_a_sound_table_has_no_warning():
    assert parse(GLOBE + "A,50.1,8.1,50.2,8\nB,50.3,7.9,50,8.2").warnings == []


def test_hidden_rows_are_left_out_unless_asked_for():
    def hide(book):
        book.active.row_dimensions[4].hidden = True

    data = workbook(table("load", "1", "2").strip(), change=hide)
    assert (read(data).requests, read(data, hidden_rows=True).requests) == (1, 2)
    assert (doubts(data), doubts(data, hidden_rows=True)) == (
        "“B” in the orders is hidden. Does it count?",
        "",
    )


def test_a_unit_in_a_cells_format_counts():
    def in_tonnes(book):
        book.active["F3"].number_format = '0.0 "t"'

    rows = [
        [*HEAD.split(","), "Weight", "Capacity (kg)"],
        ["depot", 0, 0],
        ["A", 1, 0, 2, 0, 0.6, 1000],
    ]
    assert read(workbook(rows, change=in_tonnes)).capacity == 1
