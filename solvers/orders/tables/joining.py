"""A second sheet about the vehicles, such as their drivers' hours."""

from dataclasses import replace

from solvers.orders.doubts import Doubt, Doubts, normal, quote
from solvers.orders.roles import IGNORE
from solvers.orders.tables.table import Table, distinct

JOIN = "join"


def joined(first: Table, second: Table, doubts: Doubts) -> Table | None:
    """The first with the second's columns, if two columns link them and the user agrees."""
    keys = next(
        (
            (own, other)
            for own in range(len(first.header.cells))
            for other in range(len(second.header.cells))
            if _links(first.values(own), second.values(other))
        ),
        None,
    )
    name, answers = second.sheet.title, {IGNORE: "Nothing for the plan"}
    if keys:
        answers = {JOIN: f"More about each, by {quote(second.titles[keys[1]])}"} | answers
    message = f"The vehicles are on {quote(first.sheet.title)}. What is on {quote(name)}?"
    answer = doubts.ask(Doubt(f"sheet {name}", name, message, answers, line=second.header.line))
    return _join(first, second, *keys) if keys and answer == JOIN else None


def _links(own: list[str], other: list[str]) -> bool:
    """Names that each occur once in the second table, and mostly in the first too."""
    names = set(map(normal, other))
    shared = names.intersection(map(normal, own))
    is_words = not all(name.replace(":", "").isdigit() for name in names)
    return is_words and len(names) == len(other) and 2 * len(shared) >= len(set(own)) > 0


def _join(first: Table, second: Table, own: int, other: int) -> Table:
    added = [index for index in range(len(second.header.cells)) if index != other]
    partners = {normal(row.cell(other)): row for row in second.rows if row.cell(other)}
    rows = []
    for row in first.rows:
        cells = list(map(row.cell, range(len(first.header.cells))))
        if partner := partners.get(normal(row.cell(own))):
            marks, hidden = row.marks + partner.marks, row.hidden or partner.hidden
            row = row._replace(
                cells=[*cells, *map(partner.cell, added)], marks=marks, hidden=hidden
            )
        rows.append(row)
    titles = distinct([*first.header.cells, *map(second.header.cell, added)])
    return replace(first, header=first.header._replace(cells=titles), rows=rows)
