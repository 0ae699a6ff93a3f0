"""The page that adds, edits or drops a row of an upload's table."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from instances_app import access
from instances_app.catalog import drafts
from instances_app.forms.instance import RowForm
from instances_app.models import Draft
from instances_app.views.common import writer_required
from solvers.orders import roles
from solvers.orders.reader import Reading
from solvers.orders.sheets.rows import Row


@writer_required
def edit_row(request: HttpRequest, key: str, kind: str, line: int | None = None) -> HttpResponse:
    draft = get_object_or_404(access.own(request, Draft.objects.all()), pk=key)
    reading = drafts.reading_of(draft)
    if reading is None or kind not in reading.book.tables:
        raise Http404
    table = reading.book.tables[kind]
    row = (
        next((row for row in table.rows if row.line == line), None)
        if line
        else Row(table.end + 1, [])
    )
    if row is None:
        raise Http404
    form = RowForm(table, row, request.POST if request.method == "POST" else None)
    if "drop" in request.POST:
        drafts.edit(draft, kind, dict.fromkeys(_lines_of_order(reading, kind, row)))
    elif form.is_valid():
        drafts.edit(draft, kind, {row.line: form.cells})
    else:
        context = {"draft": draft, "form": form, "noun": kind.removesuffix("s"), "line": line}
        return render(request, "row_form.html", context)
    return redirect(draft)


def _lines_of_order(reading: Reading, kind: str, row: Row) -> list[int]:
    """With a row for each stop, an order goes with both of its rows."""
    names = reading.mapping.having("request")
    if kind != roles.ORDERS or not reading.mapping.row_per_stop or not names:
        return [row.line]
    name = row.cell(index := names[0].index)
    twins = [other.line for other in reading.book.orders.rows if other.cell(index) == name]
    return twins if name and len(twins) == 2 else [row.line]
