"""The page that shows how an upload was read, takes corrections, and saves it."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from instances_app import access
from instances_app.catalog import drafts, positions
from instances_app.dispatch.news import News
from instances_app.dispatch.versions import plan_revised_by
from instances_app.forms.day import DayForm
from instances_app.forms.instance import PreviewForm
from instances_app.jobs import addresses, roads
from instances_app.models import Draft, RoadFetch
from instances_app.pictures.street_map import sites_map
from instances_app.plans.orders import OWN_FORMATS
from instances_app.tables.problem import requests_table
from instances_app.views.common import within_upload_rate, writer_required
from instances_app.views.instances import describe
from instances_app.views.tables import Shown
from solvers.errors import InputError
from solvers.formats import InstanceFile
from solvers.orders import roles
from solvers.orders.building.cells import CellError
from solvers.orders.building.places import NoPosition
from solvers.orders.reader import Reading, TableError
from solvers.problem.metrics import Metric
from solvers.stop import Stop
from solvers.verify.screening import Screening

SCREENING_SECONDS = 2
ROWS_PER_PAGE = 100
MOST_ERRORS = 200
SAVING = ("save", "plan")  # the names of buttons


@writer_required
def preview(request: HttpRequest, key: str) -> HttpResponse:
    draft = access.own(request, Draft.objects.filter(pk=key)).first()
    if draft is None:
        messages.error(request, "That preview was already saved, or is over a day old.")
        return redirect("upload")
    if request.method != "POST":
        return show(request, draft)
    if "forget" in request.POST:
        drafts.forget_choices(draft)
        return redirect(draft)
    form = PreviewForm(draft, drafts.reading_of(draft), request.POST, request.FILES)
    day = DayForm(plan, request.POST) if (plan := plan_revised_by(draft)) else None
    if "visibility" not in request.POST:  # a bare confirmation
        return save(request, draft, then_plan=False)
    if day and day.is_valid() and (day.is_answered or "plan" in request.POST):
        draft.news = day.news.stored()
    is_told = not day or day.is_valid() or "plan" not in request.POST
    if is_told and form.is_valid() and (not request.FILES or within_upload_rate(request, form)):
        with form.showing_input_errors():
            return _go_on(request, draft, form)
    return show(request, draft, form, day=day)


def _go_on(request: HttpRequest, draft: Draft, form: PreviewForm) -> HttpResponse:
    """Take the corrections, and then do as the button says."""
    drafts.update(
        draft, form.cleaned_data | ({"roads": False} if form.cleaned_data["matrix"] else {})
    )
    if form.changes_titles:
        recall(request, draft)
    else:
        drafts.remember_choices(draft)
    if is_placing := form.site and ("place" in request.POST or form.cleaned_data["point"]):
        positions.set_position(draft, form.site.key, form.cleaned_data["point"])
    is_saving = bool(set(SAVING) & set(request.POST))
    may_wait = is_saving or not is_placing
    job = addresses.look_up(draft) if may_wait else None
    draft.save()
    if job or not is_saving:
        return redirect(job or draft.get_absolute_url() + "#positions" * bool(is_placing))
    if drafts.accept(draft, [] if form.changes_titles else form.doubts, form.answers):
        return save(request, draft, then_plan="plan" in request.POST)
    messages.warning(request, "Nothing is saved yet: that has raised new questions.")
    return redirect(draft)


def recall(request: HttpRequest, draft: Draft) -> None:
    if drafts.recall_choices(draft):
        messages.info(request, "Your last choices for these titles have been applied.")


def save(request: HttpRequest, draft: Draft, then_plan: bool) -> HttpResponse:
    """If nothing is wrong; otherwise show the preview."""
    try:
        saved = roads.save(draft, drafts.read(draft), then_plan)
    except InputError as error:
        return show(request, draft, refusal=error)
    if isinstance(saved, RoadFetch):
        return redirect(saved)
    if not saved.run:
        text = "Saved {}." if saved.is_new else "This problem is already here, as {}."
        messages.success(request, text.format(saved.instance))
    return redirect(saved.run or saved.instance)


def show(
    request: HttpRequest,
    draft: Draft,
    form: PreviewForm | None = None,
    refusal: InputError | None = None,
    day: DayForm | None = None,
) -> HttpResponse:
    context: dict[str, Any] = {"draft": draft, "has_roads": bool(settings.OSRM_URL)}
    context["pending"] = len(positions.locate(draft))
    Draft.objects.filter(pk=draft.pk).update(options=draft.options)
    try:
        file = drafts.read(draft)
        reading, errors = file.reading, [refusal] if refusal else []
        context |= _understood(draft, file)
    except TableError as error:
        reading, errors = error.reading, error.errors
    except InputError as error:
        reading, errors = None, [error]
    form = form or PreviewForm(draft, reading)
    if day is None and (plan := plan_revised_by(draft)):
        day = DayForm(plan, news=News.from_json(draft.news) if draft.news else None)
    unplaced = [site for site in form.sites if site.point is None]
    errors = [error for error in errors if not isinstance(error, NoPosition)]
    context |= {
        "form": form,
        "day": day and day.within("preview"),
        "reading": reading,
        "is_own": context.get("is_own") or reading is not None or day is not None,
        "errors": [(e, _table_of(e, reading)) for e in errors[:MOST_ERRORS]],
        "error_count": len(errors),
        "unplaced": unplaced,
        "has_geocoder": bool(settings.GEOCODER_URL),
        "tables": _tables(request, reading) if reading else [],
        "has_choices": any(key in draft.options for key in drafts.CHOICES),
    }
    if form.sites:
        context["street_map"] = sites_map(form.sites)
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
    is_own = file.format in OWN_FORMATS
    context: dict[str, Any] = describe(problem, file.details, for_dispatcher=is_own) | {
        "is_own": is_own
    }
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
