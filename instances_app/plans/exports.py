"""A plan as CSV, as a workbook and as GeoJSON."""

import io
import json
from dataclasses import replace
from typing import Any

from instances_app.plans.plan import Plan
from instances_app.plans.tables import rounds_table, stops_table
from instances_app.tables import exports
from instances_app.tables.table import EMPTY, Table
from solvers.errors import InputError

WIDEST = 45  # characters


def to_csv(plan: Plan) -> str:
    """With the mark by which a spreadsheet knows UTF-8."""
    return "\ufeff" + exports.to_csv(stops_table(plan))


def to_xlsx(plan: Plan) -> bytes:
    from openpyxl import Workbook  # slow to import

    stops = stops_table(plan)
    served = [row for row in stops.rows if "unserved" not in row]
    book = Workbook()
    book.remove(book.active)
    _add_sheet(book, "Stops", _without_empty_columns(replace(stops, rows=served)))
    _add_sheet(book, "Vehicles", rounds_table(plan))
    if plan.unserved:
        _add_sheet(
            book, "Unserved", _without_empty_columns(replace(stops, rows=stops.rows[len(served) :]))
        )
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _without_empty_columns(table: Table) -> Table:
    filled = {key for row in table.rows for key, cell in row.items() if cell.value is not None}
    return replace(table, columns=[column for column in table.columns if column.key in filled])


def _add_sheet(book: Any, title: str, table: Table) -> None:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for index, column in enumerate(table.columns, 1):
        values = [
            column.title,
            *(row.get(column.key, EMPTY).value for row in (*table.rows, table.totals)),
        ]
        for line, value in enumerate(values, 1):
            if isinstance(value, str):
                cell = sheet.cell(line, index, ILLEGAL_CHARACTERS_RE.sub("", value))
                cell.data_type = "s"  # never a formula
            elif value is not None:
                cell = sheet.cell(line, index, value)
                cell.number_format = f"0.{'0' * (column.digits or 2)}" if value % 1 else "0"
        head = sheet.cell(1, index)
        head.font = Font(bold=True)
        longest = max(len(value) for value in values if isinstance(value, str))
        sheet.column_dimensions[head.column_letter].width = min(WIDEST, max(longest, 9) + 2)


def to_geojson(plan: Plan) -> str:
    """A line for each vehicle, straight from stop to stop, and a point for each stop.

    A break on the way has no point.
    """
    if not plan.problem.geographic:
        raise InputError("GeoJSON needs latitude and longitude", field="download")
    rounds, stops = rounds_table(plan), stops_table(plan)
    features = [
        _feature(
            "LineString",
            [call.stop.point[::-1] for call in one.calls if call.stop.point],
            rounds.values(row),
        )
        for one, row in zip(plan.rounds, rounds.rows, strict=True)
    ]
    for values in map(stops.values, stops.rows):
        point = [values.pop("longitude"), values.pop("latitude")]
        features += [_feature("Point", point, values)] * (None not in point)
    return json.dumps({"type": "FeatureCollection", "features": features})


def _feature(kind: str, coordinates: list[Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }
