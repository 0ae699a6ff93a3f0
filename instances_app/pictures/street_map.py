"""What the page's script draws on the map of a user's own orders."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import Any

from django.conf import settings

from instances_app.pictures.svg import COLOURS
from instances_app.plans.calls import BREAKDOWN, DONE, END, PAST, START, Call, Round
from instances_app.plans.plan import Plan
from instances_app.tables.events import BREAK
from solvers.orders.mapping import Point, Site
from solvers.problem import Problem

Marker = dict[str, Any]


def plan_map(plan: Plan, link: Callable[[int], str]) -> dict[str, Any] | None:
    """`link` gives the address of an order's page, if it has one."""
    if plan.problem.coords is None:
        return None
    markers = [marker for one in plan.rounds for marker in _of_round(plan, one, link)]
    for left in plan.unserved:
        for stop in (stop for stop in left.stops if stop.spot.point):
            text = f"Unserved: {stop}"
            markers.append(
                _marker("unserved", stop.spot.point, text, "!", href=link(stop.key or 0))
            )
    return _map(plan.problem.geographic, markers) | {"lines": lines_of(plan)}


def lines_of(plan: Plan) -> list[dict[str, Any]]:
    """For each vehicle, the part that is history and the part ahead."""
    lines = []
    for one in plan.rounds:
        past, whole = (_points(calls) for calls in (one.history, one.calls))
        for points, is_past in ((past, True), (whole[max(0, len(past) - 1) :], False)):
            line = {
                "vehicle": one.vehicle,
                "name": one.name,
                "colour": _colour(one),
                "past": is_past,
            }
            lines += [line | {"points": points}] * (len(points) > 1)
    return lines


def _points(calls: list[Call]) -> list[Point]:
    points = (call.stop.spot.point for call in calls if call.stop.action != BREAK)
    return [point for point, _ in groupby(points) if point]


def _colour(one: Round) -> int:
    return (one.vehicle - 1) % COLOURS


def _of_round(plan: Plan, one: Round, link: Callable[[int], str]) -> Iterator[Marker]:
    """Its stops at one point share a marker."""
    stops: dict[Point, list[Call]] = defaultdict(list)
    for call in one.calls:
        point, action = call.stop.spot.point, call.stop.action
        if point and call.number:
            stops[point].append(call)
        elif point and action in (START, END):
            yield _marker("depot", point, call.stop.spot.name or "Depot")
        elif point and action == BREAKDOWN:
            yield _marker("breakdown", point, f"{one.name} stands here", "✕", colour=_colour(one))
    for point, calls in stops.items():
        texts = [
            f"{c.number}. {plan.time_at(c, c.start)} {c.stop.action} {c.stop.order}" for c in calls
        ]
        yield _marker(
            calls[0].stop.action,
            point,
            "\n".join([one.name, *texts[:12], *["…"] * (len(texts) > 12), calls[0].stop.spot.name]),
            _ranges(sorted({call.number or 0 for call in calls})),
            colour=_colour(one),
            vehicle=one.vehicle,
            past=all(call.progress in (DONE, PAST) for call in calls),
            href=link(calls[0].stop.key or 0),
        )


def _ranges(numbers: list[int]) -> str:
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def orders_map(problem: Problem) -> dict[str, Any] | None:
    if problem.coords is None:
        return None
    points = problem.coords.tolist()
    markers = [_marker("depot", points[place], "Depot") for place in problem.depots]
    for node in problem.stops:
        action, order = problem.stop_role(node)
        point, colour = points[problem.place[node]], int(action != "pickup")
        markers.append(_marker(action, point, f"{action.capitalize()} of {order}", colour=colour))
    return _map(problem.geographic, markers)


def sites_map(sites: Iterable[Site]) -> dict[str, Any]:
    """Each marker's `site` is its place in the list."""
    markers = [
        _marker(
            "doubtful" if site.doubt else "site",
            site.point,
            site.label,
            "?" * bool(site.doubt),
            site=number,
        )
        for number, site in enumerate(sites)
        if site.point
    ]
    return _map(True, markers)


def _marker(kind: str, point: Point | None, text: str, label: str = "", **more: Any) -> Marker:
    return {"kind": kind, "point": point, "text": text.strip(), "label": label, **more}


def _map(geographic: bool, markers: list[Marker]) -> dict[str, Any]:
    tiles = {"url": settings.TILE_URL, "attribution": settings.TILE_ATTRIBUTION}
    has_tiles = geographic and settings.TILE_URL
    return {
        "geographic": geographic,
        "tiles": tiles if has_tiles else None,
        "markers": markers,
        "lines": [],
    }
