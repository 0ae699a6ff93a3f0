"""A column whose title suggests no role is carried along if it is harmless, or else in doubt."""

import re
from difflib import get_close_matches

from solvers.orders import roles
from solvers.orders.mapping import CHOOSE, Column, Mapping
from solvers.orders.notation.kinds import TIMES, WORDS, Kind, mentions_time
from solvers.orders.notation.units import unit_named
from solvers.orders.roles import IGNORE, NOTE, ORDERS, VEHICLES
from solvers.orders.titles import words as titles
from solvers.orders.titles.words import Title, parse_title

OF_TIME = "time window slot deadline earliest latest date"
OF_LIMITS = "weight volume capacity limit max maximum duration wait load qty quantity"
PARTS_OF_DAY = ("am", "pm", "morning", "afternoon", "evening", "night", "asap", "today", "tomorrow")


def carry_or_question(mapping: Mapping, column: Column, values: list[str]) -> None:
    title, kind = parse_title(column.title), column.kind
    close = _close_role(mapping, column, title)
    if re.fullmatch(r"column [0-9]+|unnamed: 0", column.title.lower()) and _is_index(values):
        column.role = IGNORE
    elif _is_harmless(column, title, values) or _is_bookkeeping(mapping, column, values):
        ends = {titles.ENDS[word] for word in title.words if word in titles.ENDS and len(word) > 1}
        own = len(ends) == 1 and column.table == ORDERS and not mapping.row_per_stop
        column.role = f"{ends.pop()}_{NOTE}" if own else NOTE
        _warn_of_text(mapping, column, values)
    elif title.has("break breaks lunch"):
        column.question(
            f"pdsite cannot plan breaks; to plan without {column.title!r}, make it a note"
        )
    elif title.has("x y lat lon latitude longitude window slot time earliest latest") and not close:
        column.question(f"{column.title!r} holds {kind}, and its title says too little; {CHOOSE}")
    else:
        hint = f"did you mean {close}? If not, " if close else ""
        column.question(
            f"the column {column.title!r:.60} is unknown and holds {kind}; {hint}{CHOOSE}"
        )


def _is_index(values: list[str]) -> bool:
    """Nothing, or row numbers as a data frame writes them."""
    return values in ([str(n + k) for n in range(len(values))] for k in (0, 1))


def _close_role(mapping: Mapping, column: Column, title: Title) -> str:
    """The free role of which its title may be a misspelling."""
    taken = {roles.NOTE, roles.IGNORE, *(other.role for other in mapping.of(column.table))}
    free = {
        role.replace("_", ""): role
        for role in roles.ROLES[column.table]
        if role not in taken and (column.kind not in TIMES or roles.attribute(role) in roles.CLOCK)
    }
    close = get_close_matches("".join(title.words), free, n=1, cutoff=0.75)
    return free[close[0]] if close and close[0] != "".join(title.words) else ""


def _is_harmless(column: Column, title: Title, values: list[str]) -> bool:
    """Text, identifiers and money; times and amounts only under a title that says `note`."""
    kind = column.kind
    if kind is Kind.EMPTY or (title.has("note") and len(title.words) > 1):
        return True
    if column.table == VEHICLES and (kind is Kind.MONEY or title.has("cost rate")):
        return False
    if kind in WORDS:
        timed = title.has(OF_TIME) or all(value.lower() in PARTS_OF_DAY for value in values)
        return not timed or kind is Kind.FLAG or title.has("zone")
    if kind is Kind.MONEY or title.money or set(values) == {"0"}:
        return True
    if (title.has(OF_TIME) or title.has(OF_LIMITS) or unit_named(title.unit)) and not title.has(
        "per"
    ):
        return False
    identifies = title.has(titles.REMARKS) or bool(titles.IDENTIFIER & set(title.words[-1:]))
    if kind in (*TIMES, Kind.AMOUNT):  # 12-14 may be a house number
        return identifies and kind is not Kind.AMOUNT and not any(map(mentions_time, values))
    names = bool(title.words) and title.only("customer client driver stop line row seq sequence")
    return identifies or names or title.has(titles.MONEY)


def _is_bookkeeping(mapping: Mapping, column: Column, values: list[str]) -> bool:
    """When an order was made says nothing of when it is served."""
    title = parse_title(column.title)
    if column.kind not in (Kind.DATE, Kind.TIME) or column.table != ORDERS:
        return False
    if title.has("created updated modified booked entered exported invoice invoiced ordered"):
        return True
    # The order's date may be the day of its service, unless there is one day, or another date.
    is_settled = len(set(values)) == 1 or bool(mapping.having("date"))
    return column.kind is Kind.DATE and title.has("order booking") and is_settled


def _warn_of_text(mapping: Mapping, column: Column, values: list[str]) -> None:
    if any(map(mentions_time, values)):
        mapping.warnings.append(
            f"{column.title!r} mentions times, which the plan does not keep to."
        )
    if any(re.fullmatch(r"cancel+ed|void|on hold", value, re.IGNORECASE) for value in values):
        mapping.warnings.append(f"{column.title!r} calls some orders off, but all are planned.")
