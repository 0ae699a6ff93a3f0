"""What a driver's sheet says of each call."""

import math
import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from instances_app.plans.plan import Call, Plan, Round
from solvers.orders.details import Carried

NAVIGATION = "https://www.google.com/maps/dir/?api=1&destination={:.6f},{:.6f}"


def driver_sheet(plan: Plan, one: Round) -> dict[str, Any]:
    return {
        "round": one,
        "leaves": plan.clock.deadline(one.leaves),
        "ends": plan.time_at(one.calls[-1], one.ends),
        "duration": plan.clock.length(one.duration),
        "distance": plan.way(one.distance),
        "carried": _with_links(one.carried),
        "calls": [_call(plan, call, call is one.calls[0]) for call in _with_loadings(plan, one)],
    }


def _with_loadings(plan: Plan, one: Round) -> Iterator[Call]:
    for number, group in groupby(one.calls, lambda call: call.number):
        calls = list(group)
        yield from [_loading(plan, calls)] if number and calls[1:] else calls


def _loading(plan: Plan, calls: list[Call]) -> Call:
    """Several pickups as one. Of their details it has those that the deliveries do not show."""
    first, last, partner = calls[0], calls[-1], dict(plan.problem.pairs.tolist())
    carried = [
        (f"{call.stop.order}, {entry[0]}", entry[1])
        for call in calls
        for entry in call.stop.carried
        if partner[call.node] == call.node or entry not in plan.details.stops[partner[call.node]]
    ]
    stop = first.stop._replace(
        order=", ".join(call.stop.order for call in calls),
        carried=carried,
        amounts=list(map(math.fsum, zip(*(call.stop.amounts for call in calls), strict=True))),
    )
    return first._replace(
        stop=stop, departure=last.departure, leave_by=last.leave_by, aboard=last.aboard
    )


def _call(plan: Plan, call: Call, is_first: bool) -> dict[str, Any]:
    stop, at_start = call.stop, is_first and call.node == 0
    arrival, start, departure = (
        plan.time_at(call, time) for time in (call.arrival, call.start, call.departure)
    )
    is_end = call.node == 0  # of the route, at either side
    has_loads = call.number and stop.action != "visit" and plan.problem.largest_loads.any()
    return {
        "number": call.number,
        "stop": stop,
        "action": "Start" if at_start else "End" if is_end else stop.action.title(),
        "time": plan.clock.deadline(call.departure) if at_start else start,
        "arrival": arrival if arrival != start and not at_start else "",
        "departure": departure if not is_end and call.departure > call.start else "",
        "leave_by": plan.clock.deadline(call.leave_by) if call.number else "",
        "window": "" if is_end else plan.clock.windows(stop.windows),
        "amount": plan.load(stop.amounts) if has_loads or (at_start and any(stop.amounts)) else "",
        "loading": at_start or stop.action == "pickup",
        "returns": plan.load(stop.returns) if stop.returns else "",
        "aboard": plan.load(call.aboard) if has_loads else "",
        "leg": plan.way(call.leg) if call.leg else "",
        "place": "" if stop.place == stop.order else stop.place,
        "position": "{:.9g}, {:.9g}".format(*stop.point) if stop.point else "",
        "navigation": NAVIGATION.format(*stop.point)
        if stop.point and plan.problem.geographic and call.node is not None
        else "",
        "carried": _with_links(stop.carried),
    }


def _with_links(carried: Carried) -> list[tuple[str, str, str]]:
    """Each with the number to dial, if it is a phone's."""
    return [(title, text, _dialled(title, text)) for title, text in carried]


def _dialled(title: str, text: str) -> str:
    is_phone = text.startswith("+") or re.search(r"phone|mobile|\btel", title, re.IGNORECASE)
    return (
        re.sub(r"[^+0-9]", "", text)
        if is_phone and re.fullmatch(r"\+?[0-9 ()./-]{6,}", text)
        else ""
    )
