"""The cheapest feasible place for a request in a route."""

from numba import int64

from solvers.heuristics.data import Data, departure
from solvers.heuristics.plan import Plan, head
from solvers.jit import inlined_kernel, specialised

Place = tuple[float, int, int]  # the added distance, and the visits that the two stops follow


@specialised
def best_insertion(data: Data, plan: Plan, pickup: int, route: int, bound: float) -> Place:
    """The best place in a feasible route that adds less than `bound`, or else (bound, 0, 0).

    Each place is tested in constant time. Those where the pickup alone is too dear or too slow are
    skipped, which can miss one where the triangle inequality fails. `insert` has the last word on
    feasibility, since rounding differs.
    """
    visits, delivery = plan.visits, data.nodes[pickup].partner
    first, second = data.nodes[pickup], data.nodes[delivery]
    to_pickup, from_pickup = data.inbound[pickup], data.travel[pickup]
    to_delivery, from_delivery = data.inbound[delivery], data.travel[delivery]
    room = data.capacity - first.demand
    pickup_after = delivery_after = 0
    before = _first_in_time(plan, head(plan, route), first.early + first.service)
    here = before if before < len(data.nodes) else 0
    while visits[before].depart <= first.late:
        visit = visits[before]
        stop = visit.next
        detour = to_pickup[here] + from_pickup[stop] - visit.leg
        arrival = visit.depart + to_pickup[here]
        time = departure(first, arrival)
        fits = (time <= visits[stop].latest) & (arrival <= first.late) & (visit.load <= room)
        if fits & (detour < bound):
            # Walk on with the load aboard, trying the delivery after each visit.
            last, leg, approach = before, from_pickup[stop], from_pickup[delivery]
            while True:
                cost = detour + approach + from_delivery[stop] - leg
                if cost < bound and time + approach <= second.late:
                    onward = departure(second, time + approach) + from_delivery[stop]
                    if onward <= visits[stop].latest:
                        bound, pickup_after, delivery_after = cost, before, last
                passed = visits[stop]
                if stop == 0 or time + leg > passed.latest or passed.load > room:
                    break
                time = departure(data.nodes[stop], time + leg)
                if time > second.late:
                    break
                last, leg, approach, stop = stop, passed.leg, to_delivery[stop], passed.next
        before = here = visit.next
        if here == 0:
            break
    return bound, pickup_after, delivery_after


@inlined_kernel
def _first_in_time(plan: Plan, visit: int, ready: float) -> int:
    """The first visit from this one on whose successor can wait until `ready`."""
    visits = plan.visits
    while visits[visit].next and visits[visits[visit].next].latest < ready:
        visit = int64(visits[visit].next)
    return visit
