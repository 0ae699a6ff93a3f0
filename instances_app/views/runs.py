"""The pages that list, submit and show runs."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from instances_app import access
from instances_app.filters import RunFilter
from instances_app.forms.run import RunForm, initial_from_routes, initial_from_run
from instances_app.jobs.cancel import cancel
from instances_app.jobs.status import waiting_for
from instances_app.models import Instance, Run, Solution
from instances_app.models.solution import summary
from instances_app.pictures.charts import progress_chart
from instances_app.plans.orders import has_own_orders
from instances_app.plans.plan import version_of
from instances_app.standings.bounds import is_disputed
from instances_app.tables.listings import runs_table
from instances_app.views.common import writer_required
from instances_app.views.plans import plan_page
from instances_app.views.routes import routes_context, standing
from instances_app.views.tables import api_address, show_rows
from solvers.dispatch.again import BY_HAND


def run_list(request: HttpRequest) -> HttpResponse:
    filters = RunFilter(request.GET, access.visible(request, Run.objects.all()))
    api = api_address(reverse("api:run-list"), request, filters.filters)
    shown = show_rows(request, filters.qs, runs_table, api, filters.filters["sort"].param_map)
    live = any(row["state"].value in ("queued", "running") for row in shown.table.rows)
    return render(request, "run_list.html", {"filters": filters.form, "shown": shown, "live": live})


@writer_required
def new_run(request: HttpRequest) -> HttpResponse:
    posted = request.method == "POST"
    instances = access.visible(request, Instance.objects.available().whole())
    form = (
        RunForm(instances, request.POST)
        if posted
        else RunForm(instances, initial=_initial(request))
    )
    if form.is_valid() and (run := form.submit(access.owner_of(request))):
        return redirect(run)
    warm = form["warm_start"].value() not in (None, "", "null")
    return render(request, "run_form.html", {"form": form, "warm": warm})


def run_detail(request: HttpRequest, pk: int) -> HttpResponse:
    runs = Run.objects.select_related("instance", "owner", "experiment").judged()
    run = access.get_visible(request, runs, pk)
    run.withdraw_false_claims()
    version = version_of(run)
    if (version or has_own_orders(run.instance)) and "research" not in request.GET:
        if run.has_plan:
            return plan_page(request, run)
        if version and (run.keeping or run.instance.format != "JSON"):  # a researcher watches
            facts = {
                "run": run,
                "plan_version": version,
                "live": run.active,
                "waiting_for": waiting_for(run),
            }
            return render(
                request, "planning.html", facts | {"manageable": access.may_manage(request, run)}
            )
    solution = Solution.objects.filter(run=run).defer("routes").first()
    context: dict[str, Any] = standing(run.instance, solution) | {
        "run": run,
        "live": run.active,
        "waiting_for": waiting_for(run),
        "manageable": access.may_manage(request, run),
        "command": None if run.keeping or run.algorithm == BY_HAND else _command(run),
        "plan": version and {"version": version, "successor": version.superseded_by()},
    }
    if run.distance is not None:
        context["outcome"] = summary(run.objective, run.vehicles, run.distance, run.cost)
    if run.result and not run.active:
        left = run.result["unserved"]
        context["missing"] = [item for item in left if item.get("price") is None]
        context["left"] = [item for item in left if item.get("price") is not None]
    context["disputed"] = is_disputed(run, context["best"])
    context["chart"] = progress_chart(run, context["best"])
    if run.routes and not run.active:
        context |= routes_context(request, run)
    return render(request, "run.html", context)


@require_POST
@writer_required
def cancel_run(request: HttpRequest, pk: int) -> HttpResponse:
    run = access.get_visible(request, Run.objects.all(), pk)
    access.require_manager(request, run)
    cancel(Run.objects.filter(pk=pk))
    return redirect(run)


def _initial(request: HttpRequest) -> dict[str, Any]:
    """The form's first values: from a run to repeat or continue, or from a solution."""
    try:
        if pk := request.GET.get("repeat"):
            return initial_from_run(access.get_visible(request, Run.objects.all(), pk))
        if pk := request.GET.get("continue"):
            run = access.get_visible(request, Run.objects.all(), pk)
            return initial_from_run(run) | initial_from_routes(run)
        if pk := request.GET.get("solution"):
            return initial_from_routes(access.get_visible(request, Solution.objects.all(), pk))
    except ValueError as error:
        raise Http404 from error
    return {
        key: request.GET[key]
        for key in ("instance", "algorithm", "time_limit")
        if key in request.GET
    }


def _command(run: Run) -> str:
    """The same search on the command line, given the instance's download."""
    flags = {
        "--algorithm": run.algorithm,
        "--time-limit": run.time_limit and f"{run.time_limit:g}",
        "--iterations": run.iterations,
        "--seed": run.seed,
        "--objective": run.objective,
        "--vehicles": run.fleet,
        "--warm-start": "START.txt" if run.warm_start else None,
    }
    words = ["pdsite", "solve", f"{slugify(run.instance.name)}.json"]
    words += [f"{flag} {value}" for flag, value in flags.items() if value is not None]
    words += [f"--param {name}={value}" for name, value in run.parameters.items()]
    return " ".join(words)
