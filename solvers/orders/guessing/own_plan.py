"""A table may have a plan of its own: a vehicle for each order, and a turn for each stop."""

from collections import defaultdict

from solvers.orders import roles
from solvers.orders.doubts import normal, quote
from solvers.orders.guessing import shapes
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind, size_of
from solvers.orders.roles import ENDS, ORDERS
from solvers.orders.titles.addresses import end_in
from solvers.orders.titles.suggesting import in_our_words
from solvers.orders.titles.words import VEHICLE

TURN = "sequence seq turn stop drop call visit position reihenfolge ordre orden volgorde"
CREW = f"{VEHICLE} driver route tour run tournée"
ALL, ORDER = "all", "order"
FREEDOMS = {ALL: "The vehicles and the order of stops", ORDER: "Only the order of stops"}


def find_own_plan(mapping: Mapping) -> None:
    given = mapping.having("sequence", table=ORDERS)
    crews = mapping.having("vehicle", table=ORDERS)
    crews += [c for c in mapping.of(ORDERS) if _is_open(c) and in_our_words(c.words).has(CREW)]
    for crew in crews:
        if turns := given or _turns(mapping, crew):
            _assign(mapping, crew, turns)
            return


def _is_open(column: Column) -> bool:
    return not (column.chosen or column.is_setting) and column.role in ("", roles.NOTE)


def _turns(mapping: Mapping, crew: Column) -> list[Column]:
    """Numbers that do not repeat within a vehicle. Without a telling title, they count from 1."""
    numbers = [
        column
        for column in mapping.of(ORDERS)
        if column.kind is Kind.NUMBER and column is not crew and not column.chosen
        if _is_open(column) or (column.role == "request" and not shapes.is_unique(column))
    ]
    titled = [c for c in numbers if c.words.has(TURN) and not c.words.has("time id max code")]
    for turns in [titled[: 1 + mapping.has_both_ends], *([column] for column in numbers)]:
        groups = list(_by_vehicle(crew, turns).values())
        are_turns = groups and all(len(set(own)) == len(own) for own in groups)
        counts = [sorted(own) == list(range(1, len(own) + 1)) for own in groups]
        is_telling = set(turns) <= set(titled) or (
            counts[1:] and all(counts) and max(map(len, groups)) > 2
        )
        if are_turns and is_telling:
            return turns
    return []


def _by_vehicle(crew: Column, turns: list[Column]) -> dict[str, list[float]]:
    groups: dict[str, list[float]] = defaultdict(list)
    for row in crew.source.rows:
        sizes = [size for column in turns if (size := size_of(column.text(row))) is not None]
        if crew.text(row) and sizes:
            groups[normal(crew.text(row))] += sizes
    return groups


def _assign(mapping: Mapping, crew: Column, turns: list[Column]) -> None:
    ends = [""] if len(turns) == 1 else ENDS[:: -1 if end_in(turns[0].words) == ENDS[1] else 1]
    for column, end in zip(turns, ends, strict=False):
        if column.attribute != "sequence":
            column.assign(
                f"{end}_sequence".lstrip("_"),
                f"It seems to order the stops of each {quote(crew.title)}.",
            )
    if crew.role != "vehicle":
        crew.role, crew.certain = "vehicle", True  # the doubt below covers it
    message = (
        f"{quote(crew.title)} and {quote(turns[0].title)} are a plan of your own, which will be "
        "checked. What may pdsite's plan change?"
    )
    mapping.crew = crew
    mapping.keeps_crew = mapping.doubts.ask(crew.question("own plan", message, FREEDOMS)) == ORDER
