"""Time planning again on a real site, and count the orders that each event disturbs.

python -m benchmarks.replan --orders 200
"""

import argparse
import json
import random
import tempfile
import time
from typing import Any
from urllib.request import Request

from django.conf import settings
from django.core.files.base import ContentFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.processes import PATIENCE, Site, open_url

TITLES = "Order,Pickup GPS,Delivery GPS,Weight (kg),Delivery window,Service time"
DEPOT = (52.37, 9.73)


def order_row(draw: random.Random, name: str, opens: int) -> str:
    """Two in five have a pickup, and the others leave from the depot."""
    pickup, delivery = (
        f"{draw.gauss(DEPOT[0], 0.03):.5f} {draw.gauss(DEPOT[1], 0.05):.5f}" for _ in "pd"
    )
    terms = f"{draw.choice([10, 20, 50])},{opens}:00-{opens + 2}:00,{draw.choice([5, 8, 12])}"
    return f"{name},{pickup * (draw.random() < 0.4)},{delivery},{terms}"


def post(site: Site, path: str, **fields: Any) -> dict[str, Any]:
    """A list of lines is sent as a file."""
    files = {
        k: ContentFile("\n".join(v), f"{k}.csv") for k, v in fields.items() if isinstance(v, list)
    }
    body = encode_multipart(BOUNDARY, fields | files)
    request = Request(f"{site.url}api/v1/{path}", body, {"Content-Type": MULTIPART_CONTENT})
    with open_url(request, timeout=PATIENCE) as response:
        return json.load(response)


def deliveries(site: Site, run: int) -> dict[str, tuple[str, str]]:
    """Each served order's vehicle and time, once the run has ended."""
    while not site.api(f"runs/{run}/")["finished_at"]:
        time.sleep(0.05)
    rows: list[dict[str, Any]] = []
    page = 1
    while page:
        answer = site.api(f"runs/{run}/plan/?page_size=1000&page={page}")
        rows, page = rows + answer["results"], answer["next"] and page + 1
    return {
        r["order"]: (r["vehicle"], r["start"])
        for r in rows
        if r["vehicle"] and r["action"] == "delivery"
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    settings.configure()
    draw = random.Random(options.seed)
    table = [TITLES, "Depot,{} {},,,,10".format(*DEPOT)]
    table += [order_row(draw, f"N{k}", draw.randrange(8, 16)) for k in range(options.orders)]
    vans = ["Vehicle,Capacity (kg),Shift,Break,Fixed cost,Cost per km"]
    vans += [
        f"Van {k},800,07:30-18:00,30 min 12:00-14:00,40,0.5" for k in range(options.orders // 15)
    ]
    with tempfile.TemporaryDirectory() as folder, Site(folder) as site:
        instance = post(site, "instances/", file=table, fleet=vans, speed=30)["id"]
        first = site.submit(instance, time_limit=min(60, options.orders / 8))
        before = deliveries(site, first)
        van = min(vehicle for vehicle, start in before.values() if start < "10:00")
        events: dict[str, dict[str, Any]] = {
            "Nothing": {},
            "A rush order": {"file": [*table, order_row(draw, "Rush", 11)]},
            "An order is dropped, at 06:00": {"file": table[:-1], "now": "06:00"},
            "A van is 40 minutes late": {"late": f"{van}=40"},
            "A van breaks down": {"out_of_service": van},
        }
        print("| At 11:00 | Seconds | To another vehicle | At another time | No longer served |")
        for event, fields in events.items():
            began = time.monotonic()
            after = deliveries(
                site, post(site, f"runs/{first}/replan/", **{"now": "11:00"} | fields)["id"]
            )
            changed = [
                (before[order], after[order])
                for order in before
                if after.get(order, before[order]) != before[order]
            ]
            moved = sum(old[0] != new[0] for old, new in changed)
            counts = moved, len(changed) - moved, len(set(before) - set(after))
            print(f"| {event} | {time.monotonic() - began:.1f} |", *(f"{n} |" for n in counts))
        left = sum(vehicle == van and start > "11:00" for vehicle, start in before.values())
        print(f"That van had {left} deliveries left.")


if __name__ == "__main__":
    main()
