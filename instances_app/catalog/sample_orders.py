"""A generated workbook of a courier's day, as untidy as real ones are. Its places are made up."""

import datetime
import io
import random
from typing import Any

DEPOT = (52.3702, 9.7332)
DAY = datetime.date(2027, 3, 2)
TRADES = (
    "Bakery",
    "Pharmacy",
    "Florist",
    "Print shop",
    "Dental lab",
    "Grocer",
    "Workshop",
    "Hotel",
)
STREETS = ("Mill Road", "Canal Street", "Station Square", "Orchard Lane", "Foundry Way", "Park Row")
REMARKS = ("", "", "", "Ring twice", "Use the back door", "Fragile", "Ask at reception")
TITLES = (
    *("Order No", "Customer", "Pickup address", "Pickup GPS", "Ready from", "Deliver to"),
    *("Delivery lat", "Delivery lng", "Delivery window", "Gross weight", "Volume (l)"),
    *("Service time", "Needs cooling", "Phone", "Remarks", "Amount (€)"),
)
VEHICLES = (
    (
        "Vehicle",
        "Payload (t)",
        "Capacity (m³)",
        "Cooling",
        "Shift",
        "Speed (km/h)",
        "Fixed cost",
        "Cost per km",
        "Cost per hour",
    ),
    ("Small van", 0.45, 3, "no", "07:00-15:00", 32, 35, 0.22, 21),
    ("Cool van", 0.8, 5, "yes", "07:00-16:00", 30, 55, 0.34, 22),
    ("Long van", 1.3, 11, "no", "08:00-17:00", 28, 60, 0.38, 22),
    ("Late van", 0.9, 6, "no", "11:00-19:00", 30, 40, 0.28, 24),
)


def sample_workbook(orders: int = 40, seed: int = 1) -> bytes:
    from openpyxl import Workbook  # slow to import

    rng, book = random.Random(seed), Workbook()
    sheet = book.active
    sheet.title = "Orders"
    sheet.append(["Courier orders (generated sample)"])
    sheet.merge_cells("A1:F1")
    sheet.append(["Date:", DAY])
    sheet.append([])
    sheet.append(TITLES)
    sheet.append(["Depot", None, "Foundry Way 1", "{}, {}".format(*DEPOT)])
    for number in range(orders):
        sheet.append(_order(10041 + number, rng))
    vehicles = book.create_sheet("Vans")
    for row in VEHICLES:
        vehicles.append(row)
    for one in (sheet, vehicles):
        for letter in "ABCDEFGHIJKLMNOP":
            one.column_dimensions[letter].width = 17
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _order(number: int, rng: random.Random) -> list[Any]:
    ready = rng.randrange(7, 15)
    opens, kg = ready + rng.choice((1, 1, 2)), rng.choice((12, 25, 40, 80, 150, 220, 350))
    closes = min(opens + rng.choice((2, 3)), 18)
    windows = (f"{opens:02}:00-{closes:02}:00", f"{opens}:00 – {closes}:00", f"by {closes}:00")
    return [
        number,
        f"{rng.choice(TRADES)} {rng.randrange(1, 30)}",
        _address(rng),
        "{}, {}".format(*_point(rng)),
        datetime.time(ready, rng.choice((0, 30))),
        _address(rng),
        *_point(rng),
        rng.choice(windows),
        f"{kg / 1000} t" if kg > 200 else f"{kg} kg",
        kg * rng.randrange(3, 8),
        rng.choice(("5 min", "5 min", "10 min")),
        "yes" if ready < 13 and rng.random() < 0.2 else "no",
        f"+1 555 01{rng.randrange(100):02}",
        rng.choice(REMARKS) or None,
        round(rng.uniform(15, 120), 2),
    ]


def _address(rng: random.Random) -> str:
    return f"{rng.choice(STREETS)} {rng.randrange(2, 180)}"


def _point(rng: random.Random) -> tuple[float, float]:
    return round(rng.gauss(DEPOT[0], 0.03), 5), round(rng.gauss(DEPOT[1], 0.05), 5)
