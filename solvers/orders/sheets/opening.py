"""A spreadsheet as rows of text."""

import csv
from collections.abc import Iterator

from solvers.errors import InputError
from solvers.files.text import Document
from solvers.orders.sheets.rows import Row, Sheet
from solvers.orders.sheets.xlsx import workbook_sheets

DELIMITERS = ",;\t| "


def sheets(document: Document) -> list[Sheet]:
    """Each sheet of a workbook, or each way of splitting a text into cells."""
    if document.is_zip:
        return workbook_sheets(document.data)
    head = document.text[: 1 << 16]
    return [Sheet("", mark, _text_rows(document.text, mark)) for mark in DELIMITERS if mark in head]


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for record in reader:
            cells = [" ".join(cell.split()) for cell in record]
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
