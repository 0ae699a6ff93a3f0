"""The pages on which a dispatcher changes a plan."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from instances_app import access
from instances_app.catalog import drafts
from instances_app.dispatch import edits, links, versions
from instances_app.dispatch.news import News
from instances_app.forms.day import DayForm, NewFileForm
from instances_app.forms.instance import RowForm
from instances_app.jobs import addresses
from instances_app.models import Draft, Instance, Run
from instances_app.plans.plan import Plan, version_of
from instances_app.plans.progress import progress_of
from instances_app.views.common import View, within_upload_rate, writer_required
from instances_app.views.preview import save
from solvers.errors import InputError
from solvers.orders.roles import ORDERS
from solvers.orders.sheets.rows import Row


def of_own_plan(view: Callable[..., HttpResponse]) -> View:
    """The view gets the plan in place of its run's id."""

    @wraps(view)
    def guarded(request: HttpRequest, pk: int, **arguments: Any) -> HttpResponse:
        run = access.get_visible(request, Run.objects.all(), pk)
        if not run.has_plan or (version := version_of(run)) is None:
            raise Http404
        if not access.may_run(request, version):
            raise PermissionDenied("Only the owner of a plan may change it.")
        try:
            return view(request, versions.working_plan(run), **arguments)
        except InputError as error:
            messages.error(request, f"Nothing has changed: {error}.")
            return redirect(run)

    return writer_required(guarded)


def _posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


@of_own_plan
def replan(request: HttpRequest, plan: Plan) -> HttpResponse:
    day = DayForm(plan, _posted(request))
    form = NewFileForm(_posted(request), request.FILES or None)
    if day.is_valid() and form.is_valid():
        with day.showing_input_errors():
            if not (file := form.cleaned_data["file"]):
                return redirect(versions.plan_again(plan, day.news))
            if within_upload_rate(request, form):
                draft = versions.draft_after(plan, day.news, access.owner_of(request))
                drafts.replace_file(draft, file)
                return _plan_if_clear(request, draft)
    progress = [progress_of(plan, one) for one in plan.rounds if plan.marks]
    return render(
        request, "replan.html", {"plan": plan, "day": day, "form": form, "progress": progress}
    )


@of_own_plan
def add_order(request: HttpRequest, plan: Plan) -> HttpResponse:
    day = DayForm(plan, _posted(request))
    news = day.news if day.is_valid() else News()
    draft = versions.draft_after(plan, news, access.owner_of(request))
    if (reading := drafts.reading_of(draft)) is None:
        raise InputError("these orders did not come from a table, so give a changed file")
    table = reading.book.orders
    count = 2 if reading.mapping.row_per_stop else 1
    rows = [Row(table.end + number, []) for number in range(1, count + 1)]
    forms = [RowForm(table, row, _posted(request), prefix="then" * k) for k, row in enumerate(rows)]
    if day.is_valid() and all(form.is_valid() for form in forms):
        if any(forms[0].cells):
            drafts.hold(draft)
            drafts.edit(
                draft, ORDERS, {row.line: form.cells for row, form in zip(rows, forms, strict=True)}
            )
            return _plan_if_clear(request, draft)
        forms[0].add_error(None, "Fill in the order.")
    return render(
        request, "add_order.html", {"plan": plan, "day": day, "forms": forms, "form": forms[0]}
    )


def _plan_if_clear(request: HttpRequest, draft: Draft) -> HttpResponse:
    """Or else to the preview, which has the faults and the questions."""
    draft.titles = drafts.titles_of(draft)
    if job := addresses.look_up(draft, then_plan=True):
        return redirect(job)
    drafts.hold(draft)
    return save(request, draft, then_plan=True) if drafts.is_clear(draft) else redirect(draft)


@require_POST
@of_own_plan
def undo(request: HttpRequest, plan: Plan) -> HttpResponse:
    return redirect(versions.undo(plan))


@require_POST
@of_own_plan
def use_given(request: HttpRequest, plan: Plan) -> HttpResponse:
    return redirect(edits.use_given(plan))


@require_POST
@of_own_plan
def change_link(request: HttpRequest, plan: Plan, link: int) -> HttpResponse:
    assert plan.version
    row = get_object_or_404(plan.version.day.links, pk=link)
    if "withdraw" in request.POST:
        plan.version.day.links.filter(pk=link).update(withdrawn=True)
    else:
        links.renew(plan, row)
    return redirect(f"{reverse('run', args=[plan.version.pk])}#drivers")


@require_POST
@writer_required
def first_plan(request: HttpRequest, pk: int) -> HttpResponse:
    """Orders that were saved without a plan, or that are to be served another day too."""
    instance = access.get_visible(request, Instance.objects.available(), pk)
    try:
        return redirect(versions.plan_first(instance, access.owner_of(request)))
    except InputError as error:
        messages.error(request, f"Nothing is planned: {error}")
        return redirect(instance)
