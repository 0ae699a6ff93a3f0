"""An xlsx workbook as rows of text: what a person sees in its cells."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from itertools import chain, islice, product, repeat
from typing import Any, NamedTuple
from xml.etree.ElementTree import iterparse

from solvers.errors import InputError
from solvers.files.archive import WORKBOOK_ENTRY, open_zip
from solvers.files.limits import MAX_WORKBOOK_BYTES
from solvers.orders.notation.units import CURRENCY, unit_named
from solvers.orders.sheets.rows import Row, Sheet
from solvers.orders.sheets.xlsx_limit import cut_short

MAX_ROWS = 1 << 20  # Excel's own limit
MAX_CELLS = 5_000_000
NO_VALUE = "a formula without a saved value"
LONGEST_TIME = 59  # days; a cell that shows 24:00 holds a date at the start of the calendar
# A sheet without these need not be parsed for its layout. A null byte means UTF-16.
_LAYOUT = re.compile(rb"""hidden\s*=\s*["'](?!false|0)|mergeCell|[<:]f[\s/>]|\x00""")

Grid = list[list[str]]


class _Loaded(NamedTuple):
    title: str
    path: str
    hidden: bool
    grid: Grid
    hidden_lines: set[int]
    merged: list[str]


def workbook_sheets(data: bytes) -> list[Sheet]:
    short, long_paths = _opened(data)
    sheets = []
    for index, s in enumerate(_load(short)):
        long, merged = s.path in long_paths, any(map(_spans_rows, s.merged))
        rows = chain(_rows(s), _rows_after(len(s.grid), data, index)) if long else _rows(s)
        sheets.append(Sheet(s.title, "", rows, s.hidden, merged, long))
    return sheets


def _rows_after(line: int, data: bytes, index: int) -> Iterator[Row]:
    """Of a long sheet. Only a matrix is read so far."""
    yield from (row for row in _rows(_load(data)[index]) if row.line > line)


@lru_cache(maxsize=1)
def _opened(data: bytes) -> tuple[bytes, set[str]]:
    with open_zip(io.BytesIO(data), MAX_WORKBOOK_BYTES) as archive:
        names = archive.namelist()
        if "content.xml" in names:
            raise InputError("this is an OpenDocument file (.ods); save it as xlsx or CSV")
        if WORKBOOK_ENTRY not in names:
            raise InputError("this zip is no xlsx workbook; import_data takes archives of files")
        with _damage_named():
            return cut_short(archive) or (data, set())


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets all kinds through
        raise InputError(f"the workbook is damaged: {error!s:.200}") from error


def _spans_rows(area: str) -> bool:
    return len(set(re.findall("[0-9]+", area))) > 1


def _rows(sheet: _Loaded) -> Iterator[Row]:
    for line, cells in enumerate(sheet.grid, 1):
        if any(cells):
            yield Row(line, cells, line in sheet.hidden_lines)


@lru_cache(maxsize=2)  # a preview reads one file several times, and this is the slow part
@_damage_named()
def _load(data: bytes) -> list[_Loaded]:
    from openpyxl import load_workbook  # slow to import, and seldom needed

    @cache
    def book(saved: bool) -> Any:
        """With the values that were saved, or else with the formulas."""
        return load_workbook(io.BytesIO(data), read_only=True, data_only=saved)

    loaded, room = [], MAX_CELLS
    for index, sheet in enumerate(book(True).worksheets):
        hidden_lines, merged, has_formulas = _layout(sheet)
        formulas = _formulas(book(False).worksheets[index]) if has_formulas else repeat(())
        grid = _grid(sheet, formulas, book(True).epoch, room)
        room -= sum(len(row) + 1 for row in grid)
        for area in merged:
            room -= _spread(grid, area)
            _check_room(room)
        hidden, path = sheet.sheet_state != "visible", sheet._worksheet_path
        loaded.append(_Loaded(sheet.title, path, hidden, grid, hidden_lines, merged))
    return loaded


def _check_room(room: int) -> None:
    if room < 0:
        raise InputError(f"the workbook has over {MAX_CELLS:,} cells; use CSV")


def _formulas(sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()
    return sheet.iter_rows(values_only=True)


def _grid(
    sheet: Any, formula_rows: Iterator[Sequence[Any]], epoch: datetime.datetime, room: int
) -> Grid:
    sheet.reset_dimensions()  # the declared size is often wrong
    grid: Grid = []
    unsaved, computed = [], False
    rows = zip(sheet.iter_rows(), formula_rows, strict=False)
    for cells, formulas in islice(rows, MAX_ROWS):
        _check_room(room := room - len(cells) - 1)
        grid.append([_text(cell, epoch) for cell in cells])
        for index, (cell, formula) in enumerate(zip(cells, formulas, strict=False)):
            computed |= cell.value not in (None, formula)
            if cell.value is None and formula:
                unsaved.append((grid[-1], index))
    # A program that writes formulas saves no values at all. Excel saves "" as no value too.
    for row, index in [] if computed else unsaved:
        row[index] = NO_VALUE
    return grid


def _layout(sheet: Any) -> tuple[set[int], list[str], bool]:
    """What openpyxl's reading mode passes over: hidden lines, merged areas, and any formula."""
    hidden, merged, line, has_formulas = set(), [], 0, False
    with sheet._get_source() as source:
        xml = source.read()
    if _LAYOUT.search(xml):
        for _, element in iterparse(io.BytesIO(xml)):
            if element.tag.endswith("}row"):
                line = int(element.get("r", line + 1))
                if element.get("hidden") in ("1", "true"):
                    hidden.add(line)
                element.clear()
            elif element.tag.endswith("}mergeCell"):
                merged.append(element.attrib["ref"])
            elif element.tag.endswith("}f"):
                has_formulas = True
    return hidden, merged, has_formulas


def _spread(grid: Grid, area: str) -> int:
    """Give each cell of a merged area the area's value. Returns how many there are."""
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(area)
    rows = grid[top - 1 : bottom]
    size = len(rows) * (right - left + 1)
    if rows and size <= MAX_CELLS and len(rows[0]) >= left:
        for row, column in product(rows, range(left - 1, right)):
            row.extend([""] * (column + 1 - len(row)))
            row[column] = rows[0][left - 1]
    return size


def _text(cell: Any, epoch: datetime.datetime) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        from openpyxl.utils.datetime import to_excel

        if 0 <= (days := to_excel(value, epoch)) <= LONGEST_TIME:
            value = datetime.timedelta(days=days)
        elif value.time() == datetime.time() and "h" not in cell.number_format.lower():
            value = value.date()
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if type(value) not in (int, float):
        return " ".join(str(value).split())
    # This is a true number, so 1.234 must not look like grouped thousands.
    padding = "0" * (len(repr(value).partition(".")[2]) == 3)
    return f"{value!r}{padding} {_shown_unit(cell.number_format)}".strip()


@lru_cache(maxsize=256)
def _shown_unit(number_format: str) -> str:
    """The unit or currency that a format such as `0 "kg"` writes beside the number."""
    first = number_format.partition(";")[0]
    literal = "".join(a + b for a, b in re.findall(r'"([^"]*)"|\\(.)', first)).strip()
    if unit_named(literal):
        return literal
    currency = CURRENCY.search(re.sub(r"\[\$(.*?)(-\w+)?\]", r" \1 ", first))
    return currency[0] if currency else ""
