"""Random days and events. The audit knows only the table and the rows of `plan/`."""

import math
import os
import random
from itertools import pairwise

import pytest

from tests.instances_app.dispatch.days import Dispatcher, clock, minutes

pytestmark = pytest.mark.django_db(transaction=True)

TITLES = (
    "request,pickup_x,pickup_y,delivery_x,delivery_y,load,pickup_window,delivery_window,"
    "max_ride,service,returns"
)
VEHICLES = "name,capacity,shift,break,max_stops,max_duration,returns,fixed_cost,distance_cost"
ROUNDING = 1.01  # minutes, between two printed times
RETURNS = 7  # unlike any load
NOT_MADE = ("failed", "not made")
AS_PLANNED = ("vehicle", "action", "order", "x", "y", "arrival", "start", "departure")


class Order:
    def __init__(self, draw, name, earliest=480):
        self.name, self.load = name, draw.randint(1, 6)
        kind = draw.choice(["pair", "pair", "delivery", "delivery", "delivery", "pickup"])
        ends = ["pickup", "delivery"] if kind == "pair" else [kind]
        self.points = {end: (draw.randint(-25, 25), draw.randint(-25, 25)) for end in ends}
        opens = draw.randrange(earliest, 900, 15)
        self.windows = {draw.choice(ends): (opens, opens + draw.choice([45, 120, 300]))}
        self.ride = draw.choice([math.inf, 75, 120]) if kind == "pair" else math.inf
        self.returns = draw.choice([0, 0, RETURNS]) if kind == "delivery" else 0

    def __str__(self):
        ends = ("pickup", "delivery")
        points = ["{},{}".format(*self.points.get(end, ("", ""))) for end in ends]
        windows = ["-".join(map(clock, self.windows.get(end, ()))) for end in ends]
        ride = "" if self.ride == math.inf else self.ride
        return ",".join(
            map(str, [self.name, *points, self.load, *windows, ride, 5, self.returns or ""])
        )


class Day:
    def __init__(self, seed):
        draw = self.draw = random.Random(seed)
        self.orders = {f"O{k}": Order(draw, f"O{k}") for k in range(draw.randint(6, 16))}
        self.listed, self.cancelled, self.loaded_on = set(self.orders), set(), {}
        self.capacities = {name: draw.choice([12, 20, 40]) for name in "ABC"}
        costs = draw.choice([",", "30,2"])
        rests, ends = ["", "30 min 12:00-14:00"], ["yes", "yes", "no"]
        vehicles = [
            f"{name},{capacity},08:00-18:00,{draw.choice(rests)},{draw.choice([14, 'unlimited'])},"
            f"{draw.choice([480, 900])},{draw.choice(ends)},{costs}"
            for name, capacity in self.capacities.items()
        ]
        self.dispatcher = Dispatcher(self.table(), "\n".join([VEHICLES, *vehicles]), iterations=100)
        self.now, self.broken, self.is_forced, self.is_early = 470, set(), False, set()

    def table(self):
        rows = [str(self.orders[name]) for name in sorted(self.listed)]
        return "\n".join(
            [TITLES, "depot,0,0,,,,08:00-18:00,,,10,", *self.draw.sample(rows, len(rows))]
        )

    def something_happens(self):
        """Returns the vehicles whose presumed past it may correct."""
        draw, dispatcher = self.draw, self.dispatcher
        self.now += draw.choice([0, 7, 40, 95, 150])
        now, vehicle, order = clock(self.now), draw.choice("ABC"), draw.choice(sorted(self.listed))
        event = draw.choice(
            ["rush", "drop", "break", "break", "late", "mark", "cancel", "move", "back"]
        )
        fields = {"afresh": draw.random() < 0.15}
        if event in ("cancel", "move"):
            return self._by_hand(event, order, vehicle, now)
        if event == "rush":
            name = f"R{len(self.orders)}"
            self.orders[name] = Order(draw, name, min(self.now, 840))
            self.listed.add(name)
        elif event == "drop" and len(self.listed) > 3:
            self.listed.remove(order)
        elif event == "break":
            fields["out_of_service"] = vehicle
        elif event == "back":
            fields["back_in_service"] = vehicle
        elif event == "late":
            fields["late"], self.is_forced = f"{vehicle}={draw.choice([10, 45, 120])}", True
        elif (
            event == "mark"
            and dispatcher.rows(vehicle)
            and (stops := dispatcher.driver(vehicle).stops())
        ):
            stop = draw.choice(
                [s for s in stops if minutes(s["time"]) < self.now + 60] or stops[:1]
            )
            dispatcher.driver(vehicle).mark(stop["number"], draw.choice(["done", "failed"]))
            self.is_early.add(vehicle)
        response = dispatcher.replan(
            now, self.table() if event in ("rush", "drop") else None, **fields
        )
        assert response.status_code == 201, response.json()
        return {vehicle} if event in ("late", "mark") else set()

    def _by_hand(self, action, order, vehicle, now):
        dispatcher, before = self.dispatcher, self.dispatcher.run
        response = dispatcher.edit(order, action, now, to=f" {vehicle}#1", pin="on")
        if response.status_code == 200 and (breaks := response.context.get("breaks")):
            self.is_forced = True
            dispatcher.edit(order, "force", now, to=f" {vehicle}#1", breaks=breaks)
            assert set(breaks) <= set(dispatcher.plan()["breaches"])
        if dispatcher.run != before:
            (self.cancelled.add if action == "cancel" else self.cancelled.discard)(order)
        else:
            dispatcher.replan(now)
        return set()


def rounds_of(rows):
    return {name: own for name in "ABC" if (own := [r for r in rows if r["vehicle"] == name])}


def audit_past(day, before, after, corrected):
    for name, rows in rounds_of(after).items():
        old = [tuple(map(row.get, AS_PLANNED)) for row in rounds_of(before).get(name, [])]
        for row in rows:
            is_new = tuple(map(row.get, AS_PLANNED)) not in old and row["action"] != "wait"
            assert not is_new or minutes(row["start"]) >= day.now or name in corrected, row
    for name, rows in rounds_of(before).items():
        past = [tuple(map(r.get, AS_PLANNED)) for r in rows if minutes(r["start"]) < day.now - 1]
        now = [tuple(map(row.get, AS_PLANNED)) for row in rounds_of(after).get(name, [])]
        assert now[: len(past)] == past or name in corrected


def is_of_goods(row):
    return row["vehicle"] and (row["action"] != "pickup" or row["amount"] != RETURNS)


def audit_loads(day, rows):
    """Each order is picked up once and delivered once by whoever has it, or is listed."""
    left = {row["order"]: row for row in rows if row["unserved"]}
    made = [r for r in rows if is_of_goods(r) and r.get("stop_progress") not in NOT_MADE]
    for name, order in day.orders.items():
        own = sorted((r for r in made if r["order"] == name), key=lambda r: minutes(r["start"]))
        holder, deliveries = day.loaded_on.get(name), 0
        for row in own:
            if row["action"] == "pickup":
                assert (row.get("taken_from"), deliveries) == (holder, 0), (name, own)
                holder = row["vehicle"]
            else:
                assert (row["vehicle"], deliveries) == (holder, 0), (name, own)
                deliveries += 1
        is_served = deliveries if "delivery" in order.points else holder
        is_wanted = name in day.listed and name not in day.cancelled
        if not is_served and (is_wanted or holder):
            assert left[name]["load_is"].startswith(f"aboard {holder}" if holder else "at ")


def audit_limits(day, rows, breaches):
    assert day.is_forced or day.is_early or not breaches
    for name, own in rounds_of(rows).items():
        places = [row for row in own if row["action"] != "break"]
        for a, b in pairwise(places if name not in day.is_early else ()):
            way = math.dist((a["x"], a["y"]), (b["x"], b["y"]))
            assert minutes(b["arrival"]) >= minutes(a["departure"]) + way - ROUNDING, (a, b)
            assert b["leg"] == pytest.approx(way)
        is_excused = any(text.startswith(f"{name}:") for text in breaches)
        assert is_excused or max(row["aboard"] for row in own) <= day.capacities[name]
        assert (
            is_excused or own[-1]["action"] == "out of service" or minutes(own[-1]["start"]) <= 1080
        )
        for row in own if not is_excused else ():
            order = day.orders.get(row["order"])
            if order and order.points.get(row["action"].replace("exchange", "delivery")) == (
                row["x"],
                row["y"],
            ):
                _, closes = order.windows.get(
                    row["action"].replace("exchange", "delivery"), (0, 9999)
                )
                assert minutes(row["start"]) <= closes or row.get("taken_from"), row
        for a, b in pairwise(own if name not in day.is_early and not day.is_forced else ()):
            change = {"pickup": b["amount"], "delivery": -(b["amount"] or 0)}.get(b["action"])
            assert change is None or b["aboard"] <= a["aboard"] + change + 1e-9, (a, b)


def note_what_is_loaded(day, rows):
    """Goods without a pickup are aboard from the start. Once a vehicle has left, that is final."""
    rounds = rounds_of(rows)
    has_left = {name for name, own in rounds.items() if own[0].get("stop_progress")}
    picked = {row["order"] for row in rows if is_of_goods(row) and row["action"] == "pickup"}
    day.loaded_on = {order: name for order, name in day.loaded_on.items() if name in has_left}
    for name in set(rounds) - has_left:
        delivered = {r["order"] for r in rounds[name] if r["action"] in ("delivery", "exchange")}
        for order in delivered - picked:
            assert day.loaded_on.setdefault(order, name) == name


@pytest.mark.parametrize("seed", range(int(os.environ.get("PDSITE_TEST_DAYS", 16))))
def test_every_order_is_served_once_or_is_listed_with_where_it_is(seed):
    day = Day(seed)
    rows = day.dispatcher.plan()["results"]
    note_what_is_loaded(day, rows)
    for _ in range(6):
        corrected = day.something_happens()
        before, plan = rows, day.dispatcher.plan()
        note_what_is_loaded(day, rows := plan["results"])
        audit_past(day, before, rows, corrected)
        audit_loads(day, rows)
        audit_limits(day, rows, plan["breaches"])
        assert day.dispatcher.page().status_code == 200
