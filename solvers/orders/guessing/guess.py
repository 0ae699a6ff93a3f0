"""Guessing a Mapping from titles and values, under the user's choices and answers."""

from dataclasses import replace

from solvers.files.options import ReadOptions
from solvers.orders.doubts import Doubts
from solvers.orders.guessing import by_shape, by_title, gaps, layout, links, odd_rows
from solvers.orders.guessing.addresses import find_addresses
from solvers.orders.guessing.choices import apply_choices
from solvers.orders.guessing.column_doubts import question_columns
from solvers.orders.guessing.column_units import guess_units
from solvers.orders.guessing.counting import count_loads
from solvers.orders.guessing.durations import guess_durations
from solvers.orders.guessing.number_times import guess_times
from solvers.orders.guessing.own_plan import find_own_plan
from solvers.orders.guessing.pairing import pair_loads
from solvers.orders.guessing.priorities import rank_priorities
from solvers.orders.guessing.requirements import match_requirements
from solvers.orders.guessing.status import leave_out_by_status
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import kind_of
from solvers.orders.roles import COORDINATES
from solvers.orders.tables.book import Book


def guess(book: Book, options: ReadOptions) -> Mapping:
    """An answer that differs from a column's proposal is a choice, on which other guesses rest."""
    while True:
        mapping = _guess(book, options)
        others = {
            column.key: answer
            for column in mapping.columns
            if (answer := mapping.doubts.answer_to(column.key)) not in (None, column.choice)
            and not column.chosen
        }
        if not others:
            return mapping
        options = replace(options, columns={**options.columns, **others})


def _guess(book: Book, options: ReadOptions) -> Mapping:
    tables = {kind: replace(table) for kind, table in book.tables.items()}
    mapping = Mapping(tables, Doubts(options.answers, book.doubts.open.values()))
    mapping.unheeded += book.unheeded
    odd_rows.question_rows(mapping, options.hidden_rows)
    mapping.columns = [
        Column(table, index, title, kind_of(table.values(index)))
        for table in tables.values()
        for index, title in enumerate(table.titles)
    ]
    apply_choices(mapping, options)
    # Roles
    by_title.suggest_roles(mapping)
    by_shape.find_sites(mapping)
    has_matrix = options.matrix is not None or bool(book.matrix)
    links.link_places(mapping, has_matrix)
    if not has_matrix:
        find_addresses(mapping)
        mapping.by_address = bool(mapping.having("place")) and not mapping.having(*COORDINATES)
    layout.settle_layout(mapping)
    by_shape.find_attributes(mapping)
    by_shape.tell_names_from_counts(mapping)
    by_title.settle_rivals(mapping)
    links.link_vehicles(mapping)
    find_own_plan(mapping)
    # What the values mean, in the rows that count
    leave_out_by_status(mapping)
    guess_units(mapping)
    pair_loads(mapping, options.capacity)
    count_loads(mapping)
    match_requirements(mapping)
    rank_priorities(mapping)
    gaps.question_gaps(mapping, options)
    guess_times(mapping, options)
    guess_durations(mapping)
    question_columns(mapping)
    return mapping
