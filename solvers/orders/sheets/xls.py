"""An xls workbook, through xlrd, which knows its formats, its comments and its hidden rows."""

import datetime
import io
from functools import lru_cache
from typing import Any

from solvers.orders.sheets.cell_text import cell_text, tidy
from solvers.orders.sheets.grid import Grid, Room, damage_named
from solvers.orders.sheets.rows import Mark, Sign
from solvers.orders.sheets.xlsx import LONGEST_TIME

WHITE = (255, 255, 255)


@lru_cache(maxsize=1)
@damage_named()
def xls_grids(data: bytes) -> list[Grid]:
    import xlrd

    quiet, room = io.StringIO(), Room()
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=quiet
    )
    return [_grid(book, sheet, room) for sheet in book]


def _grid(book: Any, sheet: Any, room: Room) -> Grid:
    grid = Grid(sheet.name, bool(sheet.visibility))
    for row, cells in enumerate(sheet.get_rows()):
        room.take(len(cells) + 1)
        grid.cells.append([_text(book, cell) for cell in cells])
        for column, cell in enumerate(cells):
            grid.marks[row] += [Mark(column, *sign) for sign in _signs(book, cell)]
    grid.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
    for (row, column), note in sheet.cell_note_map.items():
        grid.marks[row].append(Mark(column, Sign.COMMENT, tidy(note.text)))
    for top, bottom, left, right in sheet.merged_cells:
        grid.merge(range(top, bottom), range(left, right), room)
    return grid


def _text(book: Any, cell: Any) -> str:
    import xlrd

    value, shown = cell.value, book.format_map.get(book.xf_list[cell.xf_index].format_key)
    if cell.ctype == xlrd.XL_CELL_DATE and value <= LONGEST_TIME:
        value = datetime.timedelta(days=value)
    elif cell.ctype == xlrd.XL_CELL_DATE:
        value = xlrd.xldate_as_datetime(value, book.datemode)
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        value = bool(value)
    elif cell.ctype == xlrd.XL_CELL_ERROR:
        value = xlrd.error_text_from_code[value]
    return cell_text(value, (shown and shown.format_str) or "")


def _signs(book: Any, cell: Any) -> list[tuple[Sign, str]]:
    if cell.value == "":
        return []
    style = book.xf_list[cell.xf_index]
    signs = [(Sign.STRUCK, "")] * bool(book.font_list[style.font_index].struck_out)
    colour = book.colour_map.get(style.background.pattern_colour_index)
    if style.background.fill_pattern and colour not in (None, WHITE):
        signs.append((Sign.COLOUR, str(colour)))
    return signs
