"""Tables as CSV and as LaTeX. Text stays text in both."""

import csv
import io
import unicodedata
from itertools import groupby

from instances_app.tables.table import (
    BEST,
    BEST_CLAIM,
    CLAIM,
    DOUBT,
    EMPTY,
    PROVEN,
    RECORD,
    Cell,
    Column,
    Row,
    Table,
)

FORMULA_STARTS = ("=", "+", "-", "@")
ROWS_PER_LATEX_TABLE = 40

_MARKS = {
    RECORD: r"\textbf{%s}",
    BEST: r"\textbf{%s}",
    BEST_CLAIM: r"\textbf{%s}$^{\dagger}$",
    PROVEN: r"\textbf{%s}$^{*}$",
    CLAIM: r"%s$^{\dagger}$",
    DOUBT: r"%s$^{?}$",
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
    writer.writerow(column.key for column in table.columns)
    writer.writerows(map(_inert, table.values(row).values()) for row in table.rows)
    return buffer.getvalue()


def _inert(value: object) -> object:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(value, str) and (value[:1].isspace() or value.startswith(FORMULA_STARTS)):
        return f"'{value}"
    return value


def to_latex(table: Table) -> str:
    """Tabulars of a page each at most, which need only the booktabs package."""
    columns = table.shown
    rows = [_latex_row(columns, row) for row in table.rows]
    step = ROWS_PER_LATEX_TABLE
    parts = [rows[start : start + step] for start in range(0, len(rows), step)] or [[]]
    if table.totals:
        parts[-1] += [r"\midrule", _latex_row(columns, table.totals)]
    lines = [f"% {escape_latex(table.title)}", r"% Needs \usepackage{booktabs}."]
    alignment = "".join("l" if column.digits is None else "r" for column in columns)
    for part in parts:
        lines += [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", *_latex_header(columns)]
        lines += [r"\midrule", *part, r"\bottomrule", r"\end{tabular}", ""]
    used = {cell.mark for row in table.rows for cell in row.values()}
    legend = [f"{form % 'x'}: {mark.meaning}." for mark, form in _MARKS.items() if mark in used]
    if footnote := " ".join([escape_latex(table.note), *legend]).strip():
        lines.append(rf"{{\footnotesize {footnote}\par}}")
    return "\n".join(lines) + "\n"


def _latex_header(columns: list[Column]) -> list[str]:
    titles = " & ".join(escape_latex(column.title) for column in columns) + r" \\"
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


def _latex_row(columns: list[Column], row: Row) -> str:
    return " & ".join(_latex_cell(c, row.get(c.key, EMPTY)) for c in columns) + r" \\"


def _latex_cell(column: Column, cell: Cell) -> str:
    text = escape_latex(column.display(cell))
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
