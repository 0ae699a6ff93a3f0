"""The pages of the leaderboard, the comparison and the thesis's tables."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode

from instances_app.catalog.sets import NOT_FETCHED, SETS
from instances_app.catalog.thesis import CITATION
from instances_app.models import Family, Instance, PublishedResult
from instances_app.standings.comparison import ComparisonQuery
from instances_app.standings.leaderboard import LeaderboardQuery
from instances_app.standings.methods import ORIGINS
from instances_app.standings.thesis import BOUND_SETTINGS, CAPTIONS, thesis_table
from instances_app.tables.table import MISSING, Table
from instances_app.views.tables import api_address, show, show_classes, show_head_to_head

FIRST_COMPARISON = (
    "set=li-lim&size=100&method=published:Ropke06&method=published:ILS-MRD&method=run:lns"
)
RARE_ORIGINS = ("import", "submission", "experiment")  # their lists start folded


def leaderboard(request: HttpRequest) -> HttpResponse:
    context = _table_context(request, LeaderboardQuery(request.GET), "api:leaderboard")
    return render(request, "leaderboard.html", context)


def comparison(request: HttpRequest) -> HttpResponse:
    if not request.GET:
        return redirect(f"{request.path}?{FIRST_COMPARISON}")
    query = ComparisonQuery(request.GET)
    context = _table_context(request, query, "api:comparison")
    if query.is_valid():
        addresses = (
            api_address(reverse(f"api:comparison-{name}"), request, query.fields)
            for name in ("pairs", "profile")
        )
        context |= show_head_to_head(query.head_to_head, *addresses)
        context["absent"] = [entrant.title for entrant in query.entrants if not entrant.scores]
    chosen = request.GET.getlist("method")
    context |= {"chosen": chosen, "rare": [ORIGINS[origin] for origin in RARE_ORIGINS]}
    context["rare_chosen"] = any(key.partition(":")[0] in RARE_ORIGINS for key in chosen)
    return render(request, "comparison.html", context)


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
        address = api_address(reverse(api_name), request, query.fields)
        context["by_class"] = show_classes(table, address)
        missing = query.instances().filter(available=False)
        context["files_missing"] = missing.exclude(family__in=NOT_FETCHED).exists()
        if chosen := query.cleaned_data["set"]:
            context |= {
                "about": SETS[chosen],
                "not_fetched": SETS[chosen].files and missing.exists(),
            }
    return context


def _facets(request: HttpRequest) -> dict[str, Any]:
    """The sets that exist, and the sizes and classes within the chosen one."""
    rows = Instance.objects.listed().order_by().values_list("family", "size", "category").distinct()
    within = [row for row in rows if row[0] == request.GET.get("set")]
    families = {family for family, _, _ in rows}
    return {
        "sets": [family for family in Family if family in families],
        "sizes": [str(size) for size in sorted({size for _, size, _ in within})],
        "classes": sorted({category for _, _, category in within if category}),
    }


def _files_missing(table: Table) -> bool:
    return any(row["instance"].mark is MISSING for row in table.rows)
