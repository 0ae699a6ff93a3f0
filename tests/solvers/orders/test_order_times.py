"""Times in a table of orders, in the ways that people write them."""

import datetime
import math

import pytest

from tests.solvers.formats.helpers import doubts, parse, read, refusal, workbook

HEAD = "order,pickup_lat,pickup_lon,delivery_lat,delivery_lon"
INF = math.inf


def table(titles, depot, *orders):
    rows = [f"{name},50.05,8,50.1,8,{cells}" for name, cells in zip("ABC", orders, strict=False)]
    return "\n".join([f"{HEAD},{titles}", f"depot,50,8,,,{depot}", *rows])


def windows(text, **options):
    problem = read(text, speed=30, **options)
    return list(zip(problem.early.tolist(), problem.late.tolist(), strict=True))


@pytest.mark.parametrize(
    "cell",
    [
        *("09:00-11:00", "9:00 – 11:00", "9-11", "9-11am", "9 am to 11 am", "0900-1100"),
        *("9.00-11.00", "9h-11h", "9h00 - 11h00", "between 9:00 and 11:00", "09:00~11:00"),
        *("9 - 11 Uhr", "2026-03-04 09:00-11:00", "4 March 2026 9:00 AM - 11:00 AM"),
        *("2026-03-04T09:00/2026-03-04T11:00", '"[09:00, 11:00]"', "09:00:00-11:00:00"),
    ],
)
def test_a_range_in_one_cell(cell):
    assert windows(table("Pickup window", "08:00-17:00", cell))[:2] == [(480, 1020), (540, 660)]


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("by noon", (0, 720)),
        ("before 10:30", (0, 630)),
        ("after 2 pm", (840, INF)),
        ("14:00-", (840, INF)),
        ("1-3pm", (780, 900)),
        ("11-1pm", (660, 780)),
        ("9-5", (540, 1020)),
        ("any time", (0, INF)),
        ("10:00", (600, 600)),
    ],
)
def test_open_and_shortened_ranges(cell, window):
    assert windows(table("Pickup time slot", "08:00-17:00", cell))[1] == window


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("9 or so", "line 3, Pickup window: '9 or so' is not a time"),
        ("15:00-14:00", "closes before"),
    ],
)
def test_what_is_no_window_is_refused(cell, message):
    assert message in refusal(table("Pickup window", "08:00-17:00", cell, "9:00-10:00"), speed=30)


def at(day, hour, minute):
    return datetime.datetime(2026, 3, day, hour, minute)


FORMATS = [
    *("%Y-%m-%d %H:%M", "%Y/%m/%d %H:%M:%S", "%d.%m.%Y %H:%M", "%d/%m/%Y %H:%M", "%d %b %H:%M"),
    *("%m/%d/%y %I:%M %p", "%d-%b-%Y %H:%M", '"%B %d, %Y %I:%M%p"', "%a %d/%m/%Y %H.%M"),
    *('"%a, %d %b %Y %H:%M:%S +0100"', "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%dT%H:%M:%S.000-05:00"),
    *("%Y%m%dT%H%M", "%H:%M %d.%m.%Y", "%Y年%m月%d日 %H:%M", "%a %H:%M", "%Y-%m-%d %H:%M CET"),
]
SPELLINGS = {
    **{form: lambda t, form=form: t.strftime(form) for form in FORMATS},
    "unix": lambda t: f"{t.replace(tzinfo=datetime.UTC).timestamp():.0f}",
    "unix ms": lambda t: f"{t.replace(tzinfo=datetime.UTC).timestamp():.0f}000",
    "serial": lambda t: f"{(t - datetime.datetime(1899, 12, 30)) / datetime.timedelta(1):.5f}",
}


@pytest.mark.parametrize("write", SPELLINGS.values(), ids=SPELLINGS)
def test_dates_in_every_usual_spelling(write):
    times = [
        (at(17, 8, 0), at(18, 17, 0)),
        (at(17, 8, 50), at(17, 13, 5)),
        (at(18, 9, 0), at(18, 9, 15)),
    ]
    text = table("pickup_early,pickup_late", *(",".join(map(write, pair)) for pair in times))
    assert windows(text)[:3] == [(480, 2460), (530, 785), (1980, 1995)]


@pytest.mark.parametrize(
    ("titles", "depot", "order"),
    [
        ("pickup_early,pickup_late", "800,1700", "830,1215"),
        ("pickup_early,pickup_late", "08.00,17.00", "08.30,12.15"),
        ("pickup_early,pickup_late", "8,17", "8.30,12.15"),
        ("pickup_early,pickup_late", "8:00,17:00", "0830,1215"),
        ("pickup_early,pickup_late", "0.3333,0.7083", "0.3542,0.5104"),
        ("pickup_early,pickup_late", "480,1020", "510,735"),
        ("pickup_early (h),pickup_late (h)", "8,17", "8.5,12.25"),
        ("pickup_early_s,pickup_late_s", "28800,61200", "30600,44100"),
        ("Ready,Pickup by", "8 am,5 pm", "8.30am,12:15 p.m."),
    ],
)
def test_times_of_day_as_numbers(titles, depot, order):
    assert windows(table(titles, depot, order))[:2] == [(480, 1020), (510, 735)]


@pytest.mark.parametrize(
    ("cells", "form", "window"),
    [
        ("8.5,9.5", "hours", (510, 570)),
        ("850,905", "hhmm", (530, 545)),
        ("30600,44100", "seconds", (510, 735)),
    ],
)
def test_numbers_with_two_meanings_are_questioned(cells, form, window):
    text = table("pickup_early,pickup_late", ",", cells)
    assert "How is a time such as" in doubts(text, speed=30)
    assert windows(text, times=form)[1] == window


def test_the_order_of_day_and_month_is_asked_only_if_it_matters():
    text = table("Date,pickup_late", ",", "3/4/2026,09:00", "{},09:00")
    assert windows(text.format("3/4/2026"))[1:3] == [(0, 540), (0, 540)]
    assert parse(text.format("3/4/2026"), speed=30).details.first_day == ""
    assert "Is “3/4/2026” under “Date” day-first or month-first?" in doubts(
        text.format("3/5/2026"), speed=30
    )
    assert windows(text.format("3/5/2026"), dates="month-first")[2] == (1440, 1980)
    assert parse(text.format("13/4/2026"), speed=30).details.first_day == "2026-04-03"


def test_an_order_with_only_a_date_is_served_on_it():
    found = windows(table("Date", "", "2026-03-04", "2026-03-05"))
    assert found[1:] == [(0, 1440), (1440, 2880)] * 2


def test_a_date_beside_its_time():
    text = table("Due date,Due time", ",", "2026-03-04,10:00", "2026-03-05,11:00")
    assert [late for _, late in windows(text)[3:]] == [600, 2100]


def test_zones_are_brought_to_one():
    text = table(
        "pickup_early,pickup_late",
        "2026-03-04T08:00+01:00,",
        "2026-03-04T08:00Z,2026-03-04T05:00-05:00",
    )
    assert windows(text)[:2] == [(480, INF), (540, 660)]
    local = table("pickup_early,pickup_late", "08:00,", ",2026-07-04T08:00:00Z")
    assert "time_zone: some times name a zone" in refusal(local, speed=30)
    assert windows(local, time_zone="Europe/Berlin")[:2] == [(480, INF), (0, 600)]


@pytest.mark.parametrize(
    ("depot", "orders", "expected"),
    [
        ("22:00-06:00", ["23:30-00:30", "by 02:00"], [(1320, 1800), (1410, 1470), (0, 1560)]),
        ("22:00-06:00", ["21:00-23:00", "05:00-07:00"], [(1320, 1800), (1260, 1380), (1740, 1860)]),
        ("after 19:00", ["20:00-21:00", "01:00-02:00"], [(1140, INF), (1200, 1260), (1500, 1560)]),
        ("", ["23:00-01:00", "01:00-02:00"], [(0, INF), (1380, 1500), (1500, 1560)]),
        ("08:00-00:00", ["22:00-00:00", "06:00-09:00"], [(480, 1440), (1320, 1440), (360, 540)]),
        (
            "22:00-06:00",
            ["2026-03-05 01:00-02:00", "2026-03-05 03:00-04:00"],
            [(1320, 1800), (1500, 1560), (1620, 1680)],
        ),
    ],
)
def test_work_past_midnight(depot, orders, expected):
    assert windows(table("pickup window", depot, *orders))[:3] == expected


def test_a_delivery_after_a_late_pickup_is_on_the_next_day():
    assert windows(table("pickup_early,delivery_late", ",", "23:00,02:00"))[2] == (0, 1560)


def test_a_deadline_that_is_a_day_is_its_end():
    text = table("pickup_early,Deadline", "2026-03-04 08:00,", ",2026-03-04", ",2026-03-05")
    assert [late for _, late in windows(text)[3:]] == [1440, 2880]
    midnight = table("pickup_early,Deadline", "2026-03-04 08:00,", ",2026-03-05 00:00")
    assert windows(midnight)[2] == (0, 1440)


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        *(
            ("Service", cell)
            for cell in (
                "90",
                "90 min",
                "1.5 h",
                "1h30",
                "1:30",
                "5400 s",
                "PT1H30M",
                "1 hr 30 mins",
            )
        ),
        ("Service (h)", "1.5"),
        ("Service time [s]", "5400"),
        ("service_seconds", "5400"),
        ("Stop time (min)", "90"),
    ],
)
def test_service_times(title, cell):
    assert read(table(title, "", cell)).service.tolist() == [0, 90, 90]


def test_a_service_time_beside_unix_times_is_questioned():
    text = table("pickup_late,service", ",", "1772614500,300")
    assert "seconds or minutes" in doubts(text, speed=30)
    assert read(text, speed=30, columns={"service": "service:s"}).service[1] == 5


@pytest.mark.parametrize(
    "title", ["Pickup time", "Window", "Customer slot", "Notes", "Zeitfenster"]
)
def test_times_are_never_carried_along_unasked(title):
    text = table(title, "", "09:00")
    assert f"“{title}”" in doubts(text, speed=30)
    assert parse(text, columns={title: "note"}).details.stops[1] == [(title, "09:00")]


@pytest.mark.parametrize("above", ["Working hours,08:00-17:00", "Depot opens,8:00\nEnd time: 5 pm"])
def test_the_fleets_hours_above_the_header(above):
    assert windows(f"{above}\n{table('note', '', '')}")[0] == (480, 1020)


@pytest.mark.parametrize("cell", ["4. März 2026 09:00", "4 de marzo de 2026 9h00", "202603040900"])
def test_other_spellings_of_a_date(cell):
    file = parse(table("pickup_late,Created at", ",", f"{cell},2026-02-01 10:22"), speed=30)
    assert (file.details.first_day, file.problem.late[1]) == ("2026-03-04", 540)


def test_time_cells_of_a_workbook():
    rows = [
        [*HEAD.split(","), "Date", "pickup_early", "pickup_late", "service"],
        ["depot", 50, 8, None, None, None, datetime.time(8), datetime.timedelta(hours=24)],
        [
            "A",
            50.05,
            8,
            50.1,
            8,
            datetime.date(2026, 3, 4),
            0.375,
            datetime.time(0),
            datetime.time(0, 5),
        ],
    ]
    file = parse(workbook(rows), speed=30)
    assert (file.problem.early.tolist(), file.problem.late.tolist()) == (
        [480, 540, 0],
        [1440, 1440, INF],
    )
    assert (file.problem.service[1], file.details.first_day) == (5, "2026-03-04")


@pytest.mark.parametrize(
    ("written", "year"), [("1999", 1999), ("99", 1999), ("26", 2026), ("2101", 2101)]
)
def test_a_year_is_read_as_written(written, year):
    table = f"pickup_x,pickup_y,delivery_x,delivery_y,pickup_early\n1,2,3,4,01/02/{written} 08:00"
    assert parse(table, depot=(0, 0), dates="day-first").details.first_day == f"{year}-02-01"
