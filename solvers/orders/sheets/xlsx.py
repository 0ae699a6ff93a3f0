"""An xlsx workbook, through openpyxl."""

import datetime
import io
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import Any
from xml.etree.ElementTree import fromstring, iterparse
from zipfile import ZipFile

from solvers.files.archive import WORKBOOK_ENTRY
from solvers.orders.notation.kinds import NO_VALUE
from solvers.orders.sheets.cell_text import cell_text, tidy
from solvers.orders.sheets.grid import Grid, Room, damage_named
from solvers.orders.sheets.rows import Mark, Row, Sheet, Sign
from solvers.orders.sheets.xlsx_limit import cut_short

MAX_ROWS = 1 << 20  # Excel's own limit
LONGEST_TIME = 59  # days; a cell that shows 24:00 holds a date at the start of the calendar
WHITE = ("FFFFFFFF", "00FFFFFF", 0)  # the last is a theme's
# A sheet without these need not be parsed for its layout. A null byte means UTF-16.
_LAYOUT = re.compile(rb"""hidden\s*=\s*["'](?!false|0)|mergeCell|[<:]f[\s/>]|\x00""")
_TO_CALCULATE = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)""")

Formula = tuple[Grid, int, int]  # with its row and its column


def xlsx_sheets(data: bytes) -> list[Sheet]:
    short, long_paths = _opened(data)
    sheets = []
    for index, (path, grid) in enumerate(_load(short)):
        sheet = grid.sheet()
        if path in long_paths:
            rows = chain(sheet.rows, _rows_after(len(grid.cells), data, index))
            sheet = sheet._replace(rows=rows, long=True)
        sheets.append(sheet)
    return sheets


def _rows_after(line: int, data: bytes, index: int) -> Iterator[Row]:
    """Of a long sheet. Only a matrix is read so far."""
    yield from (row for row in _load(data)[index][1].rows() if row.line > line)


@lru_cache(maxsize=1)
@damage_named()
def _opened(data: bytes) -> tuple[bytes, set[str]]:
    with ZipFile(io.BytesIO(data)) as archive:
        return cut_short(archive) or (data, set())


@lru_cache(maxsize=2)  # a preview reads one file several times, and this is the slow part
@damage_named()
def _load(data: bytes) -> list[tuple[str, Grid]]:
    """Each sheet, with its path in the archive."""
    from openpyxl import load_workbook  # slow to import, and seldom needed

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    loaded, room, formulas = [], Room(), []
    for sheet in book.worksheets:
        grid = _grid(sheet, room)
        formulas += _add_layout(grid, book._archive.read(sheet._worksheet_path), room)
        _add_comments(grid, book._archive, sheet._worksheet_path)
        loaded.append((sheet._worksheet_path, grid))
    _mark_formulas(formulas, bool(_TO_CALCULATE.search(book._archive.read(WORKBOOK_ENTRY))))
    return loaded


def _grid(sheet: Any, room: Room) -> Grid:
    sheet.reset_dimensions()  # the declared size is often wrong
    grid = Grid(sheet.title, sheet.sheet_state != "visible")
    signs: dict[int, list[tuple[Sign, str]]] = {}  # by style
    for row, cells in enumerate(islice(sheet.iter_rows(), MAX_ROWS)):
        room.take(len(cells) + 1)
        grid.cells.append([_text(cell, sheet.parent.epoch) for cell in cells])
        for column, cell in enumerate(cells):
            if cell.value is not None and (style := cell._style_id):
                if style not in signs:
                    signs[style] = _signs(cell)
                grid.marks[row] += [Mark(column, *sign) for sign in signs[style]]
    return grid


def _text(cell: Any, epoch: datetime.datetime) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime):
        from openpyxl.utils.datetime import to_excel

        if 0 <= (days := to_excel(value, epoch)) <= LONGEST_TIME:
            value = datetime.timedelta(days=days)
    return cell_text(value, cell.number_format or "")


def _signs(cell: Any) -> list[tuple[Sign, str]]:
    font, fill = cell.font, cell.fill
    signs = [(Sign.STRUCK, "")] * bool(font.strike)
    if getattr(fill, "patternType", None) and fill.fgColor.value not in WHITE:
        signs.append((Sign.COLOUR, str(fill.fgColor.value)))
    if font.color and str(font.color.value).endswith("FF0000"):
        signs.append((Sign.COLOUR, "red"))
    return signs


def _add_layout(grid: Grid, xml: bytes, room: Room) -> list[Formula]:
    """What openpyxl's reading mode passes over: hidden rows, merged areas, and the formulas."""
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    formulas, line = [], 0
    for _, element in iterparse(io.BytesIO(xml)) if _LAYOUT.search(xml) else ():
        if element.tag.endswith("}row"):
            line, column = int(element.get("r", line + 1)), 0
            if element.get("hidden") in ("1", "true"):
                grid.hidden_rows.add(line - 1)
            for cell in element:
                column = coordinate_to_tuple(name)[1] if (name := cell.get("r")) else column + 1
                if cell.find("{*}f") is not None:
                    formulas.append((grid, line - 1, column - 1))
            element.clear()
        elif element.tag.endswith("}mergeCell"):
            left, top, right, bottom = range_boundaries(element.attrib["ref"])
            grid.merge(range(top - 1, bottom), range(left - 1, right), room)
    return formulas


def _mark_formulas(formulas: list[Formula], to_calculate: bool) -> None:
    """A program that writes formulas saves nothing for them, or 0. Excel saves "" as nothing."""
    saved = [grid.cells[row][column] for grid, row, column in formulas]
    zeros = [text.partition(" ")[0].strip("0:") == "" for text in saved]
    never = not any(saved) or (to_calculate and all(zeros))
    perhaps = to_calculate or all(zeros)
    for (grid, row, column), text, is_zero in zip(formulas, saved, zeros, strict=True):
        if never:
            grid.cells[row][column] = NO_VALUE
        elif perhaps and is_zero and text:
            grid.marks[row].append(Mark(column, Sign.ZERO))


def _add_comments(grid: Grid, archive: ZipFile, path: str) -> None:
    from openpyxl.packaging.relationship import get_dependents, get_rels_path
    from openpyxl.utils import coordinate_to_tuple

    links = get_rels_path(path)
    for link in get_dependents(archive, links) if links in archive.namelist() else ():
        if link.Type.endswith("/comments"):
            for comment in fromstring(archive.read(link.target)).iterfind(".//{*}comment"):
                line, column = coordinate_to_tuple(comment.attrib["ref"].partition(":")[0])
                text = "".join(part.text or "" for part in comment.iterfind(".//{*}t"))
                # A thread is saved as a comment too, after a notice to older programs.
                text = re.sub(r"(?s)^\[Threaded comment\].*?Comment:", "", text)
                grid.marks[line - 1].append(Mark(column - 1, Sign.COMMENT, tidy(text)))
