"""Template tags. Table rows are built here, since a template is far slower at it."""

from html import escape
from itertools import groupby
from typing import Any

from django import template
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

from instances_app.tables.table import EMPTY, Cell, Column, Row
from instances_app.views.tables import ROWS_PER_PAGE, Shown

register = template.Library()

# How a table may be set, with about the pixels of a character and of a cell's padding.
DENSITIES = (("", 8.6, 31), ("dense", 7.8, 20), ("dense denser", 7.2, 16))
ROOM = 1200  # pixels, on a screen of 1,280
LONG = 32  # characters, beyond which a text is cut off


@register.inclusion_tag("parts/table.html", takes_context=True)
def table(context: template.RequestContext, shown: Shown, empty: str = "") -> dict[str, Any]:
    columns = shown.table.shown
    groups = [(group, list(members)) for group, members in groupby(columns, lambda c: c.group)]
    edges = {members[0].key for _, members in groups[1:]}
    styles = [
        ("text" if c.digits is None else "number") + " edge" * (c.key in edges) for c in columns
    ]
    density = _density(columns, [*shown.table.rows[:ROWS_PER_PAGE], shown.table.totals])
    marks = {row.get(column.key, EMPTY).mark for row in shown.table.rows for column in columns}
    return {
        "shown": shown,
        "empty": empty,
        "density": density,
        "groups": groups if any(group for group, _ in groups) else [],
        "heads": [
            _head(context, shown, column, style)
            for column, style in zip(columns, styles, strict=True)
        ],
        "body": _rows(columns, styles, shown.table.rows, bool(density)),
        "totals": _rows(columns, styles, [shown.table.totals] if shown.table.totals else [], False),
        "legend": sorted(mark for mark in marks if mark and mark.symbol),
        "request": context.request,
    }


def _density(columns: list[Column], rows: list[Row]) -> str:
    """The loosest setting in which the table fits a laptop's screen, or else the tightest."""
    characters = 0
    for column in columns:
        texts = [column.title, *(column.display(row.get(column.key, EMPTY)) for row in rows)]
        characters += min(LONG, max(map(len, texts)))
    fitting = (
        name for name, one, cell in DENSITIES if one * characters + cell * len(columns) < ROOM
    )
    return next(fitting, DENSITIES[-1][0])


def _head(
    context: template.RequestContext, shown: Shown, column: Column, style: str
) -> dict[str, str]:
    head = {"title": column.title, "style": style}
    if column.key in shown.sortable:
        query = context.request.GET.copy()
        query.pop("page", None)
        query["sort"] = f"-{column.key}" if shown.sort == column.key else column.key
        orders = {column.key: "ascending", f"-{column.key}": "descending"}
        head |= {"link": f"?{query.urlencode()}", "order": orders.get(shown.sort, "")}
    return head


def _rows(columns: list[Column], styles: list[str], rows: list[Row], dense: bool) -> SafeString:
    html = []
    for row in rows:
        html.append("<tr>")
        for place, (column, style) in enumerate(zip(columns, styles, strict=True)):
            content = _content(column, row.get(column.key, EMPTY), dense)
            opening, tag = ("td", "td") if place else ('th scope="row"', "th")
            html.append(f'<{opening} class="{style}">{content}</{tag}>')
        html.append("</tr>\n")
    return mark_safe("".join(html))


def _content(column: Column, cell: Cell, dense: bool) -> str:
    html = escape(text := column.display(cell))
    if dense and cell.brief:
        html = f'<abbr title="{html}">{escape(cell.brief)}</abbr>'
    elif column.digits is None and len(text) > LONG:
        html = f'<span class="long" title="{html}">{html}</span>'
    if cell.link:
        html = f'<a href="{reverse(cell.link[0], args=cell.link[1:])}">{html}</a>'
    if mark := cell.mark:
        hint = escape(f"{mark.meaning}: {cell.hint}" if cell.hint else mark.meaning)
        symbol = f'<abbr title="{hint}">{mark.symbol}</abbr>' if mark.symbol else ""
        html = f'<span class="mark {mark.style}">{html}{symbol}</span>'
    return html


@register.filter
def duration(seconds: float) -> str:
    """A rough length of time, in the unit that suits it."""
    for unit, length in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {unit}"
    return f"{seconds:.0f} seconds"
