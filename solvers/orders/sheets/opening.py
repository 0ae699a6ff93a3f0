"""A spreadsheet as rows of text."""

import csv
import io
from collections.abc import Iterator

from solvers.errors import InputError
from solvers.files.archive import ODS_ENTRY, WORKBOOK_ENTRY, open_zip
from solvers.files.limits import MAX_WORKBOOK_BYTES
from solvers.files.text import OLD_EXCEL, Document
from solvers.orders.sheets.cell_text import tidy
from solvers.orders.sheets.ods import ods_grids
from solvers.orders.sheets.rows import Row, Sheet
from solvers.orders.sheets.xls import xls_grids
from solvers.orders.sheets.xlsx import xlsx_sheets

DELIMITERS = ",;\t| "


def sheets(document: Document) -> list[Sheet]:
    """Each sheet of a workbook, or each way of splitting a text into cells."""
    if document.is_binary:
        return _workbook_sheets(document.data)
    head = document.text[: 1 << 16]
    return [Sheet("", mark, _text_rows(document.text, mark)) for mark in DELIMITERS if mark in head]


def _workbook_sheets(data: bytes) -> list[Sheet]:
    if data.startswith(OLD_EXCEL):
        return [grid.sheet() for grid in xls_grids(data)]
    with open_zip(io.BytesIO(data), MAX_WORKBOOK_BYTES) as archive:
        names = archive.namelist()
    if WORKBOOK_ENTRY in names:
        return xlsx_sheets(data)
    if ODS_ENTRY in names:
        return [grid.sheet() for grid in ods_grids(data)]
    raise InputError("this zip is no xlsx or ods workbook; import_data takes archives of files")


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for record in reader:
            cells = list(map(tidy, record))
            if any(cells):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"cannot be read as CSV: {error}", line=line) from error


def _lines(text: str) -> Iterator[str]:
    """Lazily, since most files are only glanced at."""
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end
