"""A made-up day in Monaco: 30 deliveries from the depot and 5 pairs, some with only an address."""

import datetime
import random

import openpyxl

TITLES = (
    *("Order No", "Customer", "Phone", "Pickup address", "Pickup GPS", "Delivery address"),
    *("Delivery GPS", "Weight (kg)", "Delivery window", "Service time"),
)
ADDRESSES = {  # by the order's number
    3: "22 Avenue de Grande-Bretagne, Monaco",
    8: "8 Avenue des Papalins, Monaco",
    14: "999 rue Grimaldi, Monaco",
    21: "7 rue Grimadli, Monaco",
}
WINDOWS = ("08:00-10:00", "09:00-12:00", "10:00-13:00", "11:30-15:00", "13:00-16:00", "14:00-17:00")
TRADES = ("Bakery", "Pharmacy", "Florist", "Hotel", "Chandler", "Gallery", "Grocer")


def _position(draw):
    """In the strip of town between Fontvieille and Larvotto."""
    along, across = draw.random(), draw.uniform(-0.0016, 0.0016)
    return f"{43.7295 + 0.0195 * along + across / 2:.5f}, {7.4135 + 0.0195 * along - across:.5f}"


def write_day(path):
    draw, book = random.Random(5), openpyxl.Workbook()
    orders = book.active
    orders.title = "Orders"
    orders.append(["Date:", datetime.date(2027, 3, 2)])
    orders.append(TITLES)
    orders.append(["Depot", None, None, "11 Rue du Gabian, Monaco", *[None] * 5, "15 min"])
    for k in range(1, 36):
        pickup = [f"Store {k - 30}", _position(draw)] if k > 30 else [None, None]
        delivery = [ADDRESSES[k], None] if k in ADDRESSES else [f"Residence {k}", _position(draw)]
        who = [f"M{k:02}", f"{draw.choice(TRADES)} {k}", f"+377 555 01{k:02}"]
        terms = [
            draw.choice([15, 30, 60, 90]),
            draw.choice(WINDOWS),
            f"{draw.choice([12, 18, 25])} min",
        ]
        orders.append([*who, *pickup, *delivery, *terms])
    vans = book.create_sheet("Vans")
    vans.append(["Vehicle", "Driver", "Capacity (kg)", "Shift", "Break"])
    for name in "ABCD":
        vans.append([f"Van {name}", f"Driver {name}", 700, "07:30-17:30", "45 min 12:00-14:00"])
    book.save(path)
    return path
