"""An ods workbook: its values through calamine, and the rest of what it shows from its XML."""

import datetime
import io
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from solvers.files.archive import ODS_ENTRY
from solvers.orders.notation.units import parse_duration
from solvers.orders.sheets.cell_text import cell_text, tidy
from solvers.orders.sheets.grid import Grid, Room, damage_named
from solvers.orders.sheets.rows import Mark, Sign

PLAIN = ("", "none", "transparent", "#ffffff")

Styles = dict[str, list[tuple[Sign, str]]]
Placed = tuple[int, int, Element, Element]  # a row's and a column's number, the row and the cell


@lru_cache(maxsize=1)
@damage_named()
def ods_grids(data: bytes) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with ZipFile(io.BytesIO(data)) as archive:
        content = fromstring(archive.read(ODS_ENTRY))
    # A few bytes can repeat a cell a billion times, so they are counted before calamine starts.
    room, styles = Room(), _styles(content)
    tables = [list(_filled(t, room)) for t in content.iterfind("{*}body/{*}spreadsheet/{*}table")]
    book, grids = CalamineWorkbook.from_filelike(io.BytesIO(data)), []
    for sheet, cells in zip(book.sheets_metadata, tables, strict=True):
        grids.append(Grid(sheet.name, sheet.visible != SheetVisibleEnum.Visible))
        values = book.get_sheet_by_name(sheet.name).to_python(False) if cells else []
        _fill(grids[-1], values, cells, styles, room)
    return grids


def _fill(
    grid: Grid, values: list[list[Any]], cells: list[Placed], styles: Styles, room: Room
) -> None:
    grid.cells = [[cell_text(value) for value in row] for row in values]
    for row, column, around, cell in cells:
        if row < len(values) and column < len(values[row]):
            value = values[row][column]
            if isinstance(value, str) and _get(cell, "time-value"):  # from 24:00 on
                value = datetime.timedelta(minutes=parse_duration(value) or 0)
            grid.cells[row][column] = cell_text(value, _format(value, _words(cell)))
        if _get(around, "visibility") in ("collapse", "filter"):
            grid.hidden_rows.add(row)
        grid.marks[row] += [Mark(column, *s) for s in styles.get(_get(cell, "style-name"), [])]
        for note in cell.iterfind("{*}annotation"):
            grid.marks[row].append(Mark(column, Sign.COMMENT, _words(note)))
        down, across = (_count(cell, f"number-{axis}-spanned") for axis in ("rows", "columns"))
        if down * across > 1:
            grid.merge(range(row, row + down), range(column, column + across), room)


def _get(element: Element, name: str) -> str:
    """An attribute, of whichever namespace."""
    return next((value for key, value in element.items() if key.endswith(f"}}{name}")), "")


def _count(element: Element, name: str) -> int:
    return max(1, int(_get(element, name) or 1))


def _words(element: Element) -> str:
    return tidy(" ".join("".join(line.itertext()) for line in element.iterfind("{*}p")))


def _spans(elements: Iterable[Element], axis: str) -> Iterator[tuple[range, Element]]:
    start = 0
    for element in elements:
        yield range(start, start := start + _count(element, f"number-{axis}-repeated")), element


def _filled(table: Element, room: Room) -> Iterator[Placed]:
    width = area = 0
    for rows, around in _spans(table.iterfind(".//{*}table-row"), "rows"):
        for columns, cell in _spans(around, "columns"):
            if len(cell) or _get(cell, "value-type"):
                width = max(width, columns.stop)
                room.take(rows.stop * width - area)
                area = rows.stop * width
                yield from ((row, column, around, cell) for row in rows for column in columns)


def _styles(content: Element) -> Styles:
    found: Styles = {}
    for style in content.iterfind("{*}automatic-styles/{*}style"):
        signs = found[_get(style, "name")] = []
        for part in style:
            if _get(part, "text-line-through-style") not in PLAIN:
                signs.append((Sign.STRUCK, ""))
            if (colour := _get(part, "background-color").lower()) not in PLAIN:
                signs.append((Sign.COLOUR, colour))
    return found


def _format(value: object, shown: str) -> str:
    """The number format that would show the value so, as far as it matters here."""
    if not isinstance(value, int | float):
        return "h" * (":" in shown)
    if shown.startswith(("0", "(")) and re.fullmatch(r"[0-9 ()-]+", shown):
        return re.sub("[0-9]", "0", shown)
    if not (number := re.search(r"[0-9][0-9., ']*", shown)):
        return ""
    digits = re.sub("[^0-9]", "", number[0])
    decimals = len(re.sub(r"^[0-9 ']*[.,]?", "", number[0].strip()))
    size, step = int(digits) / 10**decimals, 10.0**-decimals
    # 1,200 may be grouped digits, so a scale needs the plain reading to be wrong.
    in_thousands = abs(int(digits) - abs(value)) > 1 and abs(size - abs(value) / 1000) < step
    in_thousands &= abs(size - abs(value)) > step
    return f'0{"," * in_thousands}"{shown.replace(number[0], "", 1)}"'
