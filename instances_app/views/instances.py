"""The pages that list, show and upload instances."""

import math
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from instances_app import access
from instances_app.api.base import attachment
from instances_app.catalog import uploads
from instances_app.catalog.instances import store_instance
from instances_app.catalog.sets import SETS, needs_fetching
from instances_app.filters import InstanceFilter
from instances_app.forms.uploads import InstanceForm
from instances_app.models import Draft, Family, Instance, Solution
from instances_app.models.instance import OBJECTIVES
from instances_app.models.solution import RANK
from instances_app.pictures.charts import history_chart
from instances_app.pictures.route_map import route_map
from instances_app.standings.history import history_table, record_history
from instances_app.standings.scores import best_bounds, best_known, best_solutions
from instances_app.tables.listings import instances_table, runs_table, solutions_table
from instances_app.tables.problem import fleet_table, requests_table
from instances_app.views.common import within_upload_rate, writer_required
from instances_app.views.tables import Shown, api_address, show
from solvers.features import Feature
from solvers.fingerprint import has_plain_form
from solvers.formats import InstanceFile, format_time, request_table_template
from solvers.problem import Problem
from solvers.screening import impossible_requests

ROWS_PER_SECTION = 10


def instance_list(request: HttpRequest) -> HttpResponse:
    filters = InstanceFilter(request.GET, Instance.objects.available())
    shown = show(request, instances_table(filters.qs), reverse("api:instance-list"))
    api = api_address(reverse("api:instance-list"), request, filters.filters)
    context = {
        "filters": filters.form,
        "shown": Shown(shown.table, api, shown.page, shown.sortable, shown.sort),
        "files_missing": needs_fetching(),
    }
    return render(request, "instance_list.html", context)


def instance_detail(request: HttpRequest, pk: int) -> HttpResponse:
    instance = get_object_or_404(Instance, pk=pk)
    only = Instance.objects.filter(pk=pk)
    verified = best_solutions(only)
    history = record_history(instance)
    solutions = Solution.objects.filter(instance=instance).defer("routes").order_by(*RANK)
    context = {
        "instance": instance,
        "about": SETS[Family(instance.family)],
        "best": best_known(only, verified).get(pk),
        "verified": verified.get(pk),
        "ours": best_solutions(only, origin=Solution.Origin.RUN).get(pk),
        "bound": best_bounds(only).get(pk),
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
        "deletable": not instance.public and access.may_manage(request, instance),
    }
    if instance.available:
        context |= _describe(instance.problem)
    return render(request, "instance.html", context)


@writer_required
def upload(request: HttpRequest) -> HttpResponse:
    form = InstanceForm(request.POST, request.FILES) if request.method == "POST" else InstanceForm()
    if form.is_valid() and within_upload_rate(request, form):
        with form.showing_input_errors("file"):
            read = uploads.read_instance_upload(form.cleaned_data)
            if "save" not in request.POST:
                return _preview(request, read)
            stored = store_instance(read.problem, read.format, access.owner_of(request))
            return _saved(request, *stored)
    return render(request, "upload.html", {"form": form})


@require_POST
@writer_required
def confirm_upload(request: HttpRequest, key: str) -> HttpResponse:
    draft = Draft.objects.filter(pk=key, owner=access.owner_of(request)).first()
    if draft is None:
        messages.error(request, "That preview was already saved, or is over an hour old.")
        return redirect("upload")
    return _saved(request, *uploads.confirm(draft))


def request_template(request: HttpRequest) -> HttpResponse:
    return attachment(request_table_template(), "requests", "csv", "text/csv")


def _preview(request: HttpRequest, read: InstanceFile) -> HttpResponse:
    problem = read.problem
    context = {
        "read": read,
        "draft": uploads.hold(read, access.owner_of(request)),
        "requests": Shown(requests_table(problem, limit=50), api=""),
        "impossible": [
            (problem.request_name(row), reason)
            for row, reason in impossible_requests(problem).items()
        ],
    }
    return render(request, "preview.html", context | _describe(problem))


def _saved(request: HttpRequest, instance: Instance, is_new: bool) -> HttpResponse:
    text = f"Saved {instance}." if is_new else f"This problem is already here, as {instance}."
    messages.success(request, text)
    return redirect(instance)


def _describe(problem: Problem) -> dict[str, Any]:
    opens, closes = float(problem.early[0]), float(problem.late[0])
    facts = {
        "Problem": problem.kind.upper(),
        "Requests": f"{problem.requests:,} ({2 * problem.requests:,} stops)",
        "Fleet": problem.fleet or "no limit",
        "Ranked by": dict(OBJECTIVES)[problem.objective],
        "Distances": problem.metric.description,
    }
    if problem.features:
        facts["Has"] = ", ".join(feature for feature in Feature if feature in problem.features)
    if not has_plain_form(problem):
        return {"facts": facts, "map": route_map(problem), "fleet": Shown(fleet_table(problem), "")}
    facts["Capacity"] = f"{problem.capacity:g}" if math.isfinite(problem.capacity) else "no limit"
    if math.isfinite(closes):
        hours = format_time(opens, problem.clock), format_time(closes, problem.clock)
        facts["Depot open"] = " to ".join(hours)
    if problem.matrix is None and problem.geographic:
        facts["Speed"] = f"{60 * problem.speed:g} km/h"
    elif problem.speed != 1:
        facts["Speed"] = f"{problem.speed:g}"
    return {"facts": facts, "map": route_map(problem)}
