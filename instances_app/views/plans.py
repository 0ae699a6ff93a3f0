"""A plan's page for the dispatcher, and its sheets for the drivers."""

from functools import lru_cache
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse

from instances_app import access
from instances_app.dispatch.links import links_of
from instances_app.models import Run, Solution
from instances_app.pictures.qr import qr_code
from instances_app.pictures.street_map import lines_of, plan_map
from instances_app.pictures.timeline import Axis, fleet_timeline, lanes_of_plan, vehicle_timeline
from instances_app.plans import changes
from instances_app.plans.breaches import breaches
from instances_app.plans.plan import Plan
from instances_app.plans.progress import progress_of, stray_marks
from instances_app.plans.riders import riders_table
from instances_app.plans.sheets import driver_sheet
from instances_app.plans.tables import rounds_table
from instances_app.views.tables import Shown
from solvers.errors import InputError
from solvers.problem.metrics import Metric
from solvers.roads.osrm import Point, fetch_line

HALF_WIDTH = 600
POLL_SECONDS = 5
MOST_FAILURES = 3  # of the road server, for one map

_shape = lru_cache(maxsize=512)(fetch_line)


def plan_page(request: HttpRequest, run: Run) -> HttpResponse:
    plan = access.plan_for(request, run)
    instance, may_run = plan.orders.instance, access.may_run(request, plan.version)
    earlier = access.visible(request, Run.objects.filter(pk=run.previous_id or 0)).first()
    before = access.plan_for(request, earlier) if earlier and earlier.has_plan else None
    context = {
        "run": run,
        "plan": plan,
        "may_run": may_run,
        "live": may_run and POLL_SECONDS,
        "now": plan.now_in_words,
        "distance": plan.orders.way(plan.distance),
        "duration": plan.clock.length(plan.duration),
        "straight": _is_straight(plan),
        "rounds": Shown(rounds_table(plan), ""),
        "riders": Shown(riders_table(plan, before), ""),
        "breaches": breaches(plan),
        "left": [
            (left, [(stop.action, plan.clock.windows(stop.windows)) for stop in left.stops])
            for left in plan.unserved
        ],
        "warnings": [n for n in access.notes_for(request, instance) if n in instance.warnings],
        "whole_plan": reverse("api:run-plan", args=[run.pk]),
    }
    context |= _pictures(request, plan, run, may_run) | _own_plan(plan)
    if before:
        context |= {
            "before": earlier,
            "totals": Shown(changes.totals_table(before, plan), ""),
            "moves": Shown(changes.moves_table(before, plan), ""),
        }
    return render(
        request, "plan.html", context | (_of_dispatcher(request, plan) if may_run else {})
    )


def _is_straight(plan: Plan) -> bool:
    return plan.problem.metric is Metric.GREAT_CIRCLE and plan.problem.profile.durations is None


def _follows_roads(plan: Plan) -> bool:
    """Where the times are those of straight lines, roads would mislead."""
    return bool(settings.OSRM_URL) and plan.problem.geographic and not _is_straight(plan)


def _pictures(request: HttpRequest, plan: Plan, run: Run, may_run: bool) -> dict[str, Any]:
    def link(key: int) -> str:
        return (
            reverse("plan-order", args=[run.pk, key]) if may_run and key in plan.orders.rows else ""
        )

    street_map = plan_map(plan, link)
    if street_map and _follows_roads(plan):
        street_map["roads"] = reverse("plan-roads", args=[run.pk])
    if not plan.rounds:
        return {"street_map": street_map}
    asked, clock, lanes = request.GET.get("vehicle"), plan.clock, lanes_of_plan(plan)
    chosen = next((one for one in plan.rounds if str(one.vehicle) == asked), plan.rounds[0])
    axis = Axis(clock.of_day, clock.minute, clock.midnight, plan.now)
    return {
        "street_map": street_map,
        "sheet": driver_sheet(plan, chosen),
        "fleet_timeline": fleet_timeline(lanes, chosen.vehicle, axis, HALF_WIDTH),
        "vehicle_timeline": vehicle_timeline(lanes[chosen.vehicle], axis, HALF_WIDTH),
    }


def _own_plan(plan: Plan) -> dict[str, Any]:
    """The table's own, beside this one, unless this one is it."""
    given = plan.given()
    if given is None or given.routes.by_vehicle == plan.routes.by_vehicle:
        return {"is_given": given is not None}
    return {
        "given": Shown(changes.totals_table(given, plan, ("Your own plan", "This plan")), ""),
        "given_rounds": Shown(rounds_table(given), ""),
        "given_breaches": breaches(given),
        "saving": changes.saving(given, plan),
    }


def _of_dispatcher(request: HttpRequest, plan: Plan) -> dict[str, Any]:
    links, rows = links_of(plan), plan.orders.rows
    return {
        "drivers": [
            progress_of(plan, one)
            | {
                "link": (link := links[one.key]),
                "address": request.build_absolute_uri(link.with_secret),
            }
            for one in plan.rounds
        ],
        "strays": [] if plan.successor else stray_marks(plan),
        "orders": [(key, plan.orders.name(row)) for key, row in rows.items()],
        "cancelled": [(key, plan.orders.name(rows[key])) for key in plan.situation.cancelled],
        "pinned": [key for key, _ in plan.situation.pins],
        "has_table": plan.orders.carried and plan.orders.instance.format == access.TABLE,
    }


def sheets(request: HttpRequest, pk: int, model: type[Run | Solution]) -> HttpResponse:
    rows: Any = model.objects.select_related("instance")
    row = access.get_visible(request, rows, pk)
    plan, asked = access.plan_for(request, row), request.GET.get("vehicle")
    rounds = [one for one in plan.rounds if asked in (None, str(one.vehicle))]
    if not rounds or getattr(row, "active", False):
        raise Http404
    links = links_of(plan) if access.may_run(request, plan.version) else {}
    codes = {
        key: {
            "address": (address := request.build_absolute_uri(link.with_secret)),
            "code": qr_code(address),
        }
        for key, link in links.items()
        if link.works and any(one.key == key for one in rounds)
    }
    sheets = [driver_sheet(plan, one) | codes.get(one.key, {}) for one in rounds]
    return render(request, "sheets.html", {"row": row, "plan": plan, "sheets": sheets})


def roads(request: HttpRequest, pk: int) -> JsonResponse:
    """The shape of each of the map's lines, or null where the road server gives none."""
    plan = access.plan_for(request, access.get_visible(request, Run.objects.all(), pk))
    if not _follows_roads(plan):
        raise Http404
    shapes: list[list[Point] | None] = []
    for line in lines_of(plan):
        try:
            is_down = shapes.count(None) >= MOST_FAILURES
            shapes.append(None if is_down else _shape(settings.OSRM_URL, tuple(line["points"])))
        except InputError:
            shapes.append(None)
    return JsonResponse({"lines": shapes})
