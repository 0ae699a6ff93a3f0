"""Matching what orders need with what vehicles have."""

from solvers.orders import roles
from solvers.orders.doubts import proposing, quote
from solvers.orders.guessing import shapes
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import YES, listed
from solvers.orders.roles import ORDERS, VEHICLES
from solvers.orders.titles.words import skill_name

NOTHING, UNSERVED = "nothing", "unserved"
MOST_ASKED = 50  # the orders with any further term are unserved, with that reason


def match_requirements(mapping: Mapping) -> None:
    """Ask what is meant by each need, and each vehicle's name, that no vehicle has."""
    for column in mapping.having("skills", "vehicle", table=ORDERS):
        if column is mapping.crew and not (mapping.keeps_crew and mapping.tables[VEHICLES].rows):
            continue
        had, spare = _offers(mapping, column)
        meant = {}
        for term in sorted(shapes.terms_of(column) - set(had))[:MOST_ASKED]:
            meant[term] = answer = _ask_need(mapping, column, term, {**had, **spare})
            if other := spare.get(answer):
                other.role, other.certain = "skills", True
        if any(answer != UNSERVED for answer in meant.values()):
            _rewrite(column, meant)


def _offers(mapping: Mapping, column: Column) -> tuple[dict[str, Column], dict[str, Column]]:
    """What the vehicles have, and what their columns without a role could add."""
    if column.role == "vehicle":
        names = mapping.having("name", roles.NOTE, "place", table=VEHICLES) + mapping.free(VEHICLES)
        had = {skill_name(value): c for c in names for value in c.distinct}
        return {term: c for c in names for term in shapes.terms_of(c)} | had, {}
    had = {term: c for c in mapping.having("skills", table=VEHICLES) for term in shapes.terms_of(c)}
    free = [c for c in mapping.free(VEHICLES) if shapes.is_flag(c) or shapes.is_category(c)]
    return had, {term: c for c in free for term in shapes.terms_of(c) if term not in had}


def _ask_need(mapping: Mapping, column: Column, term: str, offers: dict[str, Column]) -> str:
    alike = [offer for offer in sorted(offers) if shapes.stems(offer) & shapes.stems(term)]
    alike = [", ".join(alike)] if alike and column.role == "vehicle" else alike  # any of them
    answers = {offer: f"One with {quote(offer)}" for offer in [*alike, *sorted(offers)][:6]}
    answers |= {NOTHING: "Any vehicle", UNSERVED: "None; list the order as unserved"}
    # Where only some values of a category led to the link, the others are the usual case.
    is_usual = column.link and not column.certain and column.link.title != column.title
    is_alike = alike and (is_usual or column.role == "skills")
    proposal = alike[0] if is_alike else NOTHING if is_usual else UNSERVED
    written = next((v for v in column.distinct if skill_name(v) == term), term)
    message = (
        f"No vehicle has {quote(written)}, which {quote(column.title)} asks for. Which will do?"
    )
    return mapping.doubts.ask(column.question(term, message, proposing(proposal, answers)))


def _rewrite(column: Column, meant: dict[str, str]) -> None:
    is_flag, before = shapes.is_flag(column), dict(column.meanings)
    for cell in set(column.source.values(column.index)):
        text = before.get(cell, cell)
        terms = [column.title] * (text.lower() in YES) if is_flag else listed(text)
        answers = [(term, meant.get(skill_name(term), UNSERVED)) for term in terms]
        kept = [term if answer == UNSERVED else answer for term, answer in answers]
        is_free = column.role == "vehicle" and NOTHING in kept
        column.meanings[cell] = "" if is_free else ", ".join(t for t in kept if t != NOTHING)
