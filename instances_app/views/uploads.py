"""The pages that take an upload from its file to an instance."""

import json
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from instances_app import access
from instances_app.api.base import attachment
from instances_app.api.routes import XLSX
from instances_app.catalog import drafts
from instances_app.catalog.sample_orders import sample_workbook
from instances_app.forms.instance import InstanceForm, PreviewForm
from instances_app.jobs import roads
from instances_app.models import Draft, Instance, OrderBook, RoadFetch
from instances_app.tables.problem import requests_table
from instances_app.views.common import within_upload_rate, writer_required
from instances_app.views.instances import describe
from instances_app.views.tables import Shown
from solvers.errors import InputError
from solvers.formats import InstanceFile, problem_to_json, request_table_template
from solvers.orders import roles
from solvers.orders.building.cells import CellError
from solvers.orders.reader import Reading, TableError
from solvers.problem.metrics import Metric
from solvers.stop import Stop
from solvers.verify.screening import Screening

SCREENING_SECONDS = 2
ROWS_PER_PAGE = 100
MOST_ERRORS = 200
SAVING = ("save", "plan")  # the names of buttons


@writer_required
def upload(request: HttpRequest) -> HttpResponse:
    form = InstanceForm(request.POST, request.FILES) if request.method == "POST" else InstanceForm()
    if form.is_valid() and within_upload_rate(request, form):
        with form.showing_input_errors("file"):
            draft = _start(request, form.cleaned_data)
            return _act(request, draft)
    return render(request, "upload.html", {"form": form, "has_roads": bool(settings.OSRM_URL)})


def _start(request: HttpRequest, fields: dict[str, Any]) -> Draft:
    """Raises InputError for a file that no correction in the preview could help."""
    draft = drafts.new_draft(fields, access.owner_of(request))
    _recall(request, draft)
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


def _recall(request: HttpRequest, draft: Draft) -> None:
    if drafts.recall_choices(draft):
        messages.info(request, "Your last choices for these titles have been applied.")


@writer_required
def preview(request: HttpRequest, key: str) -> HttpResponse:
    draft = access.own(request, Draft.objects.filter(pk=key)).first()
    if draft is None:
        messages.error(request, "That preview was already saved, or is over a day old.")
        return redirect("upload")
    if request.method != "POST":
        return _show(request, draft)
    if "forget" in request.POST:
        drafts.forget_choices(draft)
        return redirect(draft)
    if "visibility" not in request.POST:  # a bare confirmation
        return _act(request, draft, "save")
    form = PreviewForm(draft, drafts.reading_of(draft), request.POST, request.FILES)
    if form.is_valid() and (not request.FILES or within_upload_rate(request, form)):
        with form.showing_input_errors():
            _correct(request, draft, form)
            if not set(SAVING) & set(request.POST):
                return redirect(draft)
            shown = [] if form.changes_titles else form.doubts
            if drafts.accept(draft, shown, form.answers):
                return _act(request, draft)
            messages.warning(request, "Nothing is saved yet: that has raised new questions.")
            return redirect(draft)
    return _show(request, draft, form)


def _correct(request: HttpRequest, draft: Draft, form: PreviewForm) -> None:
    drafts.update(draft, form.cleaned_data)
    if form.changes_titles:
        _recall(request, draft)
    else:
        drafts.remember_choices(draft)
    draft.save()


def _act(request: HttpRequest, draft: Draft, button: str = "") -> HttpResponse:
    """Save it if a button says so and nothing is wrong; otherwise show the preview."""
    button = button or next((name for name in SAVING if name in request.POST), "")
    if not button:
        return _show(request, draft)
    try:
        saved = roads.save(draft, drafts.read(draft), then_plan=button == "plan")
    except InputError as error:
        return _show(request, draft, refusal=error)
    if isinstance(saved, RoadFetch):
        return redirect(saved)
    text = "Saved {}." if saved.is_new else "This problem is already here, as {}."
    messages.success(request, text.format(saved.instance))
    return redirect(saved.run or saved.instance)


def _show(
    request: HttpRequest,
    draft: Draft,
    form: PreviewForm | None = None,
    refusal: InputError | None = None,
) -> HttpResponse:
    context: dict[str, Any] = {"draft": draft, "has_roads": bool(settings.OSRM_URL)}
    try:
        file = drafts.read(draft)
        reading, errors = file.reading, [refusal] if refusal else []
        context |= _understood(draft, file)
    except TableError as error:
        reading, errors = error.reading, error.errors
    except InputError as error:
        reading, errors = None, [error]
    context |= {
        "form": form or PreviewForm(draft, reading),
        "reading": reading,
        "errors": [(e, _table_of(e, reading)) for e in errors[:MOST_ERRORS]],
        "error_count": len(errors),
        "tables": _tables(request, reading) if reading else [],
        "has_choices": any(key in draft.options for key in drafts.CHOICES),
    }
    return render(request, "preview.html", context)


def _table_of(error: InputError, reading: Reading | None) -> str:
    """That whose row is at fault, if one is."""
    if not reading or not isinstance(error, CellError):
        return ""
    return error.table if (error.line or 0) > reading.book.tables[error.table].header.line else ""


def _understood(draft: Draft, file: InstanceFile) -> dict[str, Any]:
    problem, on_roads = file.problem, draft.read_options.roads
    screening = Screening(problem, Stop(SCREENING_SECONDS).reached)
    impossible = (
        screening.too_much_for_any_vehicle() if on_roads else screening.impossible_requests()
    )
    context = describe(problem)
    if on_roads:
        context["facts"] |= {"Distances": "by road, fetched when you save"}
        context["facts"].pop("Speed", None)
    return context | {
        "read": file,
        "read_back": file.read_back,
        "warnings": file.besides_doubts(file.warnings),
        "notes": [n for n in file.notes[len(file.warnings) :] if not n.startswith("Columns ")],
        "straight": problem.metric is Metric.GREAT_CIRCLE and not on_roads,
        "requests": Shown(requests_table(problem, limit=50), api=""),
        "impossible": [(problem.request_name(row), why) for row, why in impossible.items()],
    }


def _tables(request: HttpRequest, reading: Reading) -> list[dict[str, Any]]:
    shown = []
    for kind, table in sorted(
        reading.book.tables.items(), key=lambda item: roles.SHEETS.index(item[0])
    ):
        page = Paginator(table.rows, ROWS_PER_PAGE).get_page(request.GET.get(kind))
        width = range(len(table.header.cells))
        left_out = {row.line for row in reading.mapping.left_out.get(kind, ())}
        rows = [(row.line, list(map(row.cell, width)), row.line in left_out) for row in page]
        shown.append({"kind": kind, "titles": table.header.cells, "rows": rows, "page": page})
    return shown


@require_POST
@writer_required
def revise(request: HttpRequest, pk: int) -> HttpResponse:
    """Start a new version. Without its table, an instance can only be replaced by a new file."""
    instance = access.get_visible(request, Instance.objects.available(), pk)
    book = OrderBook.objects.filter(instance=instance).first()
    if book and access.may_see_carried(request, instance):
        draft = Draft(**book.source_fields)
        draft.options.pop("strict", None)  # the preview asks instead
    else:
        content = json.dumps(problem_to_json(instance.problem)).encode()
        draft = drafts.of_file(content, f"{instance.name}.json")
    runs = instance.runs.filter(result__isnull=False, distance__isnull=False)
    asked = request.POST.get("run", "")
    draft.previous = (
        runs.filter(pk=asked) if asked.isdecimal() and len(asked) < 19 else runs
    ).first()
    draft.owner, draft.parent = access.owner_of(request), instance
    draft.name, draft.private = drafts.next_name(instance.name), instance.private or instance.public
    draft.titles = drafts.titles_of(draft)
    drafts.hold(draft)
    return redirect(draft)


def road_fetch(request: HttpRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(access.own(request, RoadFetch.objects.all()), pk=pk)
    if outcome := job.run or job.instance:
        return redirect(outcome)
    return render(request, "road_fetch.html", {"job": job, "live": job.active})


def request_template(request: HttpRequest) -> HttpResponse:
    return attachment(request_table_template(), "requests", "csv", "text/csv")


def sample_orders(request: HttpRequest) -> HttpResponse:
    return attachment(sample_workbook(), "sample-orders", "xlsx", XLSX)
