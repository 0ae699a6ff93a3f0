"""Cordeau's format, for dial-a-ride and for Ropke and Cordeau's PDPTW.

The header is vehicles, requests (or stops), longest duration, capacity and longest ride. Pickup i
goes with row n + i, and a row 2n + 1 is where routes end.
"""

import math

from solvers.errors import InputError
from solvers.files.limits import check_stops
from solvers.files.options import ReadOptions
from solvers.files.text import Document, Line
from solvers.formats.nodes import Node, paired
from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.problem import Problem
from solvers.problem.solution import Objective

LABEL = "Cordeau"
HEADER = ("vehicles", "requests", "longest duration", "capacity", "longest ride")
COLUMNS = ("id", "x", "y", "service", "load", "early", "late")


def recognises(document: Document) -> bool:
    widths = document.row_widths
    return len(widths) > 1 and widths[0] == len(HEADER) and len(COLUMNS) in widths[1:3]


def read(document: Document, options: ReadOptions) -> Problem:
    header, *lines = document.below_title()
    vehicles, stated, duration, capacity, ride = document.numbers(header, HEADER)
    if vehicles < 1 or vehicles % 1 or min(duration, capacity, ride) < 0:
        message = "the vehicles must be a whole number from 1, and the limits zero or more"
        raise InputError(message, line=header.number)
    rows = [document.numbers(line, COLUMNS) for line in lines]
    count = _requests(stated, lines, header)
    nodes = [_node(*row, count) for row in enumerate(zip(lines, rows, strict=True))]
    paired(nodes[: 2 * count + 1])
    depot, end = nodes[0], nodes[-1] if len(nodes) > 2 * count + 1 else nodes[0]
    if (
        depot.service
        or end.service
        or end.demand
        or end.early > depot.early
        or end.late > depot.late
    ):
        raise end.error("a depot has no service or load, and the end's window must close first")
    coords = [row[1:3] for row in rows]
    returns = end is depot or coords[-1] == coords[0]
    requests = [_request(nodes[i], nodes[count + i], ride) for i in range(1, count + 1)]
    dial_a_ride = any(request.max_ride < math.inf for request in requests)
    document.notes.append(
        "Rides are limited, so this is dial-a-ride: the least distance within the fleet."
        if dial_a_ride
        else "The longest ride never binds, so this is a PDPTW: fewest vehicles, then distance."
    )
    fleet = VehicleType(
        count=int(vehicles),
        end=0 if returns else 2 * count + 1,
        capacity=capacity,
        early=depot.early,
        late=end.late,
        max_duration=duration,
    )
    return build_problem(
        requests,
        [fleet],
        coords=coords[: 2 * count + 1 + (not returns)],
        objective=Objective.DISTANCE if dial_a_ride else Objective.VEHICLES,
    )


def _requests(stated: float, lines: list[Line], header: Line) -> int:
    """The header counts requests, or in Cordeau and Laporte's files, stops."""
    count = (len(lines) - 1) // 2
    check_stops(2 * count, header.number)
    if stated not in (count, 2 * count):
        message = f"the header says {stated:g} requests or stops, and there are {len(lines)} rows"
        raise InputError(f"{message}; is the file cut short?", line=header.number)
    return count


def _node(position: int, given: tuple[Line, list[float]], count: int) -> Node:
    line, (number, _, _, service, load, early, late) = given
    if number != position:
        raise InputError(f"expected stop {position} here, found {number:g}", line=line.number)
    pickup = position - count if count < position <= 2 * count else 0
    delivery = position + count if 0 < position <= count else 0
    return Node(line.number, position, load, early, late, service, pickup, delivery)


def _request(pickup: Node, delivery: Node, ride: float) -> Request:
    stops = (
        Stop(int(n.id), early=n.early, late=n.late, service=n.service) for n in (pickup, delivery)
    )
    binds = ride < delivery.late - pickup.early - pickup.service
    return Request(*stops, load=pickup.demand, max_ride=ride if binds else math.inf)
