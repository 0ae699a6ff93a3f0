"""An instance as a day's orders and vehicles, in the user's own names and units."""

import datetime
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from instances_app.models import Instance, OrderBook
from instances_app.plans.calls import START, Spot, Stop
from instances_app.plans.clock import Clock
from solvers.formats.units import usual_details
from solvers.formats.vroom.reader import LABEL as VROOM
from solvers.orders.details import Carried, Details
from solvers.orders.notation.units import amount_in_words
from solvers.orders.reader import LABEL as TABLE
from solvers.problem.description import RequestKind

OWN_FORMATS = (TABLE, "JSON", VROOM)
PEOPLE = ("seats", "wheelchairs")  # units of load
MOST_SPARE = 50  # of one type's vehicles, that are offered by name


def has_own_orders(instance: Instance) -> bool:
    """As against a benchmark."""
    return instance.format == TABLE or (not instance.public and instance.format in OWN_FORMATS)


def details_of(instance: Instance, carried: bool) -> Details:
    if instance.rest_of:  # only its units are those of the whole
        return replace(details_of(instance.rest_of, False), start=[], locations=[], given=[])
    stored = OrderBook.objects.filter(instance=instance).values_list("stored_details", flat=True)
    if (found := stored.first()) is None:
        return usual_details(instance.problem, from_vroom=instance.format == VROOM)
    return Details(**found) if carried else Details(**found).without_carried()


class Orders:
    """Orders and vehicles have keys, which hold through all versions of a day."""

    def __init__(self, instance: Instance, carried: bool, keys: Sequence[int] = ()) -> None:
        self.instance, self.problem, self.carried = instance, instance.problem, carried
        self.details = details_of(instance, carried)
        self.clock = Clock(self.problem, self.details)
        self.set_keys(keys or range(1, self.problem.requests + 1))

    def set_keys(self, keys: Sequence[int]) -> None:
        self.keys = list(keys)
        self.rows = {key: row for row, key in enumerate(self.keys)}

    @property
    def day(self) -> datetime.date | None:
        first = self.details.first_day
        return datetime.date.fromisoformat(first) if first else self.clock.unix_day

    # The orders

    def name(self, row: int) -> str:
        """One that goes by its row keeps its first number, though rows above it are dropped."""
        by_row = self.problem.request_names and not self.details.named
        return str(self.keys[row]) if by_row else self.problem.request_name(row)

    def stop(self, node: int) -> Stop:
        problem, details = self.problem, self.details
        kind, action = problem.kind_of(row := problem.request_of[node]), problem.stop_role(node)[0]
        spot = self.spot(problem.place[node], f"{self.keys[row]} {action}")
        return Stop(
            action,
            spot._replace(name=problem.stop_names[node - 1]) if problem.stop_names else spot,
            self.name(row),
            self.keys[row],
            details.stops[node] if details.stops else [],
            problem.windows_of(node),
            abs((problem.preloads if kind.from_start else problem.loads)[node]).tolist(),
            problem.loads[node].tolist() if kind == RequestKind.EXCHANGE else (),
            for_end=kind == RequestKind.PICKUP,
            max_ride=problem.max_ride.item(row),
        )

    def stops(self, row: int) -> list[Stop]:
        return list(map(self.stop, self.problem.stops_of(row)))

    def spot(self, place: int, anchor: str = "") -> Spot:
        coords, names = self.problem.coords, self.details.places
        point = None if coords is None else tuple(coords[place].tolist())
        return Spot(names[place] if names else "", point, anchor)

    def is_ride(self, stop: Stop) -> bool:
        """Whether the time aboard matters: it has a limit, or the load is people."""
        units = zip(self.details.load_units, stop.amounts, strict=False)
        return stop.max_ride < math.inf or any(unit in PEOPLE and n for unit, n in units)

    # The vehicles

    def vehicle_key(self, vehicle: int) -> str:
        """Its type's name, and its place among the vehicles of that name."""
        index = self.problem.type_index(vehicle)
        within = vehicle - self.problem.first_vehicles[index]
        return f"{self.problem.vehicle_types[index].name}#{self._ordinals[index] + within}"

    def vehicle_number(self, key: str) -> int | None:
        name, _, ordinal = key.rpartition("#")
        for index, terms in enumerate(self.problem.vehicle_types):
            within = int(ordinal) - self._ordinals[index]
            if terms.name == name and 0 <= within < (terms.count or math.inf):
                return self.problem.first_vehicles[index] + within
        return None

    @cached_property
    def _ordinals(self) -> list[int]:
        """Of each type's first vehicle."""
        before: Counter[str] = Counter()
        ordinals = []
        for terms in self.problem.vehicle_types:
            ordinals.append(before[terms.name] + 1)
            before[terms.name] += terms.count or 0
        return ordinals

    def fleet(self, used: Sequence[int]) -> list[int]:
        """The vehicles to choose from. Of a large type, those in use and one more."""
        found = set(used)
        for first, terms in zip(
            self.problem.first_vehicles, self.problem.vehicle_types, strict=True
        ):
            own = range(first, first + (terms.count or len(used) + 1))
            is_small = terms.count and terms.count <= MOST_SPARE
            found.update(own if is_small else next(([n] for n in own if n not in used), []))
        return sorted(found)

    def vehicle_carried(self, vehicle: int) -> Carried:
        carried = self.details.vehicle_types
        return carried[self.problem.type_index(vehicle)] if carried else []

    def end(self, vehicle: int, action: str) -> Stop:
        """Its start or its end, which must not be open."""
        terms, stops = self.problem.type_of(vehicle), self.details.stops
        place = (terms.start if action == START else terms.end) or 0
        return Stop(
            action,
            self.spot(place, f"{action} {self.vehicle_key(vehicle)}"),
            carried=stops[0] if stops and not place else [],
            windows=((terms.early, terms.late),),
            amounts=[0.0] * len(terms.capacity),
        )

    # In words

    def way(self, distance: float) -> str:
        unit = self.details.distance_unit
        return f"{distance / 1000:,.1f} km" if unit == "m" else f"{distance:,.1f} {unit}".strip()

    def amount(self, amount: float, dimension: int) -> str:
        units, titles = self.details.load_units, self.details.load_titles
        title = titles[dimension] if titles[1:] else ""
        return amount_in_words(amount, units[dimension] if units else "", title)

    def load(self, amounts: Sequence[float]) -> str:
        return ", ".join(self.amount(amount, k) for k, amount in enumerate(amounts))
