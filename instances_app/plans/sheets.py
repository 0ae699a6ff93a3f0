"""What a driver's sheet says of each call."""

import math
import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from instances_app.plans.calls import (
    BREAKDOWN,
    END,
    PICKUP,
    START,
    VISIT,
    WAIT,
    Call,
    Round,
)
from instances_app.plans.plan import Plan
from instances_app.tables.events import BREAK
from instances_app.tables.numbers import point_in_words
from solvers.orders.details import Carried
from solvers.orders.titles.suggesting import in_our_words
from solvers.orders.titles.words import parse_title

NAVIGATION = "https://www.google.com/maps/dir/?api=1&destination={:.6f},{:.6f}"
ACTIONS = {WAIT: "Drive to", BREAKDOWN: "Out of service"}


def driver_of(one: Round) -> str:
    """The driver's name, if the table of vehicles has it."""
    words = ((set(in_our_words(parse_title(title)).words), text) for title, text in one.carried)
    return next((text for own, text in words if own - {"name", "s"} == {"driver"}), "")


def driver_sheet(plan: Plan, one: Round) -> dict[str, Any]:
    rows, free = [], math.inf
    for calls in _stops(one):
        rows.append(_row(plan, one, calls, free))
        free = calls[-1].departure
    return {
        "round": one,
        "driver": driver_of(one),
        "leaves": plan.clock.deadline(one.leaves),
        "ends": plan.time_at(one.calls[-1], one.ends),
        "duration": plan.clock.length(one.duration),
        "distance": plan.orders.way(one.distance),
        "carried": _with_links(one.carried),
        "calls": rows,
    }


def _stops(one: Round) -> Iterator[list[Call]]:
    """The pickups of one loading are one."""
    for number, group in groupby(one.calls, lambda call: call.number):
        calls = list(group)
        yield from [calls] if number else ([call] for call in calls)


def _loading(one: Round, calls: list[Call]) -> Call:
    """Several pickups as one. Of their details it has those that the deliveries do not show."""
    first, last = calls[0], calls[-1]
    later = {call.stop.key: call.stop.carried for call in one.calls if call.stop.action != PICKUP}
    carried = [
        (f"{call.stop.order}, {entry[0]}", entry[1])
        for call in calls
        for entry in call.stop.carried
        if entry not in later.get(call.stop.key, ())
    ]
    stop = first.stop._replace(
        order=", ".join(call.stop.order for call in calls),
        carried=carried,
        amounts=list(map(math.fsum, zip(*(call.stop.amounts for call in calls), strict=True))),
        source=", ".join(dict.fromkeys(call.stop.source for call in calls if call.stop.source)),
    )
    return first._replace(
        stop=stop, departure=last.departure, leave_by=last.leave_by, aboard=last.aboard
    )


def _row(plan: Plan, one: Round, calls: list[Call], free: float) -> dict[str, Any]:
    """The vehicle is `free` after the row before."""
    call = _loading(one, calls) if calls[1:] else calls[0]
    stop, point, at_start = call.stop, call.stop.spot.point, call.stop.action == START
    marks = [mark for each in calls if (mark := plan.marks.get((one.key, each.id)))]
    return (
        _times(plan, call, free)
        | _loads(plan, call)
        | {
            "id": call.id,
            "parts": calls,
            "number": call.number,
            "stop": stop,
            "action": ACTIONS.get(stop.action, stop.action.capitalize()),
            "progress": " and ".join(
                dict.fromkeys(each.progress for each in calls if each.progress)
            ),
            "is_marked": bool(marks),
            "note": marks[-1].note if marks and plan.orders.carried else "",
            "goods": [goods.order for goods in call.loaded],
            "leg": plan.orders.way(call.leg) if call.leg else "",
            "place": "" if stop.spot.name == stop.order else stop.spot.name,
            "position": point_in_words(point) if point else "",
            "navigation": NAVIGATION.format(*point)
            if point and plan.problem.geographic and stop.action not in (BREAK, BREAKDOWN)
            else "",
            "carried": _with_links(stop.carried),
            "loading": at_start or stop.action == PICKUP,
        }
    )


def _times(plan: Plan, call: Call, free: float) -> dict[str, str]:
    clock, at_start, is_end = (
        plan.clock,
        call.stop.action == START,
        call.stop.action in (START, END),
    )
    sets_off, arrival, start, departure = (
        plan.time_at(call, time)
        for time in (call.sets_off, call.arrival, call.start, call.departure)
    )
    return {
        "time": clock.deadline(call.departure) if at_start else start,
        "sets_off": sets_off if call.sets_off - free >= clock.minute and call.leg else "",
        "arrival": arrival if arrival != start and not at_start else "",
        "departure": departure if not is_end and call.departure > call.start else "",
        "leave_by": clock.deadline(call.leave_by) if call.number else "",
        "window": "" if is_end else clock.windows(call.stop.windows),
        "ride": "" if call.ride is None else clock.rounded_span(call.ride),
    }


def _loads(plan: Plan, call: Call) -> dict[str, str]:
    stop, load = call.stop, plan.orders.load
    has_loads = call.number and stop.action != VISIT and plan.problem.largest_loads.any()
    return {
        "amount": load(stop.amounts)
        if has_loads or (stop.action == START and any(stop.amounts))
        else "",
        "returns": load(stop.returns) if stop.returns else "",
        "aboard": load(call.aboard) if has_loads else "",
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
