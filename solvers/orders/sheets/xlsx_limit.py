"""Cutting a workbook's long sheets short, so that a table over the limit is refused unread.

It works on the bytes, in a hundredth of the time that parsing takes. Where it cannot tell whether a
row is blank it takes it to be, so a sheet that it calls long is long.
"""

import io
import re
from collections.abc import Iterator
from itertools import islice
from zipfile import ZipFile

from solvers.files.text import HEAD_LINES
from solvers.orders.sheets.rows import MAX_ROWS

STRINGS = "xl/sharedStrings.xml"
_ROW = re.compile(rb"</(?:\w+:)?row>")
_AFTER_ROWS = re.compile(rb"</(?:\w+:)?sheetData>")
_STRING = re.compile(rb"</(?:\w+:)?si>")
_VALUE = re.compile(rb"<(?:\w+:)?[vt](?: [^>/]*)?>[ -]?(\w+)")
_SHARED = re.compile(rb"""t=["']s["'][^>]*>\s*<[^>]*>\s*([0-9]{1,9})""")


def cut_short(archive: ZipFile) -> tuple[bytes, set[str]] | None:
    """A copy with only the first rows of each long sheet, and their paths; None if none is long."""
    parts = {name: archive.read(name) for name in archive.namelist()}
    sheets = [name for name in parts if name.startswith("xl/worksheets/")]
    suspects = [name for name in sheets if parts[name].count(b"row>") > MAX_ROWS]
    if not suspects:
        return None
    strings = parts.get(STRINGS, b"")
    blank = {b"%d" % k for k, (_, values) in enumerate(_items(strings, _STRING)) if not values}
    heads = {name: head for name in suspects if (head := _head(parts[name], blank))}
    if not heads:
        return None
    parts |= heads
    used = max((int(k) for name in sheets for k in _SHARED.findall(parts[name])), default=0)
    if ends := [match.end() for match in _STRING.finditer(strings)][used:]:
        parts[STRINGS] = strings[: ends[0]] + strings[ends[-1] :]
    with ZipFile(buffer := io.BytesIO(), "w") as copy:
        for name, content in parts.items():
            copy.writestr(name, content)
    return buffer.getvalue(), set(heads)


def _head(sheet: bytes, blank: set[bytes]) -> bytes | None:
    """The sheet without most of its rows, if it has more than a table and its header may."""
    filled = (end for end, values in _items(sheet, _ROW) if not blank.issuperset(values))
    ends, after = list(islice(filled, HEAD_LINES + MAX_ROWS)), _AFTER_ROWS.search(sheet)
    if len(ends) < HEAD_LINES + MAX_ROWS or after is None:
        return None
    return sheet[: ends[HEAD_LINES]] + sheet[after.start() :]


def _items(xml: bytes, closing: re.Pattern[bytes]) -> Iterator[tuple[int, list[bytes]]]:
    """Where each row or string ends, and the first word of each of its values."""
    start = 0
    for match in closing.finditer(xml):
        yield match.end(), _VALUE.findall(xml, start, match.end())
        start = match.end()
