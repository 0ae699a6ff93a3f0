"""The pages that plan, list and report experiments."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from instances_app import access
from instances_app.catalog.sets import needs_fetching
from instances_app.forms.base import InputForm
from instances_app.forms.experiment import ExperimentForm
from instances_app.jobs.cancel import cancel
from instances_app.jobs.experiments import thesis_plan
from instances_app.models import Experiment, Run
from instances_app.standings.report import Report
from instances_app.tables.listings import experiments_table, run_counts
from instances_app.views.common import writer_required
from instances_app.views.tables import show, show_classes, show_head_to_head, show_rows
from solvers.registry import ALGORITHMS


def experiment_list(request: HttpRequest) -> HttpResponse:
    api = f"{reverse('api:experiment-list')}?"
    shown = show_rows(request, Experiment.objects.all(), experiments_table, api)
    return render(request, "experiment_list.html", {"shown": shown})


@writer_required
def new_experiment(request: HttpRequest) -> HttpResponse:
    """The first submission shows the estimate, and the button beside that queues the runs."""
    posted = request.method == "POST"
    form = ExperimentForm(request.POST) if posted else ExperimentForm(initial=request.GET.dict())
    context = {"form": form, "algorithms": ALGORITHMS.values()}
    if posted and form.is_valid():
        with form.showing_input_errors():
            plan = form.plan()
            if "queue" in request.POST:
                return redirect(plan.queue(access.owner_of(request)))
            context |= {"plan": plan, "estimate": plan.estimate()}
    return render(request, "experiment_form.html", context)


@writer_required
def reproduce_thesis(request: HttpRequest) -> HttpResponse:
    form = InputForm({})
    context = {"form": form, "files_missing": needs_fetching()}
    with form.showing_input_errors():
        plan = thesis_plan()
        context |= {"plan": plan, "estimate": plan.estimate()}
        if request.method == "POST":
            return redirect(plan.queue(access.owner_of(request)))
    return render(request, "reproduce.html", context)


def experiment_detail(request: HttpRequest, pk: int) -> HttpResponse:
    experiment = get_object_or_404(Experiment, pk=pk)
    counts = run_counts([experiment])[pk]
    waiting = counts[Run.State.QUEUED] + counts[Run.State.RUNNING]
    report = Report(experiment)
    results = report.results()
    address = {
        n: reverse(f"api:experiment-{n}", args=[pk]) for n in ("results", "pairs", "profile")
    }
    context = {
        "experiment": experiment,
        "counts": counts,
        "total": sum(counts.values()),
        "ended": sum(counts.values()) - waiting,
        "live": waiting > 0,
        "manageable": access.may_manage(request, experiment),
        "results": show(request, results, address["results"]),
        "by_class": show_classes(results, f"{address['results']}?"),
        **show_head_to_head(report.head_to_head, f"{address['pairs']}?", f"{address['profile']}?"),
    }
    return render(request, "experiment.html", context)


@require_POST
@writer_required
def cancel_experiment(request: HttpRequest, pk: int) -> HttpResponse:
    experiment = get_object_or_404(Experiment, pk=pk)
    access.require_manager(request, experiment)
    cancel(experiment.runs.all())
    return redirect(experiment)
