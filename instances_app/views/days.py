"""The page that lists a user's days, each with the versions of its plan."""

from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from instances_app import access
from instances_app.models import Day, PlanVersion
from instances_app.models.run import LARGE_FIELDS
from instances_app.views.common import writer_required

DAYS_PER_PAGE = 20


@writer_required
def day_list(request: HttpRequest) -> HttpResponse:
    versions = PlanVersion.objects.select_related("run").order_by("-number")
    versions = versions.defer("situation", *(f"run__{field}" for field in LARGE_FIELDS))
    days = access.own(request, Day.objects.prefetch_related(Prefetch("versions", versions)))
    page = Paginator(days, DAYS_PER_PAGE).get_page(request.GET.get("page"))
    rows = [(day, next((v for v in day.versions.all() if v.run.has_plan), None)) for day in page]
    return render(request, "days.html", {"page": page, "days": rows})


def day_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """An address that always leads to the plan that holds."""
    day = access.get_visible(request, Day.objects.all(), pk)
    return redirect(day.newest() or day.versions.last() or "days")
