"""The stops of all orders: where each is, and how long it takes."""

from typing import NamedTuple

from solvers.orders.building.orders import Order
from solvers.orders.building.places import Gazetteer, Place
from solvers.orders.building.source import Source
from solvers.orders.doubts import Doubt, normal, proposing, quote
from solvers.orders.mapping import Mapping
from solvers.orders.roles import ORDERS, PICKUP

ONCE, EACH = "once", "each"
LOADING = {str(minutes): f"{minutes} minutes" for minutes in (15, 0, 5, 10, 30, 45, 60)}


class Stay(NamedTuple):
    place: int
    setup: float
    service: float


def in_node_order(orders: list[Order]) -> list[Source]:
    """Order i starts with stop i, and the deliveries of the pairs follow."""
    return [order.stops[0] for order in orders] + [s for order in orders for s in order.stops[1:]]


def stays_of(
    sources: list[Source], places: list[Place], gazetteer: Gazetteer, at_depot: float
) -> list[Stay]:
    """`places` has the depot, and then one for each source that is not there."""
    stays, numbers = [], iter(range(1, len(places)))
    for source in sources:
        if source.at_depot:
            stays.append(Stay(0, at_depot, source.minutes("service") or 0.0))
            continue
        cells = [source, *filter(None, [gazetteer.row_of(places[number := next(numbers)])])]
        stays.append(Stay(number, _minutes(cells, "setup"), _minutes(cells, "service")))
    if any(stay.setup for stay in stays if stay.place):  # it is spared only at the very same place
        firsts: dict[object, int] = {}
        for index, stay in enumerate(stays):
            if stay.place and any(key := _key(places[stay.place])):
                stays[index] = stay._replace(place=firsts.setdefault(key, stay.place))
    _load_together(sources, places, stays)
    return stays


def _minutes(sources: list[Source], attribute: str) -> float:
    return next((m for source in sources if (m := source.minutes(attribute)) is not None), 0.0)


def _key(place: Place) -> tuple[object, str]:
    return place.point, normal(place.name)


def _load_together(sources: list[Source], places: list[Place], stays: list[Stay]) -> None:
    """The time of many pickups at the depot may be that of one loading."""
    depot = places[0].key
    loading = [
        index
        for index, (source, stay) in enumerate(zip(sources, stays, strict=True))
        if source.prefix == PICKUP and stay.place and stay.service
        if depot and depot == places[stay.place].key
    ]
    if len(loading) < 2 or not (column := sources[loading[0]].column("service")):
        return
    times = [stays[index].service for index in loading]
    message = (
        f"{len(loading)} orders are loaded at the depot, and {quote(column.title)} gives them "
        f"{sum(times):g} minutes in all. How long does loading take?"
    )
    answers = {ONCE: f"{max(times):g} minutes, however many are loaded", EACH: "Each order's time"}
    is_own = column.role != "service" and len(set(times)) > 1
    doubt = column.question("at the depot", message, proposing(EACH if is_own else ONCE, answers))
    if sources[0].cells.mapping.doubts.ask(doubt) == ONCE:
        for index in loading:
            stays[index] = Stay(stays[loading[0]].place, max(*times, stays[index].setup), 0.0)


def depot_minutes(mapping: Mapping, given: float | None, sources: list[Source]) -> float:
    """Of each stay at the depot. It is asked only where vehicles come back during the day."""
    back = [source for source in sources if source.at_depot]
    if given is not None or not back or not mapping.geographic:
        return given or 0.0
    message = "Vehicles may call at the depot during the day. How long does each loading take?"
    return float(
        mapping.doubts.ask(Doubt("loading", ORDERS, message, LOADING, line=back[0].row.line))
    )
