"""The jobs and shipments of VROOM's input."""

import math
from functools import cache
from typing import Any

from solvers.files.limits import check_stops
from solvers.formats.vroom import keys
from solvers.formats.vroom.keys import Row
from solvers.formats.vroom.travel import Travel
from solvers.model import Request, Stop
from solvers.orders.details import Carried
from solvers.problem.windows import Windows, merged

MAX_PRIORITY = 100


class Tasks:
    """Stops count from 1 through the jobs, the shipments' pickups, and their deliveries."""

    def __init__(self, data: Row, travel: Travel) -> None:
        counts = [len(data.list(key)) if key in data else 0 for key in ("jobs", "shipments")]
        check_stops(counts[0] + 2 * counts[1])
        self.jobs = data.objects_if_any("jobs", keys.JOB)
        self.shipments = data.objects_if_any("shipments", keys.SHIPMENT)
        by_type = {"job": self.jobs}
        by_type |= {
            end: [row.object(end, keys.TASK) for row in self.shipments] for end in keys.ENDS
        }
        self.rows = [row for rows in by_type.values() for row in rows]
        self.numbers: dict[tuple[str, int], int] = {}  # the stop of each type and id
        for kind, row in ((kind, row) for kind, rows in by_type.items() for row in rows):
            if (kind, row.identifier("id")) in self.numbers:
                raise row.error("id", f"{row.identifier('id')} is used twice")
            self.numbers[kind, row.identifier("id")] = len(self.numbers) + 1
        self.places = [travel.place(row, "location", "location_index") for row in self.rows]
        self.times = cache(self._times)

    def _times(self, key: str, vehicle_type: str) -> list[float]:
        """Each stop's setup or service, for a vehicle of this type."""
        return [_task_time(row, key, vehicle_type) for row in self.rows]

    def requests(self, dimensions: int) -> list[Request]:
        times = (self.times(key, "") for key in ("setup", "service"))
        stops = list(map(_stop, self.rows, self.places, *times))
        pickups, deliveries = (stops[len(self.jobs) + k * len(self.shipments) :] for k in (0, 1))
        return [
            *(_job(row, stop, dimensions) for row, stop in zip(self.jobs, stops, strict=False)),
            *(
                _shipment(*each, dimensions)
                for each in zip(self.shipments, pickups, deliveries, strict=False)
            ),
        ]

    def carried(self) -> list[Carried]:
        """For each node. A shipment's own keys go with both of its stops."""
        shared = [Carried()] * len(self.jobs) + 2 * [row.carried for row in self.shipments]
        own = [dict(more + row.carried) for row, more in zip(self.rows, shared, strict=True)]
        return [[], *(list(each.items()) for each in own)]


def amounts(row: Row, key: str, dimensions: int) -> list[float]:
    given = row.numbers(key)
    if len(given) not in (0, dimensions):
        rule = f"must have {dimensions} numbers, as the capacities have"
        raise row.error(key, rule if dimensions else "needs vehicles that have a `capacity`")
    if any(amount < 0 for amount in given):
        raise row.error(key, "cannot be negative")
    return given


def not_negative(row: Row, key: str, default: float = 0.0) -> float:
    if (value := row.number(key, default)) < 0:
        raise row.error(key, "cannot be negative")
    return value


def windows(row: Row, key: str = "time_windows") -> Windows:
    if key not in row:
        return ((0.0, math.inf),)
    given = row.list(key) if key == "time_windows" else [row.list(key)]
    if not given or not all(isinstance(window, list) for window in given):
        raise row.error(key, "must be a list of windows, as in [[28800, 43200]]")
    return merged((Row({key: w}, row.path, [key]).numbers(key) for w in given), row.field(key))


def _task_time(row: Row, key: str, vehicle_type: str) -> float:
    by_type = row.values.get(f"{key}_per_type", {})
    if not isinstance(by_type, dict):
        raise row.error(f"{key}_per_type", "must be an object")
    if vehicle_type in by_type:
        row = Row({key: by_type[vehicle_type]}, row.field(f"{key}_per_type"), [key])
    return not_negative(row, key)


def _stop(row: Row, place: int, setup: float, service: float) -> Stop:
    own: dict[str, Any] = {"name": row.description, "id": row.identifier("id")}
    return Stop(place, windows=windows(row), setup=setup, service=service, **own)


def _terms(row: Row, *stops: Stop) -> dict[str, Any]:
    priority = row.whole("priority") if "priority" in row else 0
    if not 0 <= priority <= MAX_PRIORITY:
        raise row.error("priority", f"must be from 0 to {MAX_PRIORITY}")
    names = dict.fromkeys(stop.name or str(stop.id) for stop in stops)
    return {"name": " → ".join(names), "skills": row.labels("skills"), "priority": priority}


def _job(row: Row, stop: Stop, dimensions: int) -> Request:
    """The old `amount` is a delivery, unless there is a `delivery` or a `pickup`."""
    delivered = "delivery" if "delivery" in row or "pickup" in row else "amount"
    load, returns = (amounts(row, key, dimensions) for key in (delivered, "pickup"))
    if any(load):
        collected = returns if any(returns) else None
        return Request(delivery=stop, load=load, returns=collected, **_terms(row, stop))
    if any(returns):
        return Request(pickup=stop, load=returns, **_terms(row, stop))
    return Request(visit=stop, **_terms(row, stop))


def _shipment(row: Row, pickup: Stop, delivery: Stop, dimensions: int) -> Request:
    load = amounts(row, "amount", dimensions)
    return Request(pickup, delivery, load=load, **_terms(row, pickup, delivery))
