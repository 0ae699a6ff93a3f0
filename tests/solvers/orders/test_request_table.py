import datetime

import pytest

from solvers.formats import parse_instance, request_table_template
from tests.solvers.formats.helpers import doubts, read, refusal, workbook
from tests.solvers.formats.samples import TABLE

HEADER, *ROWS = TABLE.splitlines()
SYNONYMS = "Name,From X,From Y,Drop-off X,DropoffY,Qty (kg),Earliest pickup,pickup_tw_end"
ON_THE_GLOBE = "id,pickup_lat,pickup_lng,delivery_lat,delivery_lng\n7,0,1,0,2\n"
ONE_REQUEST = "request,load\nPost,1\n"


CELLS = [
    ["Monday"],
    [],
    HEADER.split(","),
    ["depot", 0, 0, None, None, None, datetime.time(8), datetime.timedelta(hours=17)],
    ["Café", 1.5, 2, 8, 3, 4, datetime.time(8, 30), "10:00"],
    ["Mill", 4, 9, -2, 6.25, 3, None, datetime.time(12)],
]


def test_row_i_is_pickup_i_and_delivery_n_plus_i():
    problem = read(TABLE)
    assert (problem.pairs.tolist(), problem.request_names) == ([[1, 3], [2, 4]], ("Café", "Mill"))
    assert problem.coords.tolist() == [[0, 0], [1.5, 2], [4, 9], [8, 3], [-2, 6.25]]
    assert (problem.clock, problem.early.tolist()) == (True, [480, 510, 0, 0, 0])
    assert problem.demand.tolist() == [0, 4, 3, -4, -3]


@pytest.mark.parametrize(
    "content",
    [
        TABLE.replace(HEADER, SYNONYMS),
        TABLE.replace(HEADER, HEADER.upper()),
        TABLE.replace(",", "\t"),
        TABLE.replace(",", " , "),
        "," + TABLE.replace("\n", "\n,"),
        "sep=;\nDeliveries, week 3;;\n;;\n" + TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace("1.5", '"1,5"'),
        TABLE.replace("17:00", "5 pm").replace("08:30", "8:30:00"),
        TABLE.replace("\n", ",Ring twice\n").replace("Ring twice", "Remarks", 1),
        "\n".join([HEADER, *ROWS[1:], ROWS[0]]),
        TABLE.replace(",08:", ",2030-01-02 08:")
        .replace(",1", ",2030-01-02 1")
        .replace("2030-01-02 1.5", "1.5"),
        workbook(CELLS),
    ],
)
def test_the_same_table_in_another_dress(content):
    assert read(content).fingerprint == read(TABLE).fingerprint


def test_the_fleet_comes_from_columns_from_rows_above_or_from_options():
    template = read(request_table_template())
    above = read(f"Capacity: 8\nvehicles,3\n{TABLE}")
    given = read(f"Capacity: 1\n{TABLE}", capacity=8, vehicles=3)
    assert {(p.capacity, p.fleet) for p in (template, above, given)} == {(8, 3)}


def test_latitude_and_longitude_are_straight_lines_at_a_speed():
    problem = read(ON_THE_GLOBE, depot=(0, 0), speed=30)
    assert problem.distances[0, 1] == pytest.approx(111.195, abs=0.001)
    assert problem.travel_times[0, 1] == pytest.approx(222.39, abs=0.01)
    notes = parse_instance(f"{ON_THE_GLOBE}depot,0,0,,".encode()).notes
    assert any("straight-line" in note for note in notes)


@pytest.mark.parametrize(
    "matrix",
    [
        b"0 1 2.5\n3 0 4\n5 6 0\n",
        b"0;1;2,5\n3;0;4\n5;6;0\n",
        b",0,1,2\n0,0,1,2.5\n1,3,0,4\n2,5,6,0\n",
        b",depot,Post pickup,Post delivery\ndepot,0,1,2.5\nPost pickup,3,0,4\nPost delivery,5,6,0",
        workbook([[0, 1, 2.5], [3, 0, 4], [5, 6, 0]]),
    ],
)
def test_a_matrix_of_travel_times(matrix):
    problem = read(ONE_REQUEST, matrix=matrix)
    assert (problem.travel_times.tolist(), problem.coords) == (
        [[0, 1, 2.5], [3, 0, 4], [5, 6, 0]],
        None,
    )


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (b"0 1\n1 0\n", "should have 3 rows"),
        (b"0 1 2\n3 0 4\n5 6\n", "line 3, matrix: this row"),
        (b"depot,0,1,2\nPost delivery,3,0,4\nYard,5,6,0\n", "out of order"),
    ],
)
def test_a_wrong_matrix(matrix, message):
    assert message in refusal(ONE_REQUEST, matrix=matrix)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("10:00", "600", "line 3, pickup_late: 600 is a number, but line 2 has a clock time"),
        ("10:00", "01:00", "line 3, pickup_late: the window closes"),
        ("1.5", "1,5", "line 3: this row has 9 cells"),
        (",3,,12:00", ",3", "line 4: this row has 6 cells"),
        ("1.5", "", "line 3, pickup_x: is empty"),
        (",4,08", ",-4,08", "line 3, load: cannot be negative"),
        ("depot,0,0,,,,08:00,17:00\n", "", "depot: add a row named depot"),
        ("Mill", "Depot", "line 4: there can be one depot only"),
    ],
)
def test_bad_tables(old, new, message):
    assert message in refusal(TABLE.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("pickup_late", "pickup_ltae", "It may be misspelt"),
        ("pickup_early", "Latest pickup", "“Latest pickup” seems to say the same"),
        ("pickup_late", "pickup_late (kg)", "Its unit does not fit"),
        ("Mill", "Total", "looks like a row of totals"),
    ],
)
def test_doubtful_tables(old, new, message):
    assert message in doubts(TABLE.replace(old, new))


def test_a_number_that_could_be_grouped_is_decided_by_the_others_or_refused():
    table = "request;pickup_x;pickup_y;delivery_x;delivery_y\ndepot;0;0;;\na;1.234;{};0;0\n"
    assert read(table.format("2,5")).coords[1].tolist() == [1234, 2.5]
    assert read(table.format("2.5")).coords[1].tolist() == [1.234, 2.5]
    assert "line 3, pickup_x: 1.234 is ambiguous" in refusal(table.format("2"))


def test_bad_workbooks():
    assert "both hold orders" in refusal(workbook(CELLS, CELLS))
    assert "formula" in refusal(workbook([*CELLS, ["Both", 1, 1, 1, 1, "=F5+F6"]]))
    assert "damaged" in refusal(workbook(CELLS)[:-100])


def test_too_many_requests_are_refused():
    assert "more than the limit" in refusal(TABLE + f"{ROWS[1]}\n" * 5001)
