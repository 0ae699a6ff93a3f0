"""What each sheet of a workbook holds."""

import re

from solvers.errors import InputError
from solvers.files.options import ReadOptions
from solvers.orders import roles
from solvers.orders.doubts import Doubt, Doubts, first_few, proposing, quote
from solvers.orders.notation.kinds import Kind, kind_of
from solvers.orders.roles import IGNORE, MATRIX, ORDERS, PLACES, SETTINGS, VEHICLES
from solvers.orders.tables.header import Candidate, of_numbers
from solvers.orders.titles.suggesting import in_our_words, suggest
from solvers.orders.titles.words import ENDS, ORDER, VEHICLE, Title, parse_title

NAMES = {
    VEHICLES: r"vehicle|fleet|\bvans?\b|truck|lorr",
    PLACES: r"place|location|\bsites\b|depot",
    MATRIX: r"matrix|travel|distances",
    SETTINGS: r"setting|parameter",
}
ANSWERS = {
    IGNORE: "Nothing for the plan",
    VEHICLES: "The vehicles",
    PLACES: "The places",
    MATRIX: "Travel times or distances",
    SETTINGS: "Settings, such as a capacity",
}


def sheet_kinds(found: list[Candidate], options: ReadOptions, doubts: Doubts) -> dict[str, str]:
    names = [candidate.sheet.title for candidate in found]
    for name, kind in options.sheets.items():
        if name not in names or kind not in roles.SHEETS:
            message = f"the sheets are {', '.join(names)}; their roles {', '.join(roles.SHEETS)}"
            raise InputError(message, field="sheet")
    shown = [candidate for candidate in found if not candidate.sheet.hidden] or found
    kinds = {c.sheet.title: _kind(c) if c in shown else IGNORE for c in found} | dict(
        options.sheets
    )
    if ORDERS not in kinds.values():
        free = [c for c in shown if c.sheet.title not in options.sheets] or shown
        kinds[max(free, key=_likeness_to_orders).sheet.title] = ORDERS
    for candidate in found:
        if kinds[name := candidate.sheet.title] == IGNORE and name not in options.sheets:
            taken = {*kinds.values(), *[VEHICLES] * (options.fleet is not None)}
            kinds[name] = doubts.ask(_doubt(candidate, taken - {IGNORE, SETTINGS}))
    return kinds


def _doubt(candidate: Candidate, taken: set[str]) -> Doubt:
    name, first = candidate.sheet.title, candidate.head[0]
    answers = {kind: label for kind, label in ANSWERS.items() if kind not in taken}
    if candidate.by_shape is None:
        answers = {kind: label for kind, label in answers.items() if kind not in roles.MENUS}
    kind = IGNORE if candidate.sheet.hidden else _kind(candidate, foreign=True)
    kind = VEHICLES if kind in (IGNORE, PLACES) and _has_limits(candidate) else kind
    start = quote(first_few(list(filter(None, first.cells))))
    message = f"What is on the sheet {quote(name)}? It starts with {start}."
    answers = proposing(kind if kind in answers else IGNORE, answers)
    return Doubt(f"sheet {name}", name, message, answers, line=first.line)


def _has_limits(candidate: Candidate) -> bool:
    """Whether several of its titles could be a vehicle's."""
    titles = [title for title in candidate.titles if not title.has("opens closes open close")]
    found = [suggest(VEHICLES, title, (Kind.NUMBER, Kind.TIME)) for title in titles]
    limits = [s for s in found if s.whole and s.role not in ("name", "count")]
    return len(limits) > 1 and not candidate.sheet.hidden


def _likeness_to_orders(candidate: Candidate) -> tuple[int, ...]:
    named = by_name(" ".join(in_our_words(parse_title(candidate.sheet.title)).words))
    is_fleet = any(of_numbers(title).role == "capacity" for title in candidate.titles)
    is_table = candidate.width > 1
    return (
        is_table,
        not named,
        candidate.strength,
        not is_fleet,
        len(candidate.head),
        candidate.width,
    )


def by_name(name: str) -> str:
    return next((kind for kind, words in NAMES.items() if re.search(words, name, re.I)), "")


def _kind(candidate: Candidate, foreign: bool = False) -> str:
    titles, name = candidate.titles, candidate.sheet.title
    if foreign:
        titles = list(map(in_our_words, titles))
        name = " ".join(in_our_words(parse_title(name)).words).replace("driver", "vehicle")
    if candidate.strength and any(title.has(" ".join(ENDS)) for title in titles):
        return ORDERS
    if kind := by_name(name):
        return kind
    known = _roles(titles)
    is_fleet = "capacity" in known or any(t.has(f"{VEHICLE} shift") for t in titles)
    if is_fleet and titles[1:] and not any(title.has(ORDER) for title in titles):
        is_list = kind_of([candidate.head[0].cell(1)]) not in (Kind.TEXT, Kind.EMPTY)
        return SETTINGS if is_list else VEHICLES
    if {"x", "y"} <= known or {"lat", "lon"} <= known:
        return ORDERS if candidate.strength else PLACES
    labels = [parse_title(row.cells[0]) for row in candidate.head if len(row.cells) == 2]
    return ORDERS if candidate.strength else SETTINGS if _roles(labels) & {*roles.FLEET} else IGNORE


def _roles(titles: list[Title]) -> set[str]:
    return {found.role for found in map(of_numbers, titles) if not found.foreign}
