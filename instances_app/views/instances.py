"""The pages that list and show instances."""

import math
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from instances_app import access
from instances_app.catalog.sets import SETS, needs_fetching
from instances_app.filters import InstanceFilter
from instances_app.forms.run import prover_for
from instances_app.models import Family, Instance, Solution
from instances_app.models.instance import OBJECTIVES
from instances_app.models.solution import RANK
from instances_app.pictures.charts import history_chart
from instances_app.pictures.route_map import route_map
from instances_app.pictures.street_map import orders_map
from instances_app.plans.orders import details_of, has_own_orders
from instances_app.standings.bounds import proofs
from instances_app.standings.history import history_table, record_history
from instances_app.standings.scores import best_known, best_solutions
from instances_app.tables.listings import instances_table, runs_table, solutions_table
from instances_app.tables.problem import fleet_table
from instances_app.views.tables import Shown, api_address, show
from solvers.formats import format_time
from solvers.orders.details import Details
from solvers.problem import Problem
from solvers.problem.features import Feature
from solvers.problem.fingerprint import has_plain_form

ROWS_PER_SECTION = 10
# A dispatcher's words for the facts. She has no use for those without one.
WORDS = {"Problem": "", "Has": "", "Requests": "Orders", "Fleet": "Vehicles", "Ranked by": "Aim"}


def instance_list(request: HttpRequest) -> HttpResponse:
    instances = access.visible(request, Instance.objects.available().whole())
    filters = InstanceFilter(request.GET, instances)
    shown = show(request, instances_table(filters.qs), reverse("api:instance-list"))
    api = api_address(reverse("api:instance-list"), request, filters.filters)
    context = {
        "filters": filters.form,
        "shown": Shown(shown.table, api, shown.page, shown.sortable, shown.sort),
        "files_missing": needs_fetching(),
    }
    return render(request, "instance_list.html", context)


def instance_detail(request: HttpRequest, pk: int) -> HttpResponse:
    instance = access.get_visible(request, Instance.objects.all(), pk)
    only = Instance.objects.filter(pk=pk)
    verified = best_solutions(only)
    best = best_known(only, verified).get(pk)
    proof = proofs(only, verified).get(pk)
    history = record_history(instance)
    solutions = Solution.objects.filter(instance=instance).defer("routes").order_by(*RANK)
    context: dict[str, Any] = {
        "instance": instance,
        "about": SETS[Family(instance.family)],
        "best": best,
        "verified": verified.get(pk),
        "ours": best_solutions(only, origin=Solution.Origin.RUN).get(pk),
        "proof": proof,
        "disputed": proof and proof.disputed_by(best),
        "prover": instance.available and prover_for(instance),
        "history": Shown(
            history_table(instance, history), f"{reverse('api:instance-history', args=[pk])}?"
        ),
        "history_chart": history_chart(history),
        "solutions": Shown(
            solutions_table(solutions[:ROWS_PER_SECTION]),
            f"{reverse('api:solution-list')}?instance={pk}",
        ),
        "runs": Shown(
            runs_table(instance.runs.all()[:ROWS_PER_SECTION]),
            f"{reverse('api:run-list')}?instance={pk}",
        ),
        "own_orders": has_own_orders(instance),
        "notes": access.notes_for(request, instance),
        "doubts": access.doubts_for(request, instance),
        "parent": instance.parent_id
        and access.visible(request, Instance.objects.filter(pk=instance.parent_id)).first(),
        "versions": [] if instance.public else access.visible(request, instance.versions.all()),
        "deletable": not instance.public and access.may_manage(request, instance),
    }
    is_table = instance.format == access.TABLE and "research" not in request.GET
    if instance.available:
        carried = access.may_see_carried(request, instance)
        details = details_of(instance, carried) if has_own_orders(instance) else None
        context |= describe(instance.problem, details, is_table)
    if is_table:
        context["notes"] = [note for note in context["notes"] if not note.startswith("Columns ")]
        context["plans"] = instance.plan_versions.select_related("day").defer("situation")[:50]
    return render(request, "orders.html" if is_table else "instance.html", context)


def describe(problem: Problem, details: Details | None, for_dispatcher: bool) -> dict[str, Any]:
    facts = _facts(problem)
    fleet = None if has_plain_form(problem) else Shown(fleet_table(problem, details), "")
    if not for_dispatcher:
        return {"facts": facts, "fleet": fleet, "map": route_map(problem)}
    words = {WORDS.get(name, name): fact for name, fact in facts.items() if WORDS.get(name, name)}
    return {"facts": words, "fleet": fleet, "street_map": orders_map(problem)}


def _facts(problem: Problem) -> dict[str, Any]:
    opens, closes = float(problem.early[0]), float(problem.late[0])
    facts = {
        "Problem": problem.kind.upper(),
        "Requests": f"{problem.requests:,} ({len(problem.stops):,} stops)",
        "Fleet": problem.fleet or "no limit",
        "Ranked by": dict(OBJECTIVES)[problem.objective],
        "Distances": problem.metric.description,
    }
    if problem.features:
        facts["Has"] = ", ".join(feature for feature in Feature if feature in problem.features)
    if not has_plain_form(problem):
        return facts
    facts["Capacity"] = f"{problem.capacity:g}" if math.isfinite(problem.capacity) else "no limit"
    if math.isfinite(closes):
        hours = format_time(opens, problem.clock), format_time(closes, problem.clock)
        facts["Depot open"] = " to ".join(hours)
    if problem.matrix is None and problem.geographic:
        facts["Speed"] = f"{60 * problem.speed:g} km/h"
    elif problem.speed != 1:
        facts["Speed"] = f"{problem.speed:g}"
    return facts
