"""A column whose title suggests no role is carried along if it is harmless, or else in doubt."""

import re
from difflib import get_close_matches

from solvers.formats.requests import roles, titles
from solvers.formats.requests.mapping import CHOOSE, Column, Mapping
from solvers.formats.requests.roles import IGNORE, NOTE, ORDERS, VEHICLES
from solvers.formats.requests.titles import Title, parse_title
from solvers.formats.requests.values import TIMES, WORDS, Kind, mentions_time


def carry_or_question(mapping: Mapping, column: Column, values: list[str]) -> None:
    title, kind = parse_title(column.title), column.kind
    taken = {other.role for other in mapping.of(column.table)}
    free = {
        r.replace("_", ""): r
        for r in roles.ROLES[column.table][2:]
        if r not in taken and not r.endswith(NOTE)
    }
    close = get_close_matches(title.squashed, free, n=1, cutoff=0.9 if kind in WORDS else 0.7)
    if re.fullmatch(r"column [0-9]+|unnamed: 0", column.title.lower()) and _is_index(values):
        column.role = IGNORE
    elif _is_harmless(column, title, values):
        ends = {titles.ENDS[word] for word in title.words if word in titles.ENDS and len(word) > 1}
        own = len(ends) == 1 and column.table == ORDERS and not mapping.row_per_stop
        column.role = f"{ends.pop()}_{NOTE}" if own else NOTE
        _warn_of_text(mapping, column, values)
    elif title.has("break breaks lunch"):
        column.question(
            f"pdsite cannot plan breaks; to plan without {column.title!r}, make it a note"
        )
    elif title.has("x y lat lon latitude longitude window slot time") and not close:
        column.question(f"{column.title!r} holds {kind}, and does not say of what; {CHOOSE}")
    else:
        hint = f"did you mean {free[close[0]]}? If not, " if close else ""
        column.question(
            f"the column {column.title!r:.60} is unknown and holds {kind}; {hint}{CHOOSE}"
        )


def _is_index(values: list[str]) -> bool:
    """Nothing, or row numbers as a data frame writes them."""
    return values in ([str(n + k) for n in range(len(values))] for k in (0, 1))


def _is_harmless(column: Column, title: Title, values: list[str]) -> bool:
    """Text, identifiers and money; times and amounts only under a title that says `note`."""
    kind, timed = column.kind, title.has("time window slot deadline earliest latest")
    if kind is Kind.EMPTY or (title.has("note") and len(title.words) > 1):
        return True
    if column.table == VEHICLES and (kind is Kind.MONEY or title.has("cost rate")):
        return False
    if kind in WORDS:
        return not (timed and kind is Kind.TEXT and not title.has("zone"))
    identifies = title.has(titles.REMARKS) or titles.IDENTIFIER & set(title.words[-1:])
    if kind in (*TIMES, Kind.AMOUNT):  # 12-14 may be a house number, and 12 m a flat
        clock = any(map(mentions_time, values)) or kind is Kind.AMOUNT
        one_day = (
            kind is Kind.DATE
            and len(set(values)) == 1
            and title.has("order created invoice booking")
        )
        return bool(identifies and not clock and not title.has("date")) or one_day
    is_money = kind is Kind.MONEY or title.money or title.has(titles.MONEY)
    is_party = title.only("customer client driver") and bool(title.words)
    return bool(is_money or identifies or is_party or set(values) == {"0"})


def _warn_of_text(mapping: Mapping, column: Column, values: list[str]) -> None:
    if any(map(mentions_time, values)):
        mapping.warnings.append(
            f"{column.title!r} mentions times, which the plan does not keep to."
        )
    if any(re.fullmatch(r"cancel+ed|void|on hold", value, re.IGNORECASE) for value in values):
        mapping.warnings.append(f"{column.title!r} calls some orders off, but all are planned.")
