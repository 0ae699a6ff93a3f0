"""A plan's page for the dispatcher, and its sheets for the drivers."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from instances_app import access
from instances_app.models import Run, Solution
from instances_app.pictures.route_map import route_map
from instances_app.pictures.timeline import fleet_timeline, vehicle_timeline
from instances_app.plans import changes
from instances_app.plans.plan import Plan
from instances_app.plans.sheets import driver_sheet
from instances_app.plans.tables import rounds_table
from instances_app.views.routes import routes_context
from instances_app.views.tables import Shown
from solvers.problem.metrics import Metric

HALF_WIDTH = 600


def plan_context(request: HttpRequest, run: Run) -> dict[str, Any]:
    plan = _plan(request, run)
    problem, notes = plan.problem, access.notes_for(request, run.instance)
    context = routes_context(request, run) | {
        "plan": plan,
        "distance": plan.way(plan.distance),
        "duration": plan.clock.length(plan.duration),
        "rounds": Shown(rounds_table(plan), ""),
        "left": [
            (left, [(stop.action, plan.clock.windows(stop.windows)) for stop in left.stops])
            for left in plan.unserved
        ],
        "warnings": [note for note in notes if note in run.instance.warnings],
        "straight": problem.metric is Metric.GREAT_CIRCLE and problem.profile.durations is None,
        "whole_plan": reverse("api:run-plan", args=[run.pk]),
        "map": route_map(problem, plan.trips, numbered=True),
    }
    if plan.rounds:
        chosen = next(one for one in plan.rounds if one.vehicle == context["chosen"])
        context["sheet"] = driver_sheet(plan, chosen)
        context["fleet_timeline"] = fleet_timeline(
            problem, plan.trips, chosen.vehicle, HALF_WIDTH, plan.clock
        )
        trip, colour = plan.trips[chosen.vehicle], plan.rounds.index(chosen)
        context["vehicle_timeline"] = vehicle_timeline(
            trip, chosen.name, colour, HALF_WIDTH, plan.clock
        )
    if run.previous_id and (
        before := access.visible(request, Run.objects.filter(pk=run.previous_id)).first()
    ):
        old = _plan(request, before)
        context |= {
            "before": before,
            "totals": Shown(changes.totals_table(old, plan), ""),
            "moves": Shown(changes.moves_table(old, plan), ""),
        }
    return context


def sheets(request: HttpRequest, pk: int, model: type[Run | Solution]) -> HttpResponse:
    rows: Any = model.objects.select_related("instance")
    row = access.get_visible(request, rows, pk)
    plan = _plan(request, row)
    asked = request.GET.get("vehicle")
    rounds = [one for one in plan.rounds if asked in (None, str(one.vehicle))]
    if not rounds:
        raise Http404
    context = {"row": row, "plan": plan, "sheets": [driver_sheet(plan, one) for one in rounds]}
    return render(request, "sheets.html", context)


def _plan(request: HttpRequest, row: Run | Solution) -> Plan:
    return Plan(row, access.may_see_carried(request, row.instance))
