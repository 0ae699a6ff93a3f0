"""Roles for the columns whose titles say too little, by the shape of their values."""

from itertools import pairwise

from solvers.orders import roles
from solvers.orders.guessing import shapes
from solvers.orders.guessing.by_title import suggestion
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.units import LOADS, TIME, split_amount, unit_named
from solvers.orders.notation.written_times import parse_time
from solvers.orders.roles import COORDINATES, ENDS, ORDERS, PLACES, VEHICLES
from solvers.orders.titles.certain import is_particular, is_remark
from solvers.orders.titles.rules import CONTRARY

Site = list[tuple[Column, str]]  # the columns of one position, each with its attribute


def find_sites(mapping: Mapping) -> None:
    """Positions without an end go to the ends that lack one, in their order."""
    for table, ends in ((ORDERS, ENDS), (VEHICLES, ("start", "end")), (PLACES, ("",))):
        columns = mapping.having(*COORDINATES, table=table)
        placed = {roles.end(c.role) for c in columns if roles.end(c.role) or c.chosen}
        sites, missing = _loose_sites(mapping, table), [end for end in ends if end not in placed]
        if "" in placed or not sites:
            continue
        if table == ORDERS and not sites[1:] and missing[1:]:
            missing = [ENDS[1] if mapping.has_both_ends else ""]
        for site, end in zip(sites, missing, strict=False):
            for column, attribute in site:
                if column.role != (role := f"{end}_{attribute}".lstrip("_")):
                    column.role = ""
                    column.assign(role)
        for column, _ in (pair for site in sites[len(missing) :] for pair in site):
            column.role, column.certain = "", False


def _loose_sites(mapping: Mapping, table: str) -> list[Site]:
    free = [c for c in mapping.free(table) if not c.is_setting and not is_particular(c.words)]
    axes = {c: c.role for c in mapping.of(table) if c.role in COORDINATES}
    axes |= {
        c: roles.attribute(r) for c in free for r in c.others if roles.attribute(r) in COORDINATES
    }
    axes |= {c: "position" for c in free if c.kind is Kind.POSITION}
    for a, b in pairwise(mapping.of(table)) if not mapping.having("x") else ():
        known = [axes.get(column, "" if column in free else "other") for column in (a, b)]
        if "" in known and shapes.is_degrees(a, 180) and shapes.is_degrees(b, 180):
            order = ("lat", "lon") if shapes.is_degrees(a, 90) else ("lon", "lat")
            if all(own in ("", axis) for own, axis in zip(known, order, strict=True)):
                axes |= dict(zip((a, b), order, strict=True))
    sites: list[Site] = []
    for column in sorted(axes, key=lambda column: column.index):
        taken = {attribute for _, attribute in sites[-1]} if sites else {"position"}
        if len(taken) > 1 or {"position", axes[column]} & taken or axes[column] == "position":
            sites.append([])
        sites[-1].append((column, axes[column]))
    return [site for site in sites if site[1:] or site[0][1] == "position"]


def find_attributes(mapping: Mapping) -> None:
    """Each is proposed only where no title has given it."""
    end = "delivery_" * mapping.has_both_ends
    for table, window, early, late in (
        (ORDERS, f"{end}window", f"{end}early", f"{end}late"),
        (VEHICLES, "shift", "shift_start", "shift_end"),
        (PLACES, "window", "early", "late"),
    ):
        has_hours = {window, late} & {column.role for column in mapping.of(table)}
        for role, column in (
            [] if has_hours else _hours(_unknown(mapping, table), window, early, late)
        ):
            column.assign(role)
    for column in _unknown(mapping, ORDERS):
        if _is_in(column, LOADS) and not mapping.having("load"):
            column.assign("load")
        elif (
            _is_in(column, (TIME,))
            and not mapping.having("service")
            and not column.words.has("max")
        ):
            column.assign("service")
    for column in _unknown(mapping, VEHICLES):
        if _is_in(column, LOADS) and not mapping.having("capacity"):
            column.assign("capacity")


def _unknown(mapping: Mapping, table: str) -> list[Column]:
    """Those of whose titles nothing is understood."""
    return [
        column
        for column in mapping.free(table)
        if not (column.is_setting or column.words.has(f"{CONTRARY} order {' '.join(roles.BREAK)}"))
        and not (is_particular(column.words) or is_remark(column.words) or suggestion(column).role)
    ]


def _hours(columns: list[Column], window: str, early: str, late: str) -> list[tuple[str, Column]]:
    ranges = [(window, column) for column in columns if column.kind is Kind.RANGE]
    pairs = (
        [(early, a), (late, b)]
        for a, b in pairwise(columns)
        if a.kind is b.kind is Kind.TIME and b.index == a.index + 1 and _comes_before(a, b)
    )
    return ranges[:1] or next(pairs, [])


def _comes_before(first: Column, second: Column) -> bool:
    times = (
        (parse_time(first.text(row)), parse_time(second.text(row))) for row in first.source.rows
    )
    return all((a.minutes or 0) < (b.minutes or 0) for a, b in times if a and b)


def _is_in(column: Column, measures: tuple[str, ...]) -> bool:
    """Whether its title or all its cells have such a unit."""
    units = [column.words.unit] if column.kind is Kind.NUMBER else []
    units += [split_amount(value)[1] for value in column.distinct if column.kind is Kind.AMOUNT]
    found = [unit_named(unit, measures) for unit in units]
    return bool(found) and all(unit and unit.name not in ("km", "mi", "m") for unit in found)


def tell_names_from_counts(mapping: Mapping) -> None:
    """Distinct whole numbers are the vehicles' names if they count the rows, or are large."""
    for column in mapping.having("count"):
        if column.chosen or column.kind is not Kind.NUMBER or column.words.has("count"):
            continue
        names = [c for c in mapping.having("name") if not c.words.has("driver")]
        are_large = (min if names else max)(shapes.sizes(column), default=0) >= 10
        are_names = shapes.is_counting(column) or are_large
        are_names &= shapes.is_unique(column) and len(column.values) > 1
        if are_names and not column.words.has("quantity qty of available"):
            column.assign(roles.NOTE if names else "name")
            column.why = "They could be numbers of vehicles, or what the vehicles are called."
        else:
            column.others.append("name")
    first, *others = mapping.of(VEHICLES)
    is_foreign = any(c.role and not c.chosen and suggestion(c).foreign for c in others)
    is_name = first.kind is Kind.TEXT and shapes.is_unique(first)
    if is_foreign and is_name and not (first.role or mapping.having("name")):
        first.assign("name")
