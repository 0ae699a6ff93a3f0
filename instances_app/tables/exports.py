"""Tables as CSV and as LaTeX. Text stays text in both."""

import csv
import io
import unicodedata
from itertools import groupby
from typing import NamedTuple

from instances_app.tables.table import (
    BEST,
    BEST_CLAIM,
    CLAIM,
    DISPUTED,
    DOUBT,
    EMPTY,
    PROVEN,
    RECORD,
    SHORTEST,
    Cell,
    Column,
    Row,
    Table,
)

FORMULA_STARTS = ("=", "+", "-", "@")
LONGEST_TEXT = 60  # characters of a cell in LaTeX
TEXT_WIDTH, ROWS_HEIGHT = 469, 490  # points


class Size(NamedTuple):
    command: str
    digit: float  # its width in points
    padding: float  # on each side of a cell
    line: float

    @property
    def rows(self) -> int:
        """That fit a page."""
        return int(ROWS_HEIGHT // self.line)


SIZES = (Size("", 5.4, 6, 12), Size(r"\footnotesize", 4.5, 3, 9.5), Size(r"\scriptsize", 4.0, 2, 8))
# Only to keep the columns side by side.
LEAST_SIZES = (Size(r"\fontsize{6}{7}\selectfont", 3.7, 1.5, 7), Size(r"\tiny", 3.45, 1.2, 6))

_WIDTHS = {".": 0.6, "i": 0.6, "l": 0.6, "r": 0.8, "t": 0.8, "M": 1.8, "V": 1.5, "T": 1.4}
_MARKS = {
    RECORD: r"\textbf{%s}",
    BEST: r"\textbf{%s}",
    BEST_CLAIM: r"\textbf{%s}$^{\dagger}$",
    PROVEN: r"\textbf{%s}$^{*}$",
    SHORTEST: r"%s$^{\ddagger}$",
    CLAIM: r"%s$^{\dagger}$",
    DOUBT: r"%s$^{?}$",
    DISPUTED: r"%s$^{!}$",
}
_ESCAPES = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a row's end, a bracket or a star would be read as its argument
    "*": "{*}",
    "–": "--",
    "−": "$-$",
    "→": r"$\to$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ß": r"\ss{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))


def to_csv(table: Table) -> str:
    """Every column of every row, unrounded, under the API's keys."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(_inert(column.key) for column in table.columns)
    writer.writerows(map(_inert, table.values(row).values()) for row in table.rows)
    return buffer.getvalue()


def _inert(value: object) -> object:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(value, str) and (value[:1].isspace() or value.startswith(FORMULA_STARTS)):
        return f"'{value}"
    return value


def to_latex(table: Table) -> str:
    """Tabulars that each fit a page, and need only the booktabs package."""
    lines = [
        f"% {escape_latex(table.title)}",
        r"% Needs \usepackage{booktabs}, and text 16.5 cm wide (margins of 2.25 cm on A4).",
    ]
    size = _size(table)
    lines.append(rf"\begingroup{size.command}\setlength{{\tabcolsep}}{{{size.padding}pt}}")
    for columns in _panels(table, size):
        lines += _tabulars(table, columns, size.rows)
    used = {row.get(column.key, EMPTY).mark for row in table.rows for column in table.shown}
    legend = [f"{form % 'x'}: {mark.meaning}." for mark, form in _MARKS.items() if mark in used]
    if footnote := " ".join([escape_latex(table.note), *legend]).strip():
        lines.append(rf"{{\noindent\footnotesize {footnote}\par}}")
    return "\n".join([*lines, r"\endgroup\medskip"]) + "\n"


def _size(table: Table) -> Size:
    """The largest that keeps the table in one piece, or else its columns."""
    narrow = [s for s in (*SIZES, *LEAST_SIZES) if _width(table, table.shown, s) <= TEXT_WIDTH]
    whole = [size for size in narrow if size in SIZES and len(table.rows) <= size.rows]
    return [*whole, *narrow, SIZES[-1]][0]


def _width(table: Table, columns: list[Column], size: Size) -> float:
    """An estimate in points, in which most characters are as wide as a digit."""
    width = 0.0
    for group, members in groupby(columns, lambda column: column.group):
        lengths = [_length(table, column) for column in members]
        width += max(sum(lengths), len(group)) * size.digit + 2 * size.padding * len(lengths)
    return width


def _length(table: Table, column: Column) -> float:
    texts = [_short(column, row.get(column.key, EMPTY)) for row in (*table.rows, table.totals)]
    words = _title_lines(column)
    return max(sum(_WIDTHS.get(character, 1) for character in text) for text in texts + words)


def _title_lines(column: Column) -> list[str]:
    """A title such as "Mean V" is wider than the numbers beneath it, so it takes two lines."""
    return (
        column.title.split(" ", 1) if column.group and column.digits is not None else [column.title]
    )


def _panels(table: Table, size: Size) -> list[list[Column]]:
    """Where even small type is too wide, further groups go beneath, with the first column."""
    first, *rest = table.shown
    panels = [[first]]
    for _, group in groupby(rest, lambda column: column.group or column.key):
        members = list(group)
        if len(panels[-1]) > 1 and _width(table, panels[-1] + members, size) > TEXT_WIDTH:
            panels.append([first])
        panels[-1] += members
    return panels


def _tabulars(table: Table, columns: list[Column], step: int) -> list[str]:
    rows = [_latex_row(columns, row) for row in table.rows]
    parts = [rows[start : start + step] for start in range(0, len(rows), step)] or [[]]
    if table.totals:
        parts[-1] += [r"\midrule", _latex_row(columns, table.totals)]
    alignment = "".join("l" if column.digits is None else "r" for column in columns)
    lines = []
    for part in parts:
        lines += [r"\noindent", rf"\begin{{tabular}}{{{alignment}}}", r"\toprule"]
        lines += [*_latex_header(columns), r"\midrule", *part, r"\bottomrule", r"\end{tabular}"]
        lines += [r"\par\medskip", ""]
    return lines


def _short(column: Column, cell: Cell) -> str:
    """Lists of authors run to several lines."""
    text = cell.brief or column.display(cell)
    return text if len(text) <= LONGEST_TEXT else f"{text[: LONGEST_TEXT - 3]}..."


def _latex_header(columns: list[Column]) -> list[str]:
    titles = " & ".join(map(_latex_title, columns)) + r" \\"
    if not any(column.group for column in columns):
        return [titles]
    groups, rules, first = [], [], 1
    for group, members in groupby(columns, lambda column: column.group):
        width = len(list(members))
        groups.append(rf"\multicolumn{{{width}}}{{c}}{{{escape_latex(group)}}}")
        if group:
            rules.append(rf"\cmidrule(lr){{{first}-{first + width - 1}}}")
        first += width
    return [" & ".join(groups) + r" \\", " ".join(rules), titles]


def _latex_title(column: Column) -> str:
    lines = [escape_latex(line) for line in _title_lines(column)]
    return rf"\shortstack[r]{{{lines[0]}\\{lines[1]}}}" if len(lines) > 1 else lines[0]


def _latex_row(columns: list[Column], row: Row) -> str:
    return " & ".join(_latex_cell(c, row.get(c.key, EMPTY)) for c in columns) + r" \\"


def _latex_cell(column: Column, cell: Cell) -> str:
    text = escape_latex(_short(column, cell))
    return _MARKS[cell.mark] % text if cell.mark in _MARKS else text


def escape_latex(text: str) -> str:
    """Plain ASCII that any LaTeX engine sets. A character that it cannot becomes "?"."""
    return "".join(_ESCAPES.get(character) or _latex_letter(character) for character in text)


def _latex_letter(character: str) -> str:
    if character.isascii():
        return character if character.isprintable() else " "
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if not (letter.isascii() and letter.isalpha()):
        return "?"
    return f"\\{_ACCENTS[accents[0]]}{{{letter}}}" if accents and accents[0] in _ACCENTS else letter
