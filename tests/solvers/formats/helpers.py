import io

import openpyxl
import pytest

from solvers.errors import InputError
from solvers.formats import ReadOptions, parse_instance


def parse(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return parse_instance(data, "sample.dat", ReadOptions(**options))


def read(content, **options):
    return parse(content, **options).problem


def workbook(*unnamed, change=lambda book: None, **named):
    """Each sheet is a list of rows, or CSV without quotes."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in [*((None, rows) for rows in unnamed), *named.items()]:
        sheet = book.create_sheet(title)
        for row in (
            [line.split(",") for line in rows.splitlines()] if isinstance(rows, str) else rows
        ):
            sheet.append([None if cell == "" else cell for cell in row])
    change(book)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        read(content, **options)
    return str(caught.value)


def doubts(content, **options):
    """Their messages, as one text."""
    return " ".join(doubt.message for doubt in parse(content, **options).doubts)
