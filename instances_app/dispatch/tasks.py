"""What is left to do for each order, as ordinary requests."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from instances_app.dispatch.network import Network
from instances_app.plans.calls import ALWAYS, PICKUP, START, Call, Spot, Stop, last_spot
from instances_app.plans.situation import Track
from instances_app.plans.whereabouts import Load, Whereabouts, returns_of
from solvers import model
from solvers.problem.description import RequestKind
from solvers.problem.windows import Windows

AT_HOME = "not having left"  # a skill, like the next


def having_left(vehicle: str) -> str:
    return f"having left as {vehicle}"


class Side(NamedTuple):
    """One stop of a task."""

    terms: model.Stop
    words: Stop
    node: int = 0  # of the table's problem, unless the day itself has made this stop


class Task(NamedTuple):
    request: model.Request
    sides: list[Side]
    holder: str = ""  # the key of the vehicle in service that has its load


class Tasks:
    """`meant_for` has each order's vehicle and first call ahead. `waiting` vehicles will leave as
    they were to, so the goods for them need no pickup."""

    def __init__(
        self,
        network: Network,
        tracks: Mapping[str, Track],
        state: Whereabouts,
        meant_for: Mapping[int, tuple[str, Call]],
        waiting: set[str],
    ) -> None:
        self.network, self.orders, self.problem = network, network.orders, network.problem
        self.tracks, self.state, self.meant_for, self.waiting = tracks, state, meant_for, waiting
        self.any_out = any(track.calls for track in tracks.values())
        self._stands: dict[str, int] = {}

    def of_row(self, row: int) -> Iterator[Task]:
        kind, key = self.problem.kind_of(row), self.orders.keys[row]
        sides = list(map(self._side, self.problem.stops_of(row)))
        is_due = kind != RequestKind.PICKUP and (key, False) not in self.state.done
        if is_due and (load := self.state.aboard.get((key, False))) and kind != RequestKind.VISIT:
            yield from self._of_load(row, sides[-1], load)
        elif is_due and kind.from_start:
            yield from self._of_goods(row, sides[0])
        elif is_due or (kind == RequestKind.PICKUP and (key, True) not in self.state.done):
            yield self._task(row, *sides)
        elif kind == RequestKind.EXCHANGE and (key, True) not in self.state.done:
            yield self._task(row, sides[0]._replace(words=returns_of(sides[0].words)))
        collected = self.state.aboard.get((key, True))
        if collected and self.tracks[collected.holder].broken:
            ride = collected.since + collected.stop.max_ride - self.tracks[collected.holder].ready
            yield self._task(
                row, self._takeover(row, collected), max_ride=max(0, ride), price=math.inf
            )

    def _side(self, node: int) -> Side:
        problem = self.problem
        terms = model.Stop(
            self.network.place(problem.place.item(node)),
            windows=problem.windows_of(node),
            service=problem.service.item(node),
            setup=problem.setup.item(node),
        )
        return Side(terms, self.orders.stop(node), node)

    def _task(self, row: int, *sides: Side, holder: str = "", **changes: object) -> Task:
        problem, first = self.problem, sides[0].words
        roles = {"delivery" if s.words.returns else s.words.action: s.terms for s in sides}
        fields = {
            "load": first.amounts,
            "returns": first.returns or None,
            "skills": problem.skills[row],
            "max_ride": problem.max_ride.item(row),
            "price": problem.prices.item(row),
            "priority": problem.priorities.item(row),
            "name": first.order,
        }
        return Task(model.Request(**roles, **fields | changes), list(sides), holder)  # type: ignore[arg-type]

    def _of_load(self, row: int, side: Side, load: Load) -> Iterator[Task]:
        """What is left of its ride closes its window."""
        windows = _until(self.problem.windows_of(side.node), load.since + side.words.max_ride)
        words = side.words._replace(amounts=load.stop.amounts)
        side = side._replace(terms=replace(side.terms, windows=windows), words=words)
        due: dict[str, object] = {"max_ride": math.inf, "price": math.inf}
        if self.tracks[load.holder].broken:
            yield from self._fetched(row, self._takeover(row, load), side, due)
        else:
            yield self._task(
                row, side, holder=load.holder, skills=[having_left(load.holder)], **due
            )

    def _of_goods(self, row: int, side: Side) -> Iterator[Task]:
        """They are still at the depot, where a vehicle that is out must call for them."""
        vehicle, call = self.meant_for.get(side.words.key or 0, ("", None))
        is_fetched = call is not None and call.stop.action == PICKUP
        depot = call.stop.spot if call and is_fetched else self._depot(vehicle)
        if depot is None or not (is_fetched or (self.any_out and vehicle not in self.waiting)):
            yield self._task(row, side, skills=self.problem.skills[row] | {AT_HOME})
            return
        place = self.network.place(self.network.find(depot))
        words = side.words._replace(action=PICKUP, spot=depot, returns=())
        opens = min(terms.early for terms in self.problem.vehicle_types)
        terms = model.Stop(place, early=opens, setup=self.problem.service.item(0))
        loading = Side(terms, words._replace(carried=[], windows=ALWAYS))
        yield from self._fetched(row, loading, side, {})

    def _depot(self, vehicle: str) -> Spot | None:
        """The start of the vehicle that was to have the goods, or else the first that there is."""
        numbers = [vehicle and self.orders.vehicle_number(vehicle), *self.problem.first_vehicles]
        based = (n for n in numbers if n and self.problem.type_of(n).start is not None)
        return next((self.orders.end(number, START).spot for number in based), None)

    def _fetched(
        self, row: int, pickup: Side, side: Side, terms: dict[str, object]
    ) -> Iterator[Task]:
        """A pair collects nothing at its delivery, so an exchange's returns go by themselves.

        Its time there becomes setup, which is spent once if one vehicle does both.
        """
        if side.words.returns:
            stay = replace(side.terms, setup=side.terms.setup + side.terms.service, service=0.0)
            yield self._task(row, Side(stay, returns_of(side.words)))
            side = Side(stay, side.words._replace(action="delivery", returns=()))
        yield self._task(row, pickup, side, **terms)  # type: ignore[arg-type]

    def _takeover(self, row: int, load: Load) -> Side:
        """Moving the loads of one vehicle takes as long as a loading, or as this order's stop."""
        problem, track = self.problem, self.tracks[load.holder]
        spot, first = last_spot(track.calls), problem.pairs[row, 0]
        if load.holder not in self._stands:
            self._stands[load.holder] = self.network.place(self.network.find(spot), apart=True)
        stay = max(problem.service[0], problem.service[first] + problem.setup[first])
        words = Stop(
            PICKUP,
            spot,
            self.orders.name(row),
            load.stop.key,
            amounts=load.stop.amounts,
            for_end=load.stop.for_end,
            max_ride=load.stop.max_ride,
            source=track.name,
        )
        since = track.calls[-1].departure
        return Side(model.Stop(self._stands[load.holder], early=since, setup=float(stay)), words)


def _until(windows: Windows, deadline: float) -> Windows:
    """If none opens by then, one that is long over."""
    left = tuple((opens, min(closes, deadline)) for opens, closes in windows if opens <= deadline)
    return left or ((-1.0, -1.0),)
