"""A plan as a workbook, in which times are times and text is never a formula."""

import datetime
import io
import re
from dataclasses import replace
from typing import Any

from instances_app.plans.plan import Plan
from instances_app.plans.riders import riders_table
from instances_app.plans.tables import (
    SUPERSEDED,
    TIMES,
    rounds_table,
    standing,
    stops_table,
    superseded_cell,
)
from instances_app.tables.table import EMPTY, Column, Table

WIDEST = 45  # characters
MOMENTS = (*TIMES, "leaves", "ends", "pickup")  # the keys of columns
_CLOCK = re.compile(r"([0-9]{2}):([0-9]{2})(?: \+([0-9]+) d)?")


def to_xlsx(plan: Plan) -> bytes:
    from openpyxl import Workbook  # slow to import

    stops = stops_table(plan)
    served = [row for row in stops.rows if "unserved" not in row]
    tables = {
        "Stops": _without_empty_columns(replace(stops, rows=served)),
        "Vehicles": rounds_table(plan),
        "Unserved": _without_empty_columns(replace(stops, rows=stops.rows[len(served) :])),
        "Pickup times": riders_table(plan),
    }
    book = Workbook()
    book.remove(book.active)
    for title, table in tables.items():
        if table.rows or title in ("Stops", "Vehicles"):
            _fill(book.create_sheet(title), _with_standing(table, plan), plan)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _without_empty_columns(table: Table) -> Table:
    filled = {key for row in table.rows for key, cell in row.items() if cell.value is not None}
    return replace(table, columns=[column for column in table.columns if column.key in filled])


def _with_standing(table: Table, plan: Plan) -> Table:
    if not plan.successor or SUPERSEDED in table.columns:
        return table
    rows = [row | superseded_cell(plan) for row in table.rows]
    return replace(table, columns=[*table.columns, SUPERSEDED], rows=rows)


def _fill(sheet: Any, table: Table, plan: Plan) -> None:
    from openpyxl.styles import Font

    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.oddHeader.left.text = _printable(f"{plan.stamp} {standing(plan)}")[:120].replace(
        "&", "&&"
    )
    for index, column in enumerate(table.columns, 1):
        values = [row.get(column.key, EMPTY).value for row in (*table.rows, table.totals)]
        for line, value in enumerate(values, 2):
            _write(sheet.cell(line, index), _as_time(plan, column, value), column)
        _write(head := sheet.cell(1, index), column.title, column)
        head.font = Font(bold=True)
        longest = max(len(value) for value in (column.title, *values) if isinstance(value, str))
        sheet.column_dimensions[head.column_letter].width = min(WIDEST, max(longest, 9) + 2)


def _as_time(plan: Plan, column: Column, value: Any) -> Any:
    """The hours of another day count on, as 25:30."""
    if value is None or not plan.clock.known:
        return value
    if column.key == "duration":
        return datetime.timedelta(minutes=round(60 * value))
    if column.key not in MOMENTS or not plan.clock.of_day:
        return value
    match = _CLOCK.fullmatch(value if isinstance(value, str) else plan.clock.time(value))
    if match is None:
        return value
    hours, minutes, days = (int(part or 0) for part in match.groups())
    if days or hours == 24:
        return datetime.timedelta(days, minutes=60 * hours + minutes)
    return datetime.time(hours, minutes)


def _write(cell: Any, value: Any, column: Column) -> None:
    cell.value = _printable(value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"  # never a formula
    elif isinstance(value, datetime.time | datetime.timedelta):
        cell.number_format = "hh:mm" if isinstance(value, datetime.time) else "[h]:mm"
    elif value is not None:
        cell.number_format = f"0.{'0' * (column.digits or 2)}" if value % 1 else "0"


def _printable(text: str) -> str:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    return ILLEGAL_CHARACTERS_RE.sub("", text)
