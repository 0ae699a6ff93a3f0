"""A title, or values, shared by two tables are probably a link between them."""

from solvers.orders import roles
from solvers.orders.doubts import normal, quote
from solvers.orders.guessing import shapes
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import NO, Kind
from solvers.orders.roles import ENDS, NOTE, ORDERS, PLACES, VEHICLES
from solvers.orders.titles.certain import is_particular, is_remark
from solvers.orders.titles.words import ENDS as END_WORDS
from solvers.orders.titles.words import VEHICLE, WEAK_ENDS, load_measure, skill_name


def link_places(mapping: Mapping, has_matrix: bool) -> None:
    if has_matrix and not mapping.having(*roles.WHERE):
        for column in mapping.of(ORDERS):  # numbers under `from` and `to` are its labels
            if (end := (END_WORDS | WEAK_ENDS).get(column.title.lower())) and not column.chosen:
                column.assign(f"{end}_place")
    if PLACES not in mapping.tables:
        return
    if not mapping.having("place", table=PLACES):
        for column in [c for c in mapping.free(PLACES) if shapes.is_unique(c)][:1]:
            column.assign("place")
    names = {normal(v) for c in mapping.having("place", table=PLACES) for v in c.distinct}
    for table, ends in ((ORDERS, ENDS), (VEHICLES, ("start", "end"))):
        free = mapping.free(table) + mapping.having("request", table=table)
        linked = [c for c in free if not c.chosen and _mostly(set(map(normal, c.distinct)), names)]
        placed = {roles.end(c.role) for c in mapping.having(*roles.WHERE, table=table)}
        missing = [f"{end}_place" for end in ends if not {end, ""} & placed]
        if table == ORDERS and not placed and len(linked) == 1:
            missing = ["place"]
        for column, role in zip(linked, missing, strict=False):
            column.assign(role, "They are in the table of places.")


def _mostly(some: set[str], among: set[str]) -> bool:
    return bool(some) and 2 * len(some & among) >= len(some)


def link_vehicles(mapping: Mapping) -> None:
    if not mapping.tables[VEHICLES].rows:
        for column in mapping.having("skills", "vehicle", table=ORDERS):
            if not column.chosen:
                column.role = ""
                column.assign(NOTE, "There is no table of vehicles to match it with.")
        return
    for column in mapping.of(ORDERS):
        is_open = not column.role or column.attribute in ("skills", "load", "vehicle")
        is_open &= not (column.is_setting or is_remark(column.words) or is_particular(column.words))
        if not is_open or not column.distinct:
            continue
        own = set(column.words.words)
        for other in sorted(mapping.of(VEHICLES), key=lambda c: own.isdisjoint(c.words.words)):
            if other.distinct and (_by_title(column, other) or _by_values(column, other)):
                break
        else:
            _by_words(column, mapping.of(VEHICLES))


def _join(column: Column, role: str, other: Column, other_role: str) -> bool:
    """The doubt about the orders' column covers the vehicles' too."""
    if (column.chosen and column.attribute != role) or (
        other.chosen and other.attribute != other_role
    ):
        return False
    if column.attribute != role or not column.certain:
        column.assign(column.role if column.attribute == role else role)
        column.why = f"The vehicles have {quote(other.title)}."
    if other.attribute != other_role:
        other.role = other_role
    other.certain |= not column.certain
    column.link = other
    return True


def _by_title(column: Column, other: Column) -> bool:
    shared = shapes.stems(column.title) & shapes.stems(other.title)
    is_same = skill_name(column.title) == skill_name(other.title)
    if not (shared or is_same) or other.attribute not in ("", "skills", "capacity"):
        return False
    counts = Kind.FLAG, Kind.NUMBER
    if column.kind not in counts or other.kind not in counts:
        return False
    if (column.attribute, other.attribute) == ("load", "capacity") or not _need(column, other):
        return False  # a load and a capacity are paired by their units
    if column.attribute == "skills":
        name = skill_name(other.title)
        column.meanings = {value: name * (value.lower() not in NO) for value in column.distinct}
        column.certain |= is_same and column.words.has("needs requires")
    return True


def _by_values(column: Column, other: Column) -> bool:
    """Their cells name the same things: equipment, a driver, a base."""
    is_same = skill_name(column.title) == skill_name(other.title)
    if shapes.is_flag(column) or column.attribute == "load":
        return False
    if column.kind is not Kind.TEXT and not (is_same or column.words.has(f"{VEHICLE} driver")):
        return False
    wanted, offered = shapes.terms_of(column), shapes.terms_of(other)
    if not (_mostly(wanted, offered) or (is_same and wanted & offered)):
        return False
    if other.attribute == "skills" or (column.attribute == "skills" and not other.role):
        return _join(column, "skills", other, "skills")
    if other.attribute in ("", NOTE, "name", "place") and not shapes.is_flag(other):
        return _join(column, "vehicle", other, other.attribute or NOTE)
    return False


def _by_words(column: Column, of_vehicles: list[Column]) -> None:
    """A category such as `Wheelchair`, for which the vehicles have a column or a like word."""
    if column.role or not shapes.is_category(column):
        return
    words = set().union(*map(shapes.stems, shapes.terms_of(column))) - {"seat"}
    for other in of_vehicles:
        offered = [other.title] if _is_amount(other) else shapes.terms_of(other)
        is_alike = any(words & shapes.stems(term) for term in offered)
        if is_alike and other.attribute in ("", "skills", "capacity") and _need(column, other):
            return
    for other in of_vehicles:
        if other.role == "name" and any(words & shapes.stems(name) for name in other.distinct):
            _join(column, "vehicle", other, "name")


def _is_amount(column: Column) -> bool:
    return column.kind is Kind.NUMBER and (
        column.attribute == "capacity" or not shapes.is_flag(column)
    )


def _need(column: Column, other: Column) -> bool:
    """As a load, if the vehicles count it; or else as a skill."""
    if not _is_amount(other):
        return _join(column, "skills", other, "skills")
    if joined := _join(column, "load", other, "capacity"):
        column.measure = other.measure = load_measure(other.words) or other.title
    return joined
