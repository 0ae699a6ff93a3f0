"""Doubts are found by a table's shape, in any trade and language, and every answer can be read."""

import math

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

from solvers.errors import InputError
from solvers.orders import roles
from solvers.orders.notation.kinds import Kind
from solvers.orders.titles.certain import is_certain
from solvers.orders.titles.suggesting import suggest
from solvers.orders.titles.words import parse_title
from tests.solvers.formats.helpers import doubts, parse, refusal, workbook

PLACES = ["53.81,-1.56", "53.78,-1.60", "53.83,-1.62", "53.84,-1.50", "53.76,-1.52"]
ENDS = "Pickup Lat,Pickup Lng,Drop Lat,Drop Lng"
AROUND = {"speed": 30, "depot": (53.8, -1.55)}


def placed(text):
    """`@1` is a latitude and a longitude, and `|` ends a line."""
    for number, place in enumerate(PLACES):
        text = text.replace(f"@{number}", place)
    return text.replace("|", "\n")


def pairs(titles, *cells):
    rows = (
        f"{name},@{k},@{k + 2},{own}"
        for k, (name, own) in enumerate(zip("ABC", cells, strict=False))
    )
    return placed("|".join([f"Order,{ENDS},{titles}", *rows]))


def with_vans(orders, vans, **others):
    return workbook(
        Orders=orders, Vehicles=placed(vans), **{k: placed(v) for k, v in others.items()}
    )


# Each has what a doubt must quote, and what the proposals must then make of it.
TRADES = {
    "bakery": (
        placed("Kunde,Breitengrad,Längengrad,Lieferzeit|Café,@0,4:00-6:00|Kita,@1,bis 7:30"),
        "“4:00-6:00”",
        "from 04:00 until 07:30",
    ),
    "florist": (
        placed("Recipient,Address,Lat,Lng,Service time|Smith,1 High St,@0,11:00"),
        "“Service time”",
        "Stops take no time",
    ),
    "heating oil": (
        workbook(
            Pedidos=placed(
                "Cliente,Latitud,Longitud,Litros,Estado|Ruiz,@0,1500,Pendiente|Sol,@1,900,Anulado"
            ),
            Camiones="Matrícula,Capacidad (l),Turno\n1234 ABC,5000,08:00-17:00",
        ),
        "“Anulado”",
        "1234 ABC: room for 5,000 l; works from 08:00 until 17:00",
    ),
    "skips": (
        placed("Ticket,Lat,Lon,Job type|501,@0,Delivery|502,@1,Collection|503,@2,Exchange"),
        "“Exchange”",
        "2 loaded at the start and delivered; 1 picked up",
    ),
    "school": (
        with_vans(
            placed("Pupil,Home lat,Home lon,School lat,School lon|Amy,@0,@3|Bo,@1,@3"),
            "Bus,Seats|M1,1",
        ),
        "how much of “Seats”",
        "of 2 seats in all",
    ),
    "laboratory": (
        "N°;GPS collecte;GPS livraison;Température\n1;53.81, -1.56;53.84, -1.50;Congelé",
        "“Température”",
        "1 order, with a pickup and a delivery",
    ),
    "home care": (
        workbook(
            Visits=placed("Client,Lat,Lon,Call time,Gender|Mrs A,@0,07:30,F|Mr B,@1,08:00,"),
            Staff=placed("Name,Gender,Start,Finish|Ana,F,07:00,14:00|Ben,M,07:00,15:00"),
        ),
        "“Staff”",
        "1 order can go only with f",
    ),
    "laundry": (
        'Albergo,Posizione,Orario\nRoma,"53.81, -1.56",7:00-9:00 e 11:00-12:00',
        "“Orario”",
        "1 stop can be served in more than one window",
    ),
    "grocer": (
        placed(
            "配送先,緯度,経度,重量（kg）,時間帯|A商店,@0,１２０,午前中|B商店,@1,８０,１４時-１６時"
        ),
        "“午前中”",
        "The largest load is 120 kg",
    ),
    "courier": (
        "Tilaus;Nouto;Toimitus;Aikaikkuna;Tila\nT1;53.81, -1.56;53.84, -1.50;13-15;Peruttu",
        "“Peruttu”",
        "from 13:00 until 15:00",
    ),
    "removals": (pairs("Start", "8:00", "1:00"), "“1:00”", "from 08:00 until 13:00"),
    "concrete": (pairs("On site", "08:30"), "“On site”", "from 08:00 until 08:30"),
    "taxi": (pairs("Pickup time", "05:30", "14:15"), "“Pickup time”", "from 05:15 until 14:30"),
    "brewery": (
        workbook(
            Drops=placed("Pub,Lat,Long,Kegs,Empties,Closed|Swan,@0,6,4,12:00-14:00"),
            Drays="Dray,Kegs,Max drops,Break,Range (miles)\nD1,12,10,45 min 11:00-14:00,80",
        ),
        "“Empties”",
        "a break of 45 min, starting from 11:00 until 13:15; at most 80 mi and 10 stops",
    ),
    "meals": (placed("Name,Lat,Lon,Mon,Tue|A,@0,x,|B,@1,x,x"), "“Tue”", "2 orders"),
    "pallets": (
        "Nr;Szer.;Dł.;Palety;Od;Do;Winda\n1;53,812;-1,561;4;8:00;12:00;tak\n2;53,781;-1,603;6;9:00;14:00;nie",
        "“Winda”",
        "The largest load is 6",
    ),
    "furniture": (
        workbook(Ritten=pairs("Laadklep", "ja", "nee"), Wagens="Kenteken,Laadklep\nV1,nee\nV2,ja"),
        "“Laadklep”",
        "1 order can go only with “laadklep”",
    ),
    "frozen, by a flag": (
        with_vans(pairs("Temp", "Frozen", "Ambient"), "Van,Refrigerated|V1,No|V2,Yes"),
        "No vehicle has “Frozen”",
        "1 order can go only with “refrigerated”",
    ),
    "frozen, by a name": (
        with_vans(pairs("Frozen", "Y", "N"), "Van,Speed|Dry van,30|Freezer van,30"),
        "“Frozen”",
        "1 order can go only with freezer van",
    ),
    "paratransit": (
        with_vans(pairs("Mobility", "Walks", "Wheelchair"), "Van,Wheelchair spaces|V1,1"),
        "Does “Wheelchair” under “Mobility” take one",
        "The largest load is 1 wheelchair (order B)",
    ),
    "numbered vans": (
        with_vans(pairs("Weight", 4), "Vans,Payload|12,500|14,800"),
        "“Vans”",
        "2 vehicles",
    ),
    "haulage": (
        with_vans(pairs("note", ""), "Van,Cost per 100 km,Fixed cost|V1,35,20"),
        "“Cost per 100 km”",
        "costs 20 if used and 0.35 per km",
    ),
    "branches": (
        with_vans(pairs("Branch", "North", ""), "Van,Branch|V1,South|V2,North"),
        "“Branch”",
        "1 order can go only with north",
    ),
    "a rota": (
        with_vans(
            pairs("note", ""), "Van,Speed|V1,30", Drivers="Driver,Shift,Van|Ana,08:00-12:00,V1"
        ),
        "“Drivers”",
        "V1: works from 08:00 until 12:00",
    ),
    "a van in repair": (
        with_vans(pairs("note", ""), "Van,Speed|V1,30|V2 (workshop),30"),
        "“V2 (workshop)”",
        "1 vehicle.",
    ),
    "headings": (
        pairs("Weight", 5, 6).replace("\nB", "\nAFTERNOON,,,,,\nB"),
        "“AFTERNOON”",
        "2 orders",
    ),
    "a time in an address": (
        pairs("Delivery address", "1 High St after 2pm"),
        "after 2pm",
        "1 order",
    ),
    "a notice": ("Nothing after lunch\n" + pairs("note", ""), "“Nothing after lunch”", "1 order"),
    "a plain penalty": (pairs("Penalty", 2, 2), "cheaper than a trip", "will be left unserved"),
    "an undated order": (
        pairs("Date", "2026-03-04", "2026-03-05", ""),
        "no day for “C”",
        "3 orders",
    ),
    "bare hours": (pairs("Delivery window", "14:00-15:00", "2-4"), "“2-4”", "until 16:00"),
    "hours turned into a date": (
        pairs("Delivery window", "13-15", "2026-11-09"),
        "“2026-11-09”",
        "2 orders",
    ),
    "ranks": (pairs("Prio", 3, 1, 2), "“Prio”", "these come first: B"),
    "an amount due": (pairs("Due", 45.5, 120), "“45.5”", "2 orders"),
    "a slip in a year": (pairs("Date", "2026-03-04", "2027-03-04"), "366 days", "on day 366"),
    "overnight": (pairs("Ready,Deliver by", "18:00,7:30"), "“7:30”", "07:30 the next day"),
}


@pytest.mark.parametrize(("content", "quoted", "understood"), TRADES.values(), ids=TRADES)
def test_each_trade_gets_a_doubt_and_a_sound_proposal(content, quoted, understood):
    assert quoted in doubts(content, **AROUND)
    assert understood in " ".join(parse(content, **AROUND).read_back)


@pytest.mark.parametrize("content", [case[0] for case in TRADES.values()], ids=TRADES)
def test_accepting_changes_nothing_and_any_other_answer_settles_its_doubt(content):
    file = parse(content, **AROUND)
    accepted = {doubt.key: doubt.proposal for doubt in file.doubts}
    again = parse(content, answers=accepted, strict=True, **AROUND)
    assert again.problem.fingerprint == file.problem.fingerprint
    for doubt in file.doubts:
        assert doubt.table and (doubt.column or doubt.line)
        for answer in doubt.answers:
            try:
                left = parse(content, answers={doubt.key: answer}, **AROUND).doubts
            except InputError as error:  # a wrong answer may not fit the cells
                left = error.reading.doubts
            assert doubt.key not in [other.key for other in left]


@pytest.mark.parametrize(
    ("title", "role"),
    [
        *[(title, "pickup_lat") for title in ("Pickup Lat", "From latitude", "pickup.lat")],
        *[(title, "request") for title in ("Order No", "Job", "Trip ID")],
        *[(title, "load") for title in ("Weight (kg)", "Gross weight", "Qty", "Pallets")],
        *[(title, "delivery_late") for title in ("Deliver by", "Deadline", "Latest delivery")],
        *[(title, "capacity") for title in ("Van capacity", "Max weight (t)")],
        ("Ready at", "pickup_early"),
        ("Service time (min)", "service"),
    ],
)
def test_whole_titles_that_are_certain(title, role):
    assert is_certain(parse_title(title), role)
    assert not is_certain(parse_title(f"Old {title}"), role)
    assert not is_certain(parse_title(f"{title} (last week)"), role)


def test_a_title_with_words_left_over_does_not_get_the_role():
    assert suggest(roles.ORDERS, parse_title("Late penalty"), (Kind.NUMBER,))[::2] == (
        "penalty",
        False,
    )


def test_particulars_identifiers_and_free_text_are_notes_unasked():
    text = pairs(
        "Customer,Phone,Invoice no,Remarks",
        "Ana,555 0142,7,Use the back door",
        "Bo,,8,Use the back door",
    )
    assert doubts(text, **AROUND) == ""


def test_an_answered_status_still_asks_about_a_new_value():
    answers = {"Zustand: Offen": "keep", "Zustand: Zurück": "leave"}
    file = parse(pairs("Zustand", "Offen", "Zurück", "Gesperrt"), answers=answers, **AROUND)
    assert ([doubt.key for doubt in file.doubts], file.problem.request_names) == (
        ["Zustand: Gesperrt"],
        ("A", "C"),
    )


def test_rows_are_left_out_by_a_value():
    file = parse(pairs("Zone", "North", "South"), leave_out=["zone=south"], strict=True, **AROUND)
    assert (file.problem.request_names, file.warnings) == (
        ("A",),
        ["Left out of the orders: B (line 3)."],
    )


def test_a_misspelt_value_to_leave_out_does_not_hide_the_real_one():
    text = pairs("Status", "Open", "Cancelled")
    assert "“Cancelled”" in doubts(text, leave_out=["Status=Canceled"], **AROUND)


def test_a_capacity_with_only_dashes_is_none_at_all():
    data = with_vans(pairs("Wheelchairs", 1), "Van,Wheelchair spaces|Sedan,-")
    assert parse(data, **AROUND).problem.capacity == 0


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("Customer", "Cancellara Bikes"),
        ("Notes", "Do not deliver before 9"),
        ("Status", "Not started"),
    ],
)
def test_words_that_only_look_like_calling_off(title, cell):
    assert parse(pairs(title, cell), **AROUND).problem.requests == 1


def test_a_fleet_that_is_all_left_out_does_not_become_unlimited():
    data = with_vans(pairs("note", ""), "Van,Status|V1,Broken")
    assert "every vehicle is left out" in refusal(data, **AROUND)


@pytest.mark.parametrize(
    ("orders", "vans", "today", "tomorrow", "quoted"),
    [
        ("Order,Lat,Lon|{},@0|A,@1|B,@2", "", ["Acme"], ["Shop"], "“Shop”"),
        (pairs("Weight", "{}", "{}", 5), "", ["", 5], [5, ""], "“B”"),
        (
            pairs("Date", "{}", "2026-03-02", "2026-03-03").replace("\nA", "\n{}"),
            "",
            ["A", ""],
            ["Z", ""],
            "“Z”",
        ),
        (
            pairs("Pickup from,Deliver by", "23:00,{}"),
            "",
            ["00:30"],
            ["03:30"],
            "“03:30” is planned after midnight",
        ),
        (pairs("note", ""), "Van,Cost per km|V1,{}|V2,{}", ["", 2], [2, ""], "“V2”"),
        (pairs("note", ""), "Van,Payload|V1,1|V2,1|{},1", ["V1"], ["V2"], "“V2”"),
    ],
    ids=["depot", "load", "day", "night", "cost", "name"],
)
def test_confirming_one_row_confirms_no_other_in_the_next_file(
    orders, vans, today, tomorrow, quoted
):
    def asked(cells, **answers):
        fleet = placed(vans).format(*cells).encode() or None
        around = AROUND if ENDS in orders else {"speed": 30}
        return parse(placed(orders).format(*cells), fleet=fleet, answers=answers, **around).doubts

    answers = {doubt.key: doubt.proposal for doubt in asked(today)}
    assert answers
    assert not asked(today, **answers)
    assert any(quoted in doubt.message for doubt in asked(tomorrow, **answers))


def test_a_gap_among_capacities_is_none_at_all_unless_the_user_says_otherwise():
    data = with_vans(pairs("Weight", 5), "Van,Payload|V1,-|V2,|V3,unlimited|V4,9")
    for answers, gap in (({}, 0), ({"vehicles:Payload: no value": "no limit"}, math.inf)):
        types = parse(data, answers=answers, **AROUND).problem.vehicle_types
        assert [vehicle.capacity[0] for vehicle in types] == [gap, gap, math.inf, 9]


@pytest.mark.parametrize(
    ("change", "quoted", "orders"),
    [
        (
            lambda sheet: setattr(sheet["A3"], "font", Font(strike=True)),
            "“B” in the orders is struck",
            2,
        ),
        (lambda sheet: setattr(sheet["F3"], "font", Font(strike=True)), "a cell that is struck", 3),
        (lambda sheet: setattr(sheet["A3"], "fill", PatternFill("solid", "FF0000")), "colour", 3),
        (
            lambda sheet: setattr(sheet["F1"], "comment", Comment("Before 9 only", "")),
            "Before 9",
            3,
        ),
        (lambda sheet: sheet.merge_cells("F2:F3"), "merged cell under “Weight”", 3),
        (lambda sheet: sheet.append(["Zusammen", *[None] * 4, 18]), "totals: Zusammen, 18", 3),
    ],
)
def test_rows_that_are_not_what_they_seem(change, quoted, orders):
    data = workbook(pairs("Weight", 5, 6, 7), change=lambda book: change(book.active))
    assert quoted in doubts(data, **AROUND)
    assert parse(data, **AROUND).problem.requests == orders


def test_a_row_of_units_under_the_header():
    text = pairs("Weight,Capacity,Service", "0.6,1000,0.25").replace(
        "\nA", "\n,°,°,°,°,t,[kg],h\nA"
    )
    problem = parse(text, strict=True, **AROUND).problem
    assert (problem.demand[1], problem.capacity, problem.service[1]) == (0.6, 1, 15)
