"""What a workbook's cells show, in xlsx, xls and ods."""

import datetime
import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

from solvers.files.text import Document
from solvers.formats import walk
from solvers.orders.notation.kinds import NO_VALUE
from solvers.orders.notation.positions import lacks_pin, parse_position
from solvers.orders.sheets.cell_text import cell_text, tidy
from solvers.orders.sheets.opening import sheets
from solvers.orders.sheets.rows import Sign
from tests.solvers.formats.helpers import read, refusal, workbook

# LibreOffice saved these from `showy()`.
SAVED = sorted(Path(__file__).with_name("workbooks").iterdir())


def showy():
    def dress(book):
        sheet = book.active
        for cell in sheet["A"][2:]:
            cell.number_format = "00000"
        sheet["F3"].number_format, sheet["F4"].number_format = '0.00,"t"', '#,##0" kg"'
        sheet["H3"].comment = Comment("Not before 15:00", "Office")
        sheet["A5"].font = Font(strike=True)
        sheet["A4"].fill = PatternFill("solid", fgColor="FFFF00")
        sheet.row_dimensions[6].hidden = True
        sheet.merge_cells("G3:G4")
        book["Old"].sheet_state = "hidden"

    ends, day = ["Pickup X", "Pickup Y", "Delivery X", "Delivery Y"], datetime.date(2026, 3, 4)
    orders = [
        ["Order", *ends, "Weight", "Date", "Deliver by"],
        ["depot", 0, 0],
        [7, 1.234, 0, 20, 0, 800, day, datetime.time(16, 30)],
        [8, 2, 0, 21, 0, 1200, None, datetime.timedelta(hours=24)],
        [9, 3, 0, 22, 0, "5 kg", day],
        [10, 4, 0, 23, 0, "=F3/2", day],
    ]
    return workbook(Orders=orders, Old=[["Nothing"]], change=dress)


def shown(data):
    def cells(row):
        texts = [cell.removeprefix("0:").replace(NO_VALUE, "400") for cell in row.cells]
        return "|".join(texts).rstrip("|")

    def marks(row):
        return [(m.column, m.sign, m.text * (m.sign is Sign.COMMENT)) for m in sorted(row.marks)]

    return [
        (sheet.title, sheet.hidden, row.line, cells(row), row.hidden, *marks(row))
        for sheet in sheets(Document(data))
        for row in sheet.rows
    ]


def test_what_an_xlsx_shows():
    assert [row[3:] for row in shown(showy())[2:6]] == [
        (
            "00007|1.2340|0|20|0|0.8 t|2026-03-04|16:30:00",
            False,
            (6, Sign.MERGED, ""),
            (7, Sign.COMMENT, "Not before 15:00"),
        ),
        ("00008|2|0|21|0|1200 kg|2026-03-04|24:00:00", False, (0, Sign.COLOUR, "")),
        ("00009|3|0|22|0|5 kg|2026-03-04", False, (0, Sign.STRUCK, "")),
        ("00010|4|0|23|0|400|2026-03-04", True),
    ]


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.suffix)
def test_xls_and_ods_show_the_same(path):
    data = path.read_bytes()
    assert shown(data) == shown(showy())
    assert read(data).fingerprint == read(showy()).fingerprint
    assert [name for name, _ in walk(path)] == [path.as_posix()]
    assert "damaged" in refusal(data[: len(data) // 3])


def test_an_ods_that_repeats_a_cell_without_end_is_refused():
    cell = '<t:table-cell t:number-columns-repeated="16000" t:value-type="float"/>'
    table = f'<t:table><t:table-row t:number-rows-repeated="999999">{cell}</t:table-row></t:table>'
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        body = f"<t:body><t:spreadsheet>{table}</t:spreadsheet></t:body>"
        archive.writestr("content.xml", f'<t:all xmlns:t="t">{body}</t:all>')
    assert "over 5,000,000 cells" in refusal(buffer.getvalue())


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (1067, "00000", "01067"),
        (123456, "00000", "123456"),
        (1715550142, r"0000\ 0000000", "0171 5550142"),
        (1715550142, '"0"#', "01715550142"),
        (5550142, "[<=9999999]000-0000;General", "555-0142"),
        (7, '"ORD-"000', "ORD-007"),
        (800, '0.00,"t"', "0.8 t"),
        (2_500_000, '#,##0.0,," t"', "2.5 t"),
        (1200, '#,##0 "kg"', "1200 kg"),
        (1200, '0.0,"k"', "1200"),
        (1200, "#,##0", "1200"),
        (12.5, "00.00", "12.5"),
    ],
)
def test_number_formats(value, number_format, text):
    assert cell_text(value, number_format) == text


def written(*weights):
    """By XlsxWriter, with these values saved for its formulas."""
    book = xlsxwriter.Workbook(buffer := io.BytesIO())
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, ["Order", "Pickup X", "Pickup Y", "Delivery X", "Delivery Y", "Weight"])
    for row, weight in enumerate(weights, 1):
        sheet.write_row(row, 0, [f"J{row}", 1, 0, 2, 0])
        sheet.write_formula(row, 5, "=20*40", value=weight)
    book.close()
    return buffer.getvalue()


def test_a_formula_that_was_never_calculated_is_not_zero():
    assert "line 2, Weight: 'a formula without" in refusal(written(0, 0), depot=(0, 0))
    assert read(written(800, 800), depot=(0, 0)).demand[1] == 800


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("１２．５", "12.5"),
        ("９：００－１１：００", "9:00-11:00"),
        ("٣٥٠", "350"),
        ("西新宿２丁目",) * 2,
    ],
)
def test_other_digits(cell, text):
    assert tidy(cell) == text


@pytest.mark.parametrize(
    "link",
    [
        "https://www.google.com/maps/place/Mill/@1.5,2.5,12z/data=!4m6!8m2!3d52.39!4d-9.76",
        "https://www.google.com/maps/place/52.39,-9.76/@1.5,2.5,12z",
        "https://www.google.com/maps/dir/?api=1&origin=1.5,2.5&destination=52.39%2C-9.76",
        "https://www.google.com/maps/dir/1.5,2.5/52.39,-9.76/@3.5,4.5,12z",
        "https://www.google.com/maps/dir/A/B/@3.5,4.5,9z/data=!1d2.5!2d1.5!1m5!1d-9.76!2d52.39",
        "https://maps.apple.com/?ll=1.5,2.5&q=52.39,-9.76",
        "https://www.openstreetmap.org/?mlat=52.39&mlon=-9.76#map=12/1.5/2.5",
        "geo:0.0,0.0?q=52.39,-9.76(Mill)",
    ],
)
def test_a_links_pin_comes_before_its_centre(link):
    assert (parse_position(link)[:2], lacks_pin(link)) == ((52.39, -9.76), False)
