"""The passengers of a plan: when to be ready, and how long each rides."""

import math

from instances_app.plans.calls import PICKUP
from instances_app.plans.plan import Plan
from instances_app.plans.sheets import driver_of
from instances_app.plans.whereabouts import Ride
from instances_app.tables.table import Cell, Column, Row, Table

TITLES = {
    "order": "Order",
    "pickup": "Pickup time",
    "was": "Was",
    "place": "Where",
    "vehicle": "Vehicle",
    "driver": "Driver",
    "arrival": "Arrives",
    "ride": "Ride",
    "limit": "Limit",
}


def riders_table(plan: Plan, before: Plan | None = None) -> Table:
    """In the order of their pickups. "Was" has the time of the plan `before`, if that differs."""
    told = (
        {key: _pickup_time(before, ride) for key, ride in _rides(before).items()} if before else {}
    )
    rows = [_cells(plan, ride, told.get(key)) for key, ride in _rides(plan).items()]
    carried = dict.fromkeys(key for row in rows for key in row if key not in TITLES)
    columns = [
        Column(key, title) for key, title in TITLES.items() if any(key in row for row in rows)
    ]
    return Table("Pickup times", columns + [Column(key, key.strip()) for key in carried], rows)


def _rides(plan: Plan) -> dict[int | None, Ride]:
    rides = (r for r in plan.whereabouts.rides if r.load.first.stop.action == PICKUP)
    ordered = sorted(rides, key=lambda ride: ride.load.first.start)
    return {ride.load.stop.key: ride for ride in ordered if plan.orders.is_ride(ride.load.stop)}


def _pickup_time(plan: Plan, ride: Ride) -> str:
    return plan.time_at(ride.load.first, ride.load.first.start)


def _cells(plan: Plan, ride: Ride, told: str | None) -> Row:
    stop, one, time = ride.load.first.stop, plan.by_key[ride.load.holder], _pickup_time(plan, ride)
    texts = {
        "order": stop.order,
        "pickup": time,
        "was": told if told != time else "",
        "place": stop.spot.name,
        "vehicle": one.name,
        "driver": driver_of(one),
        "arrival": plan.time_at(ride.last, ride.last.start),
        "ride": plan.clock.rounded_span(ride.length),
        "limit": plan.clock.span(stop.max_ride) if stop.max_ride < math.inf else "",
    }
    texts |= {f" {title}": text for title, text in stop.carried}  # apart from the keys above
    return {key: Cell(text) for key, text in texts.items() if text}
