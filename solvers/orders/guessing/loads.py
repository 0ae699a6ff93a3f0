"""Guessing which capacity limits which load."""

import re
from collections import defaultdict
from contextlib import suppress

from solvers.errors import InputError
from solvers.files.numerals import Numerals
from solvers.files.options import ReadOptions
from solvers.orders import roles
from solvers.orders.mapping import CHOOSE, Column, Mapping
from solvers.orders.notation.kinds import WORDS, Kind
from solvers.orders.notation.units import LOADS, PIECES, UNITS, split_amount, unit_named
from solvers.orders.tables.book import Book
from solvers.orders.titles.words import load_measure, parse_title


def pair_loads(mapping: Mapping, book: Book, options: ReadOptions) -> None:
    """Number the loads and the capacities alike. A load that nothing limits is carried along."""
    _weed_out(mapping, book, options)
    pairing = _Pairing(mapping, book, options)
    pairing.by_choice()
    pairing.by_measure()
    pairing.by_elimination()


def _weed_out(mapping: Mapping, book: Book, options: ReadOptions) -> None:
    """Beside another load, a payload is the vehicle's; and an amount with cents is money."""
    loads = mapping.having("load")
    for column in [load for load in loads if not load.chosen]:
        title, values = parse_title(column.title), book.tables[column.table].values(column.index)
        cents = all(re.fullmatch(r"[0-9., ]+[.,][0-9]{1,2}|[0-9]+", v) for v in values)
        cents &= any(re.search(r"[.,][0-9]{2}$", v) and not v.endswith("00") for v in values)
        if title.has("payload") and loads[1:]:
            column.role = "capacity"
        elif title.words == ("amount",) and cents and not column.unit:
            limits = [c for c in mapping.having("capacity") if c.kind is not Kind.EMPTY]
            if loads[1:]:
                column.role = roles.NOTE
            elif limits or options.capacity is not None:
                column.question(f"is {column.title!r} a load, or money? Choose load, or note")


class _Pairing:
    def __init__(self, mapping: Mapping, book: Book, options: ReadOptions) -> None:
        self.mapping, self.book, self.given = mapping, book, options.capacity
        self.loads = mapping.having("load")
        self.capacities: dict[str, list[Column]] = defaultdict(list)  # those that must agree
        for column in mapping.having("capacity"):
            if column.kind is not Kind.EMPTY:
                self.capacities[column.role if _is_fixed(column) else self._measure(column)].append(
                    column
                )
        self.free = list(roles.DIMENSIONS)
        if len(self.loads) == 1 and len(self.capacities) == 2 and "" in self.capacities:
            vague, definite = self.capacities[""], self.capacities[max(self.capacities)]
            if vague[0].table != definite[0].table:  # a vehicle's own, and the usual one
                definite += self.capacities.pop("")

    def _values(self, column: Column) -> list[str]:
        return self.book.tables[column.table].values(column.index)

    def _measure(self, column: Column) -> str:
        in_cells = (unit_named(split_amount(value)[1], LOADS) for value in self._values(column))
        unit = UNITS.get(column.unit) or next(filter(None, in_cells), None)
        return unit.measure if unit else load_measure(parse_title(column.title))

    def _pair(self, load: Column, key: str | None) -> None:
        capacities = [] if key is None else self.capacities.pop(key)
        fixed = [column for column in (load, *capacities) if _is_fixed(column)]
        suffix = fixed[0].role.removeprefix(fixed[0].attribute) if fixed else self._spare()
        self.loads.remove(load)
        if suffix not in self.free:
            load.question(
                f"{load.title!r} is one load too many for load{suffix}; choose another role"
            )
            return
        self.free.remove(suffix)
        for column in (load, *capacities):
            column.role = column.attribute + suffix

    def _spare(self) -> str:
        others = [*self.loads, *(column for group in self.capacities.values() for column in group)]
        promised = {c.role.removeprefix(c.attribute) for c in others if _is_fixed(c)}
        return next((suffix for suffix in self.free if suffix not in promised), "_?")

    def by_choice(self) -> None:
        for load in [load for load in self.loads if _is_fixed(load)]:
            keys = [load.role.replace("load", "capacity"), self._measure(load)]
            keys += [""] * (load.role == "load")
            if (key := next((key for key in keys if key in self.capacities), None)) is not None:
                self._pair(load, key)

    def by_measure(self) -> None:
        for key, (capacity, *_) in list(self.capacities.items()):
            measure = self._measure(capacity)
            fitting = [load for load in self.loads if self._measure(load) == measure]
            if len(fitting) == 1 and (measure or sum(not _is_fixed(c) for c in self.loads) == 1):
                self._pair(fitting[0], key)

    def by_elimination(self) -> None:
        chosen = [load for load in self.loads if _is_fixed(load)]
        rivals = chosen or [load for load in self.loads if load.kind is not Kind.EMPTY]
        limited = bool(self.capacities) or (self.given is not None and "" in self.free)
        if len(rivals) == 1 and len(self.capacities) == 1:
            self._pair_if_comparable(rivals[0], next(iter(self.capacities)))
        elif limited and not chosen and self._may_matter(rivals):
            listed = " or ".join(repr(load.title) for load in rivals)
            for load in rivals:
                load.question(
                    f"which load does the capacity limit, {listed}? Give that one the role load"
                )
            return
        elif self.loads and "" in self.free and not chosen:
            usable = [load for load in rivals if limited or load.kind not in WORDS]
            if usable:
                self._pair(usable[0], next(iter(self.capacities), None))
        for load in [load for load in self.loads if _is_fixed(load)]:
            self._pair(load, None)
        self._carry_the_rest()

    def _pair_if_comparable(self, load: Column, key: str) -> None:
        capacity = self.capacities[key][0]
        measures = {self._measure(load), self._measure(capacity)} - {""}
        if len(measures) > 1 and not (load.chosen and capacity.chosen):
            if PIECES not in measures:
                self.loads.remove(load)
                both = " and ".join(sorted(measures))
                load.question(f"{load.title!r} and {capacity.title!r} measure {both}; {CHOOSE}")
                return
            self.mapping.warnings.append(f"{capacity.title!r} is taken to limit {load.title!r}.")
        self._pair(load, key)

    def _may_matter(self, rivals: list[Column]) -> bool:
        """Not if every capacity holds the sum of any of them."""
        if not rivals or max(len(rivals), len(self.capacities)) < 2:
            return False
        limits = [self._values(c) for group in self.capacities.values() for c in group]
        numerals = Numerals(list, semicolons=False)
        with suppress(InputError):
            least = min(
                [numerals.parse(v, None) for values in limits for v in values]
                if self.given is None
                else [self.given]
            )
            return any(
                sum(abs(numerals.parse(v, None)) for v in self._values(c)) > least for c in rivals
            )
        return True

    def _carry_the_rest(self) -> None:
        unused = [column for group in self.capacities.values() for column in group]
        for column in (*self.loads, *unused):
            what = "No capacity limits" if column.attribute == "load" else "No load counts against"
            if column in unused and "" in self.free:
                column.role = "capacity" if len(self.capacities) == 1 else roles.NOTE
                continue
            if column.kind is not Kind.EMPTY:
                self.mapping.warnings.append(
                    f"{what} {column.title!r}, so it is only carried along."
                )
            column.role = roles.NOTE


def _is_fixed(column: Column) -> bool:
    """Whether the user has said which dimension it is."""
    return column.chosen or column.role != column.attribute
