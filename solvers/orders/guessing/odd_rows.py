"""Rows that may not be what they seem: hidden, struck out, coloured, with a comment, or a sum."""

import math
import re
from collections import Counter
from statistics import median

from solvers.orders import roles
from solvers.orders.doubts import KEEP, LEAVE, Doubt, first_few, proposing, quote
from solvers.orders.mapping import Mapping
from solvers.orders.notation.kinds import Kind, kind_of, size_of
from solvers.orders.notation.stop_types import stop_type
from solvers.orders.sheets.rows import Row, Sign
from solvers.orders.tables.table import Table

ONE_BY_ONE = 20  # more rows of a kind than this make one doubt
ANSWERS = {KEEP: "Plan it as it is", LEAVE: "Leave it out"}
TOTALS = re.compile(r"(grand |sub ?)?(total|sum)s?:?|summe|gesamt|итого|合计|合計", re.IGNORECASE)


def question_rows(mapping: Mapping, keep_hidden: bool) -> None:
    for table in mapping.tables.values():
        hidden = [row for row in table.rows if row.hidden and not keep_hidden]
        _ask(mapping, table, hidden, "is hidden", LEAVE, together=True)
        struck = [row for row in table.rows if row.marked(Sign.STRUCK)]
        _ask(mapping, table, list(filter(_is_struck_out, struck)), "is struck out", LEAVE)
        struck = [row for row in struck if not _is_struck_out(row)]
        _ask(mapping, table, struck, "has a cell that is struck out", KEEP)
        _question_sums(mapping, table)
        if table.kind == roles.ORDERS:
            _ask(mapping, table, _strays(table), "stands alone in its row", LEAVE)
        _ask(mapping, table, _coloured(table), "stands out by its colour", KEEP, together=True)
        zeros = [row for row in table.rows if row.marked(Sign.ZERO)]
        says = "has a formula that gives 0, and may not have been calculated"
        _ask(mapping, table, zeros, says, KEEP, together=True)
        _question_comments(mapping, table)


def label(row: Row) -> str:
    cells = [cell for cell in row.cells if cell]
    is_vague = cells[0].isdigit() and len(cells[0]) < 3 and kind_of(cells[1:2]) is Kind.TEXT
    return ", ".join(cells[: 1 + is_vague])


def _ask(
    mapping: Mapping,
    table: Table,
    rows: list[Row],
    says: str,
    proposal: str,
    together: bool = False,
) -> None:
    together |= len(rows) > ONE_BY_ONE
    for group in [rows] * bool(rows) if together else ([row] for row in rows):
        names = first_few([quote(label(row)) for row in group])
        subject = f"Each of {names}" if group[1:] else names
        message = f"{subject} in the {table.kind} {says}. Does it count?"
        key = f"{table.kind}: {first_few(list(map(label, group)))} {says}"[:200]
        doubt = Doubt(key, table.kind, message, proposing(proposal, ANSWERS), line=group[0].line)
        if mapping.doubts.ask(doubt) == LEAVE:
            mapping.leave_out(table, group)


def _is_struck_out(row: Row) -> bool:
    struck, filled = row.marked(Sign.STRUCK), [k for k, cell in enumerate(row.cells) if cell]
    return struck[0].column == filled[0] or 2 * len(struck) > len(filled)


def _question_sums(mapping: Mapping, table: Table) -> None:
    """A row of totals says so, or is the last and adds up. It lacks cells that all others have."""
    labelled = [row for row in table.rows if any(map(TOTALS.fullmatch, row.cells[:3]))]
    adds_up = [row for row in table.rows[-1:] if _adds_up(row, table.rows[:-1])]
    lines = {row.line for row in labelled + adds_up}
    for row in {row.line: row for row in labelled[:ONE_BY_ONE] + adds_up}.values():
        others = [other for other in table.rows if other.line not in lines]
        usual = Counter(k for other in others for k, cell in enumerate(other.cells) if cell)
        lacks = any(not row.cell(k) for k, count in usual.items() if count >= 0.8 * len(others))
        is_sum = lacks or (row in labelled and row in adds_up)
        says = f"looks like a row of totals: {', '.join(filter(None, row.cells)):.80}"
        _ask(mapping, table, [row], says, LEAVE if is_sum else KEEP)


def _adds_up(row: Row, above: list[Row]) -> bool:
    def is_sum(index: int, size: float) -> bool:
        sizes = list(filter(None, (size_of(other.cell(index)) for other in above)))
        return len(sizes) > 1 and math.isclose(sum(sizes), size, rel_tol=1e-4)

    numbers = [(index, size) for index, cell in enumerate(row.cells) if (size := size_of(cell))]
    return bool(numbers) and all(is_sum(*number) for number in numbers)


def _strays(table: Table) -> list[Row]:
    """Headings and footnotes."""
    widths = [len(set(row.cells) - {""}) for row in table.rows]
    rows = [row for row, width in zip(table.rows, widths, strict=True) if width == 1]
    return [row for row in rows if not stop_type(label(row))] if rows and median(widths) > 2 else []


def _coloured(table: Table) -> list[Row]:
    """Other than most rows, and not in bands."""
    colours = [frozenset(mark.text for mark in row.marked(Sign.COLOUR)) for row in table.rows]
    if len(colours) > 3 and colours[2:] == colours[:-2]:
        return []
    usual = max(Counter(colours).items(), key=lambda c: (c[1], not c[0]), default=[frozenset()])[0]
    rows = [row for row, own in zip(table.rows, colours, strict=True) if own - usual]
    return [row for row in rows if stop_type(label(row)) != "depot"]


def _question_comments(mapping: Mapping, table: Table) -> None:
    by_text: dict[str, list[Row]] = {}
    for row in table.rows:
        if comments := " ".join(mark.text for mark in row.marked(Sign.COMMENT)):
            by_text.setdefault(f"has the comment {quote(comments)}", []).append(row)
    if len(by_text) > 5 * ONE_BY_ONE:
        by_text = {"has a comment": [row for rows in by_text.values() for row in rows]}
    for says, rows in by_text.items():
        _ask(mapping, table, rows, f"{says}, which the plan cannot read", KEEP, together=True)
    mapping.unheeded += [f"the comments in the {table.kind}"] * bool(by_text)
    for mark in table.header.marked(Sign.COMMENT):
        table.remarks = [*table.remarks, Row(table.header.line, [mark.text])]
