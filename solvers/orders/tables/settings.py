"""Settings such as `Van capacity, 1000`: above the header, beside it, or on their own sheet."""

import re
from itertools import islice, pairwise

from solvers.orders.notation.kinds import Kind, kind_of
from solvers.orders.sheets.rows import Row
from solvers.orders.tables.table import MAX_COLUMNS, Table, distinct

_SETTING = re.compile(r"([^\d:=]+?(?:\(.*\))?) ?[:= ] ?(-?[0-9].*)")


def add_settings(table: Table, rows: list[Row]) -> None:
    """Each label with a value becomes one more column. Other lines are remarks."""
    for row in rows:
        pairs = _pairs(row)
        table.remarks += [row] * (not pairs and any(row.cells))
        for title, value in islice(pairs, MAX_COLUMNS - len(table.settings)):
            table.settings.append((distinct([*table.titles, title])[-1], Row(row.line, [value])))


def beside_header(table: Table) -> Row:
    """The last titles, if they stand over nothing and hold a value: `Capacity:`, `1000`."""
    used = [index for index in range(len(table.header.cells)) if table.values(index)]
    cells = table.header.cells[max(used, default=MAX_COLUMNS) + 1 :]
    cells = [cell for cell in cells if not cell.startswith("column ")]
    has_value = any(":" in cell or kind_of([cell]) is not Kind.TEXT for cell in cells)
    return Row(table.header.line, cells if has_value else [""])


def _pairs(row: Row) -> list[tuple[str, str]]:
    # A comma that groups digits also splits the cell: `Capacity: 1,000 kg`.
    joined = re.sub(r"(?<=[ :=\t][0-9])\t(?=[0-9]{3}\b)", "", "\t".join(row.cells))
    row = Row(row.line, joined.split("\t")) if row.cells[0].lower().rstrip(":") != "depot" else row
    cells = [
        cell
        for cell, before in zip(row.cells, ["", *row.cells], strict=False)
        if cell and cell != before
    ]
    if len(cells) == 3 and cells[0].lower().rstrip(":") == "depot":
        return [("depot", f"{cells[1]}; {cells[2]}")]
    pairs = []
    for cell, following in pairwise([*cells[:MAX_COLUMNS], ""]):
        if kind_of([cell]) is not Kind.TEXT:
            continue
        if match := _SETTING.fullmatch(cell[:100]):
            pairs.append((match[1].strip(), match[2]))
        elif kind_of([following]) not in (Kind.TEXT, Kind.EMPTY):
            pairs.append((cell.rstrip(":= "), following))
    return pairs
