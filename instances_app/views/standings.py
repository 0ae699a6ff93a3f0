"""The pages of the leaderboard, the comparison and the thesis's tables."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode

from instances_app.catalog.thesis import CITATION
from instances_app.models import Family, Instance, PublishedResult
from instances_app.standings.comparison import ComparisonQuery
from instances_app.standings.leaderboard import LeaderboardQuery
from instances_app.standings.thesis import BOUND_SETTINGS, CAPTIONS, thesis_table
from instances_app.tables.table import MISSING, Table
from instances_app.views.tables import show

FIRST_COMPARISON = (
    "set=li-lim&size=100&method=published:Ropke06&method=published:ILS-MRD&method=run:lns"
)


def leaderboard(request: HttpRequest) -> HttpResponse:
    context = _table_context(request, LeaderboardQuery(request.GET), "api:leaderboard")
    return render(request, "leaderboard.html", context)


def comparison(request: HttpRequest) -> HttpResponse:
    if not request.GET:
        return redirect(f"{request.path}?{FIRST_COMPARISON}")
    context = _table_context(request, ComparisonQuery(request.GET), "api:comparison")
    return render(request, "comparison.html", context | {"chosen": request.GET.getlist("method")})


def thesis(request: HttpRequest, number: int = 1) -> HttpResponse:
    if number not in CAPTIONS:
        raise Http404
    table = thesis_table(number)
    context = {
        "number": number,
        "captions": CAPTIONS,
        "citation": CITATION,
        "shown": show(request, table, reverse("api:thesis-table", args=[number])),
        "doubts": PublishedResult.objects.filter(table=number)
        .exclude(doubt="")
        .select_related("instance"),
        "files_missing": _files_missing(table),
        "reproduction": number in BOUND_SETTINGS and _bound_experiment(number, table),
    }
    return render(request, "thesis.html", context)


def _bound_experiment(number: int, table: Table) -> str:
    """The query that fills the experiment form with the runs of one table of bounds."""
    formulation, cuts, _ = BOUND_SETTINGS[number]
    query = {
        "name": f"The bounds of Table {number}",
        "set": Family.DUMITRESCU,
        "q": ",".join(sorted({row["instance"].value[:-1] for row in table.rows})),
        "seeds": "1",
        "algorithm": "root-bound",
        "parameters": f"formulation={formulation} cuts={cuts}",
        "time_limit": "",
    }
    return urlencode(query)


def _table_context(
    request: HttpRequest, query: LeaderboardQuery | ComparisonQuery, api_name: str
) -> dict[str, Any]:
    context: dict[str, Any] = {"query": query, **_facets(request)}
    if query.is_valid():
        table = query.table()
        context["shown"] = show(request, table, reverse(api_name), query.fields)
        context["files_missing"] = _files_missing(table)
    return context


def _facets(request: HttpRequest) -> dict[str, Any]:
    """The sets that exist, and the sizes and classes within the chosen one."""
    rows = Instance.objects.order_by().values_list("family", "size", "category").distinct()
    within = [row for row in rows if row[0] == request.GET.get("set")]
    families = {family for family, _, _ in rows}
    return {
        "sets": [family for family in Family if family in families],
        "sizes": [str(size) for size in sorted({size for _, size, _ in within})],
        "classes": sorted({category for _, _, category in within if category}),
    }


def _files_missing(table: Table) -> bool:
    return any(row["instance"].mark is MISSING for row in table.rows)
