"""Guessing which capacity limits which load."""

import re
from collections import defaultdict

from solvers.orders import roles
from solvers.orders.doubts import quote
from solvers.orders.guessing import shapes
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.units import LOADS, PIECES, UNITS, split_amount, unit_named
from solvers.orders.roles import NOTE, ORDERS
from solvers.orders.titles.certain import is_particular, is_remark
from solvers.orders.titles.rules import VOCABULARY
from solvers.orders.titles.suggesting import in_our_words
from solvers.orders.titles.words import load_measure

PEOPLE = "seats"


def pair_loads(mapping: Mapping, given: float | None) -> None:
    """Number the loads and the capacities alike. `given` is a capacity from outside the file."""
    _weed_out(mapping)
    _find_multiplier(mapping)
    pairing = _Pairing(mapping, given)
    pairing.by_choice()
    pairing.by_measure()
    pairing.by_elimination()
    pairing.note_the_rest()


def _weed_out(mapping: Mapping) -> None:
    """Beside another load, a payload is the vehicle's; and an amount with cents is money."""
    loads = mapping.having("load")
    for column in [load for load in loads if not load.chosen]:
        has_cents = any(re.search(r"[.,](?!00)[0-9]{2}$", value) for value in column.distinct)
        if column.words.has("payload") and loads[1:]:
            column.assign("capacity")
        elif column.words.words == ("amount",) and has_cents and not column.unit:
            column.assign(NOTE, "It may be money.")


def _find_multiplier(mapping: Mapping) -> None:
    """A weight for each piece, beside the number of pieces."""
    counts = [c for c in mapping.having("load") if measure_of(c) == PIECES and not c.chosen]
    for column in mapping.of(ORDERS) if counts else ():
        is_each = re.search(r"\b(each|per|unit|item)\b", column.title.lower())
        if is_each and measure_of(column) and not column.role and "load" in column.others:
            column.assign("load")
            column.unit = unit.name if (unit := unit_named(column.words.unit, LOADS)) else ""
            counts[0].assign("multiplier", f"{quote(column.title)} seems to be for one of them.")
            return


def measure_of(column: Column) -> str:
    in_cells = (unit_named(split_amount(value)[1], LOADS) for value in column.distinct)
    unit = UNITS.get(column.unit) or next(filter(None, in_cells), None)
    return column.measure or (unit.measure if unit else load_measure(in_our_words(column.words)))


def _is_fixed(column: Column) -> bool:
    """Whether the user has said which dimension it is."""
    return column.chosen or column.role != column.attribute


class _Pairing:
    def __init__(self, mapping: Mapping, given: float | None) -> None:
        self.mapping, self.given, self.loads = mapping, given, mapping.having("load")
        self.capacities: dict[str, list[Column]] = defaultdict(list)  # those that must agree
        for column in mapping.having("capacity"):
            if column.distinct or (column.table != ORDERS and shapes.is_dashes(column)):
                key = column.role if _is_fixed(column) else measure_of(column)
                self.capacities[key].append(column)
        self.free = list(roles.DIMENSIONS)
        self.limits: dict[str, Column] = {}  # the capacity of each role of load
        if len(self.loads) == 1 and len(self.capacities) == 2 and "" in self.capacities:
            vague, definite = self.capacities[""], self.capacities[max(self.capacities)]
            if vague[0].table != definite[0].table:  # a vehicle's own, and the usual one
                definite += self.capacities.pop("")

    def _pair(self, loads: list[Column], key: str | None) -> None:
        """These loads add up, and share the capacity."""
        capacities = [] if key is None else self.capacities.pop(key)
        fixed = [column for column in (*loads, *capacities) if _is_fixed(column)]
        suffix = fixed[0].role.removeprefix(fixed[0].attribute) if fixed else self._spare()
        if suffix is None:
            return
        self.loads = [load for load in self.loads if load not in loads]
        self.free = [free for free in self.free if free != suffix]
        for column in (*loads, *capacities):
            column.role = column.attribute + suffix
        if capacities:
            self.limits[f"load{suffix}"] = capacities[0]

    def _spare(self) -> str | None:
        others = [*self.loads, *(column for group in self.capacities.values() for column in group)]
        promised = {c.role.removeprefix(c.attribute) for c in others if _is_fixed(c)}
        return next((suffix for suffix in self.free if suffix not in promised), None)

    def _chosen(self) -> list[list[Column]]:
        by_role = defaultdict(list)
        for load in filter(_is_fixed, self.loads):
            by_role[load.role].append(load)
        return list(by_role.values())

    def by_choice(self) -> None:
        for loads in self._chosen():
            keys = [loads[0].role.replace("load", "capacity"), *map(measure_of, loads)]
            keys += [""] * (loads[0].role == "load")
            if (key := next((key for key in keys if key in self.capacities), None)) is not None:
                people = self.loads if key == PEOPLE else []
                guessed = [c for c in people if measure_of(c) == key and not _is_fixed(c)]
                self._share(guessed, self.capacities[key][0])
                self._pair(loads + guessed, key)

    def by_measure(self) -> None:
        for key, (capacity, *_) in list(self.capacities.items()):
            measure = measure_of(capacity)
            fitting = [load for load in self.loads if measure_of(load) == measure]
            if len(fitting) == 1 and (measure or sum(not _is_fixed(c) for c in self.loads) == 1):
                self._pair(fitting, key)
            elif fitting and measure and not any(map(_is_fixed, fitting)):
                # Columns of people add up. Net and gross weight do not.
                fitting = fitting if measure == PEOPLE else [max(fitting, key=_total)]
                self._share(fitting, capacity)
                self._pair(fitting, key)

    def _share(self, loads: list[Column], capacity: Column) -> None:
        for load in loads:
            load.assign(load.role, f"It seems to count against {quote(capacity.title)}.")

    def by_elimination(self) -> None:
        if chosen := self._chosen():
            is_only = len(self.capacities) == len(chosen) == 1
            for loads in chosen:
                self._pair(loads, next(iter(self.capacities)) if is_only else None)
            return
        rivals = [load for load in self.loads if load.kind is not Kind.EMPTY]
        keys: list[str | None] = list(self.capacities)
        is_open = "" in self.free
        if not keys and is_open and self.given is not None:
            keys = [None]
        if keys and not rivals:
            self._find_unknown_load(keys[0])
        elif keys:
            self._pair_likeliest(rivals, keys[0])
        elif is_open and (usable := [load for load in rivals if load.kind is not Kind.TEXT]):
            self._pair(usable[:1], None)

    def _least(self, key: str | None) -> float:
        if key is None or (self.given is not None and "" in self.free):
            return self.given or 0
        return min(filter(None, shapes.sizes(self.capacities[key][0])), default=0)

    def _pair_likeliest(self, rivals: list[Column], key: str | None) -> None:
        """The load that fills most vehicles. If none fills one, it cannot matter."""
        capacity, least = self.capacities[key][0] if key is not None else None, self._least(key)
        measure = measure_of(capacity) if capacity else ""
        fitting = [c for c in rivals if len({measure, measure_of(c)} - {"", PIECES}) < 2]
        if not fitting:
            return
        load = max(fitting, key=lambda c: _total(c) * (_total(c) > least))
        if rivals[1:] or len({measure, measure_of(load)} - {""}) > 1:
            name = quote(capacity.title) if capacity else "the capacity"
            load.assign("load", f"It seems to count against {name}.")
        self._pair([load], key)

    def _find_unknown_load(self, key: str | None) -> None:
        """A capacity limits something: perhaps a column of numbers that all fit in it."""
        most = self.given if key is None else max(shapes.sizes(self.capacities[key][0]), default=0)
        for column in self.mapping.free(ORDERS):
            is_unknown = column.kind is Kind.NUMBER and not (column.is_setting or column.others)
            is_unknown &= not _is_of_other_things(column) and not shapes.is_counting(column)
            sizes = shapes.sizes(column) if is_unknown else []
            if sizes and 0 <= min(sizes) <= max(sizes) <= (most or 0):
                column.assign("load", "The capacity limits no other column.")
                self._pair([column], key)
                return

    def note_the_rest(self) -> None:
        for column in self.loads:
            column.assign(NOTE, "No capacity limits it.")
            column.others = [*self.limits, "multiplier"] if self.limits else ["load"]
        unused = [column for group in self.capacities.values() for column in group]
        for column in unused:
            if "" in self.free and len(self.capacities) == 1:
                column.role = "capacity"
            elif measure_of(column) == PEOPLE and (suffix := self._spare()) is not None:
                self._pair([], PEOPLE if PEOPLE in self.capacities else None)
                column.role = f"capacity{suffix}"
            else:
                column.assign(NOTE, "No load of the orders counts against it.")
                column.others = []
        for column in self.mapping.of(ORDERS):
            if column.attribute == "load" and column.role in self.limits:
                column.link = self.limits[column.role]


def _is_of_other_things(column: Column) -> bool:
    title = in_our_words(column.words)
    is_known = title.money or title.has(" ".join({*VOCABULARY, "seq", "sequence"} - {"of"}))
    return is_known or is_particular(title) or is_remark(title)


def _total(column: Column) -> float:
    return sum(map(abs, shapes.sizes(column)))
