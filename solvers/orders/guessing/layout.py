"""Whether a row is an order or a stop, and so which stop each column is about."""

import re

from solvers.orders import roles
from solvers.orders.doubts import quote
from solvers.orders.guessing import shapes
from solvers.orders.guessing.by_title import suggestion
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.stop_types import stop_type
from solvers.orders.roles import COORDINATES, DELIVERY, ENDS, ORDERS, PICKUP
from solvers.orders.titles.certain import is_certain, is_particular
from solvers.orders.titles.suggesting import in_our_words
from solvers.orders.titles.words import WEAK_ENDS

OF_STOP = (*roles.WHERE, *roles.WHEN)


def settle_layout(mapping: Mapping) -> None:
    if not mapping.row_per_stop and not set(ENDS) <= mapping.ends_with(*COORDINATES):
        _find_type(mapping)
    columns = [c for c in mapping.having(*OF_STOP, table=ORDERS) if not c.chosen]
    if mapping.row_per_stop:
        _without_ends(columns)
        _question_types(mapping, mapping.having("type")[0])
        _find_order_names(mapping)
    elif not _has_one_place(mapping):
        for column in columns:
            _give_an_end(column)
    elif PICKUP not in mapping.ends_with(*roles.WHERE):
        _without_ends([column for column in columns if roles.end(column.role) != PICKUP])
    else:
        for column in columns:
            if column.role in roles.WHERE:
                column.role = f"{PICKUP}_{column.role}"
    for column in mapping.having("returns", table=ORDERS):
        # Outside a list, what is collected is the load, if anything.
        if not (column.chosen or mapping.is_list):
            column.assign(roles.NOTE if mapping.having("load") else "load")
    _settle_names(mapping)


def _has_one_place(mapping: Mapping) -> bool:
    return bool(mapping.ends_with(*roles.WHERE)) and not mapping.has_both_ends


def _question_types(mapping: Mapping, column: Column) -> None:
    for value in [value for value in column.distinct if not stop_type(value)][: shapes.FEW]:
        message = f"What kind of stop is {quote(value)} under {quote(column.title)}?"
        answers = {DELIVERY: "A delivery", PICKUP: "A pickup", "depot": "The depot"}
        column.meanings[value] = mapping.doubts.ask(column.question(value, message, answers))


def _find_type(mapping: Mapping) -> None:
    """A row for each stop shows in a column of pickups and deliveries."""
    for column in mapping.of(ORDERS):
        found = list(map(stop_type, column.values))
        are_ends = set(ENDS) <= set(found) or (set(ENDS) & set(found) and _has_one_place(mapping))
        if are_ends and found.count("") <= len(found) / 3 and not column.chosen:
            column.role, column.certain = "type", is_certain(column.words, "type")
            return


def _without_ends(columns: list[Column]) -> None:
    """`Delivery window` is every stop's, unless the pickup has one too."""
    for column in [c for c in columns if roles.end(c.role)]:
        twins = {roles.end(c.role) for c in columns if c.attribute == column.attribute}
        if column.attribute == "date" and column.words.has(" ".join(WEAK_ENDS)):
            column.assign("early" if roles.end(column.role) == PICKUP else "late")
        elif not set(ENDS) <= twins:
            column.role = column.role.removeprefix(f"{roles.end(column.role)}_")


def _give_an_end(column: Column) -> None:
    if roles.end(column.role):
        return
    if column.attribute in roles.WHERE:
        column.role, column.certain = "", False
    elif column.attribute in roles.OF_DAY:
        is_start = column.attribute == "early" and not column.words.has("window tw slot")
        is_start |= column.words.has("ready available release")
        role, other = (f"{end}_{column.role}" for end in (ENDS if is_start else ENDS[::-1]))
        column.role, column.certain = role, is_certain(column.words, role)
        column.others.append(other)


def _find_order_names(mapping: Mapping) -> None:
    """Of the columns that may name an order, the one that joins most pickups to a delivery."""
    if any(column.chosen for column in mapping.having("request")):
        return
    for column in mapping.having("request"):
        if column.words.words == ("name",):
            column.role = "place"
    (kind, *_), named = mapping.having("type"), mapping.having("request")
    if any(_pairs(column, kind) for column in named):
        for column in named:
            column.rank += 100 * (not _pairs(column, kind))
        return
    for column in [*named, *mapping.having("place", table=ORDERS), *mapping.free(ORDERS)]:
        column.meanings = {value: _without_type(value) for value in column.distinct}
        joins_most = 2 * _pairs(column, kind) >= 0.75 * sum(
            stop_type(v) in ENDS for v in kind.values
        )
        if joins_most and column.kind is not Kind.FLAG and not column.chosen:
            column.assign("request", "It seems to join each pickup to its delivery.")
            column.rank = -1
            return
        column.meanings = {}


def _without_type(name: str) -> str:
    """`pickup_1` and `1D` are stops of the order 1."""
    parts = re.findall(r"[^\W\d_]+|[0-9]+|[\W_]+", name)
    return "".join(part for part in parts if stop_type(part) not in ENDS).strip(" _-./") or name


def _pairs(names: Column, kind: Column) -> int:
    stops: dict[str, list[str]] = {}
    for row in names.source.rows:
        stops.setdefault(names.text(row), []).append(stop_type(kind.text(row)))
    return sum(sorted(ends) == sorted(ENDS) for name, ends in stops.items() if name)


def _settle_names(mapping: Mapping) -> None:
    """Names enter the fingerprint, so they are guessed only where the layout is a guess too."""
    sites = [suggestion(c) for c in mapping.having(*COORDINATES, table=ORDERS) if not c.chosen]
    may_guess = _has_one_place(mapping) and not mapping.row_per_stop
    may_guess |= any(site.foreign or not site.whole for site in sites)
    for column in mapping.having("request"):
        if not (may_guess or column.chosen or column.rank < 0) and suggestion(column).foreign:
            column.role, column.certain = roles.NOTE, shapes.is_unique(column)
    if may_guess and not mapping.having("request") and not mapping.row_per_stop:
        for column in [c for c in mapping.free(ORDERS) if c.index == 0 and _is_label(c)]:
            column.assign("request")


def _is_label(column: Column) -> bool:
    """A public upload shows its orders' names to everyone, so those of customers will not do."""
    is_coded = all(re.search("[0-9]", value) and " " not in value for value in column.distinct)
    is_coded &= column.kind is Kind.TEXT or shapes.is_counting(column)
    return is_coded and shapes.is_unique(column) and not is_particular(in_our_words(column.words))
