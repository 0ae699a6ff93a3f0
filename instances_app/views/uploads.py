"""The pages that start an upload or a new version, and wait for its addresses and roads."""

from typing import Any

from django.conf import settings
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from instances_app import access
from instances_app.api.base import attachment
from instances_app.api.routes import XLSX
from instances_app.catalog import drafts
from instances_app.catalog.sample_orders import sample_workbook
from instances_app.forms.instance import InstanceForm, PreviewForm
from instances_app.jobs import addresses
from instances_app.models import Draft, Instance, RoadFetch, Run
from instances_app.views.common import within_upload_rate, writer_required
from instances_app.views.preview import SAVING, recall, save, show
from solvers.errors import InputError
from solvers.formats import request_table_template


@writer_required
def upload(request: HttpRequest, template: str = "upload.html") -> HttpResponse:
    form = InstanceForm(request.POST, request.FILES) if request.method == "POST" else InstanceForm()
    if form.is_valid() and within_upload_rate(request, form):
        with form.showing_input_errors("file"):
            return _act(request, _start(request, form.cleaned_data))
    servers = {"has_roads": bool(settings.OSRM_URL), "has_geocoder": bool(settings.GEOCODER_URL)}
    return render(request, template, {"form": form, **servers})


def _act(request: HttpRequest, draft: Draft) -> HttpResponse:
    is_saving, then_plan = bool(set(SAVING) & set(request.POST)), "plan" in request.POST
    if job := addresses.look_up(draft, is_saving, then_plan):
        return redirect(job)
    return save(request, draft, then_plan) if is_saving else show(request, draft)


def _start(request: HttpRequest, fields: dict[str, Any]) -> Draft:
    """Raises InputError for a file that no correction in the preview could help."""
    draft = drafts.new_draft(fields, access.owner_of(request))
    recall(request, draft)
    reading = drafts.reading_of(draft)
    has_customers, lacks_speed = reading is not None, False
    if reading is None:
        try:
            has_customers = drafts.read(draft).details is not None
        except InputError as error:
            if error.field not in PreviewForm.base_fields:
                raise
            has_customers = lacks_speed = error.field == "speed"
    draft.private = fields["visibility"] == "private" if fields["visibility"] else has_customers
    on_the_globe = (
        reading.mapping.geographic and not reading.book.matrix if reading else lacks_speed
    )
    if (
        settings.OSRM_URL
        and on_the_globe
        and not (draft.matrix or fields["speed"] or fields["metric"])
    ):
        draft.options["roads"] = True
    drafts.hold(draft)
    return draft


@require_POST
@writer_required
def revise(request: HttpRequest, pk: int) -> HttpResponse:
    """Start a new version, from the plan that is named or else from the last that there is."""
    instance = access.get_visible(request, Instance.objects.available().whole(), pk)
    carried = access.may_see_carried(request, instance)
    draft = drafts.of_version(instance, access.owner_of(request), carried)
    draft.previous = _last_plan(request, instance, request.POST.get("run", ""))
    draft.titles = drafts.titles_of(draft)
    drafts.hold(draft)
    return redirect(draft)


def _last_plan(request: HttpRequest, instance: Instance | None, asked: str) -> Run | None:
    """Orders that were saved without a plan have that of the version before."""
    runs = access.visible(request, Run.objects.filter(result__isnull=False, distance__isnull=False))
    runs = runs.filter(pk=asked) if asked.isdecimal() and len(asked) < 19 else runs
    while instance:
        if run := runs.filter(Q(instance=instance) | Q(instance__rest_of=instance)).first():
            return run
        instance = instance.parent
    return None


def road_fetch(request: HttpRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(access.own(request, RoadFetch.objects.all()), pk=pk)
    if outcome := job.run or job.instance:
        return redirect(outcome)
    if job.draft and job.state == RoadFetch.State.DONE:
        return redirect(job.draft)
    return render(request, "road_fetch.html", {"job": job, "live": job.active})


def request_template(request: HttpRequest) -> HttpResponse:
    return attachment(request_table_template(), "requests", "csv", "text/csv")


def sample_orders(request: HttpRequest) -> HttpResponse:
    return attachment(sample_workbook(), "sample-orders", "xlsx", XLSX)
