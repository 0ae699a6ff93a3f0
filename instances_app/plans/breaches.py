"""The limits that a whole day breaks, and by how much.

A search breaks none. A vehicle that runs late can, and so can a dispatcher who has the last word.
"""

import math
from collections.abc import Iterator

from instances_app.plans.calls import END, PICKUP, START, WAIT, Round, Stop
from instances_app.plans.plan import Plan
from instances_app.plans.whereabouts import returns_of
from solvers.dispatch.insertion import harm
from solvers.orders.doubts import counted
from solvers.problem.fleet import Unloading, VehicleType
from solvers.verify.limits import broken_limits

SLACK = 1e-6  # of a time or an amount: the whole day is a sum over several checked parts


def breaches(plan: Plan) -> list[str]:
    found = [f"{one.name}: {text}." for one in plan.rounds for text in of_round(plan, one)]
    used, most = sum(not one.broken for one in plan.rounds), plan.problem.fleet
    return found + [f"{used} vehicles are used, and {most} may be."] * bool(most and used > most)


def of_round(plan: Plan, one: Round) -> list[str]:
    if (terms := one.terms) is None:
        return []
    checks = (_late, _long_rides, _overloads, _totals, _unfit, _blocked)
    found = [text for check in checks for text in check(plan, one, terms)]
    trip = plan.trips.get(one.vehicle)
    if trip and any(harm(trip)):  # whatever else the checker objects to
        faults = broken_limits(trip, 1, trip.visits())
        found += [f.message for f in faults if f.kind in ("way", "break") or not found]
    return found


def _is_over(value: float, limit: float) -> bool:
    return value - limit > SLACK + 1e-13 * abs(limit)


def _late(plan: Plan, one: Round, terms: VehicleType) -> Iterator[str]:
    clock = plan.clock
    for call in one.calls:
        closes = call.stop.windows[-1][1]
        if call.stop.action not in (START, END, WAIT) and _is_over(call.start, closes):
            late = clock.span(call.start - closes)
            times = f"at {clock.rounded_up(call.start)} for {clock.deadline(closes)}"
            yield f"{call.stop} is {late} late, {times}"
    last = one.calls[-1]
    if _is_over(last.departure, terms.late) and not one.broken:
        late = clock.span(last.departure - terms.late)
        yield f"it ends {late} after its shift, which is until {clock.deadline(terms.late)}"


def _long_rides(plan: Plan, one: Round, terms: VehicleType) -> Iterator[str]:
    for ride in plan.whereabouts.rides:
        stop = ride.load.stop
        if ride.load.holder == one.key and _is_over(ride.length, stop.max_ride):
            excess, limit = map(plan.clock.span, (ride.length - stop.max_ride, stop.max_ride))
            yield f"the ride of {stop.order} is {excess} over its limit of {limit}"


def _overloads(plan: Plan, one: Round, terms: VehicleType) -> Iterator[str]:
    for dimension, capacity in enumerate(terms.capacity):
        fullest = max(one.calls, key=lambda call: call.aboard[dimension])
        if _is_over(peak := fullest.aboard[dimension], capacity):
            excess, limit = (plan.orders.amount(n, dimension) for n in (peak - capacity, capacity))
            yield f"after {fullest.stop} it carries {excess} more than its capacity of {limit}"


def _totals(plan: Plan, one: Round, terms: VehicleType) -> Iterator[str]:
    span, stops = plan.clock.span, sum(bool(call.stop.key) for call in one.calls)
    longest = terms.max_distance * plan.details.distance_scale
    for verb, total, most, in_words in (
        ("is out", (one.ends - one.leaves) * (not one.broken), terms.max_duration, span),
        ("drives", math.fsum(call.driving for call in one.calls), terms.max_driving, span),
        ("goes", one.distance, longest, plan.orders.way),
        ("makes", stops, terms.max_stops, lambda number: counted(int(number), "stop")),
    ):
        if _is_over(total, most):
            yield f"it {verb} {in_words(total - most)} more than its limit of {in_words(most)}"


def _unfit(plan: Plan, one: Round, terms: VehicleType) -> Iterator[str]:
    rows = plan.orders.rows
    for row in dict.fromkeys(rows[c.stop.key] for c in one.ahead if c.stop.key in rows):
        for skill in sorted(plan.problem.skills[row] - terms.skills):
            need = (
                f"may go only with {skill[3:]}" if skill.startswith("is ") else f"needs “{skill}”"
            )
            yield f"{plan.orders.name(row)} {need}"


def _blocked(plan: Plan, one: Round, terms: VehicleType) -> Iterator[str]:
    """The checker takes goods from the start to be loaded as suits the route. These are loaded."""
    if terms.unloading == Unloading.ANY:
        return
    is_lifo = terms.unloading == Unloading.LIFO
    aboard: list[Stop] = list(one.calls[0].loaded[:: -1 if is_lifo else 1])
    for index, (stop, *_) in enumerate(one.calls):
        if own := next((each for each in aboard if each.part == stop.part), None):
            if (nearest := aboard[-is_lifo]) is not own and index >= one.past:
                yield f"it unloads {terms.unloading.description}, so {nearest.order} blocks {stop}"
            aboard.remove(own)
        if stop.action == PICKUP or stop.returns:
            aboard.append(returns_of(stop) if stop.returns else stop)
        elif stop.action == END:
            aboard = [each for each in aboard if not each.for_end]
