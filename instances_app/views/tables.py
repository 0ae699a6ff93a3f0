"""A table as a page shows it: sorted, paged and linked to its downloads."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict

from instances_app.pictures.charts import profile_chart
from instances_app.standings.head_to_head import HeadToHead
from instances_app.tables.classes import by_class
from instances_app.tables.table import Table

ROWS_PER_PAGE = 60


@dataclass(frozen=True)
class Shown:
    table: Table  # the rows of this page only
    api: str  # its address in the API, to which `download=` can be added
    page: Page[Any] | None = None
    sortable: Collection[str] = ()
    sort: str = ""


def api_address(path: str, request: HttpRequest, keys: Collection[str], **fixed: Any) -> str:
    """`path` with those of the page's query parameters that the API takes too."""
    query = QueryDict(mutable=True)
    for key in keys:
        query.setlist(key, [value for value in request.GET.getlist(key) if value])
    query.update({key: str(value) for key, value in fixed.items()})
    return f"{path}?{query.urlencode()}"


def show(request: HttpRequest, table: Table, path: str, filters: Collection[str] = ()) -> Shown:
    """Sort and page a table that is whole in memory."""
    keys = [column.key for column in table.shown]
    sort = request.GET.get("sort", "")
    if sort.removeprefix("-") not in keys:
        sort = ""
    page = Paginator(table.sorted_by(sort).rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    api = api_address(path, request, [*filters, "sort"] if sort else filters)
    return Shown(replace(table, rows=list(page)), api, page, keys, sort)


def show_classes(table: Table, api: str) -> Shown | None:
    """The whole table's summary, if it has several classes."""
    summary = by_class(table)
    return Shown(summary, f"{api}&by=class") if len(summary.rows) > 1 else None


def show_head_to_head(head_to_head: HeadToHead, pairs: str, profile: str) -> dict[str, Any]:
    """The context of parts/head_to_head.html, given the two addresses in the API."""
    if len(head_to_head.entrants) < 2:
        return {}
    return {
        "pairs": Shown(head_to_head.pairs, pairs),
        "profile": profile_chart(head_to_head.profile()),
        "profile_address": f"{profile}&download=svg",
        "by_vehicles": "vehicles" in head_to_head.objectives,
    }


def show_rows(
    request: HttpRequest,
    rows: QuerySet[Any],
    as_table: Callable[[Any], Table],
    api: str,
    sortable: Collection[str] = (),
) -> Shown:
    """Page stored rows in the database, where they are already sorted."""
    page = Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    return Shown(as_table(page.object_list), api, page, sortable, request.GET.get("sort", ""))
