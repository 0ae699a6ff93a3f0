"""Loads that are not written as numbers: a yes, a word, or the order itself."""

from solvers.orders.doubts import proposing, quote
from solvers.orders.guessing import shapes
from solvers.orders.guessing.pairing import PEOPLE, measure_of
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import NO, YES, Kind
from solvers.orders.roles import ORDERS


def count_loads(mapping: Mapping) -> None:
    for column in mapping.having("load"):
        if shapes.is_category(column) and not shapes.has_figures(column):
            _count_words(mapping, column)
    for column in mapping.having("capacity"):
        _question_idle(mapping, column)


def _count_words(mapping: Mapping, column: Column) -> None:
    """Yes counts as one. So does a word of a category, if the user agrees."""
    capacity = column.link.title if column.link else "the capacity"
    for value in column.distinct:
        if value.lower() in YES | NO:
            column.meanings[value] = str(int(value.lower() in YES))
            continue
        is_one = bool(shapes.stems(value) & shapes.stems(capacity))
        message = f"Does {quote(value)} under {quote(column.title)} take one of {quote(capacity)}?"
        answers = proposing(str(int(is_one)), {"1": "Yes", "0": "No"})
        column.meanings[value] = mapping.doubts.ask(column.question(value, message, answers))


def _question_idle(mapping: Mapping, capacity: Column) -> None:
    """Seats may have no column of riders, but at most of those who come along."""
    loads = [c for c in mapping.of(ORDERS) if c.role == capacity.role.replace("capacity", "load")]
    is_seats = measure_of(capacity) == PEOPLE
    extras = [load for load in loads if is_seats and load.kind is Kind.FLAG]
    if loads == extras and capacity.distinct and not mapping.having("returns", table=ORDERS):
        message = f"No column says how much of {quote(capacity.title)} an order takes. How much?"
        answers = proposing(str(int(is_seats)), {"0": "Nothing", "1": "One each"})
        if mapping.doubts.ask(capacity.question("each order", message, answers)) == "1":
            mapping.one_each.add(capacity.role)
