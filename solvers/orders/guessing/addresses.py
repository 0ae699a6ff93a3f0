"""Stops that have an address and no position."""

from solvers.orders import roles
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind
from solvers.orders.roles import ENDS, ORDERS, PLACES
from solvers.orders.titles.addresses import STREET, address_part, end_in


def find_addresses(mapping: Mapping) -> None:
    """A street says where a stop is, in the rows in which nothing else does."""
    for column in mapping.having("request"):  # a house's number is no order's
        if address_part(column.words) and not column.chosen:
            column.role, column.certain = "", False
    for table in {ORDERS, PLACES} & set(mapping.tables):
        streets = [
            c
            for c in mapping.free(table)
            if c.kind is Kind.TEXT and address_part(c.words) == STREET
        ]
        has_ends = table == ORDERS and set(ENDS) <= {
            *mapping.ends_with(*roles.WHERE),
            *(end_in(c.words) for c in streets),
        }
        for column in streets:
            end = end_in(column.words) if has_ends else ""
            others = [
                c
                for c in mapping.having(*roles.WHERE, table=table)
                if not has_ends or roles.end(c.role) == end
            ]
            if (end or not has_ends) and _says_more(column, others):
                column.assign(f"{end}_place".lstrip("_"))


def _says_more(column: Column, others: list[Column]) -> bool:
    rows = (row for row in column.source.rows if column.text(row))
    is_alone = any(not any(other.text(row) for other in others) for row in rows)
    return is_alone and not any(other.attribute == "place" for other in others)
