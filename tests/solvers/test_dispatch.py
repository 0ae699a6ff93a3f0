"""Short rides, held times and insertion, against enumeration."""

import math
import random
from itertools import combinations_with_replacement, product

import pytest

from solvers.dispatch.holding import as_before
from solvers.dispatch.insertion import inserted
from solvers.dispatch.rides import with_short_rides
from solvers.model import Request, Stop, VehicleType, build_problem
from solvers.verify import verify
from solvers.verify.timetable import Trip
from tests.solvers.fleets import FEATURES, FULL_FEATURES, random_case


def three_riders(seed):
    """On a line with whole numbers, so that a best timetable has whole waits."""
    draw = random.Random(seed)
    order = draw.sample([1, 2, 3] * 2, 6)
    route = [rider + 3 * (rider in order[:k]) for k, rider in enumerate(order)]
    opens = {stop: draw.choice([0, 2 * k + 2]) for k, stop in enumerate(route)}
    stops = {
        s: Stop(draw.randrange(2), early=opens[s], late=opens[s] + draw.choice([2, 16, 16]))
        for s in route
    }
    requests = [
        Request(stops[k], stops[k + 3], max_ride=draw.choice([4, 8, 20])) for k in (1, 2, 3)
    ]
    problem = build_problem(requests, [VehicleType()], coords=[(0, 0), (1, 0)])
    return Trip(problem, route, problem.vehicle_types[0])


def time_aboard(trip, starts):
    """Infinite unless these starts of its stops keep every limit."""
    at = dict(zip(trip.nodes[1:], starts, strict=False))
    rides = [at[k + 3] - at[k] for k in (1, 2, 3)]
    in_windows = all(trip.problem.early[s] <= at[s] <= trip.problem.late[s] for s in range(1, 7))
    in_reach = all(
        b - a >= leg for a, b, leg in zip([0, *starts], starts, trip.times[1:], strict=False)
    )
    return (
        sum(rides) if in_windows and in_reach and all(rides <= trip.problem.max_ride) else math.inf
    )


@pytest.mark.parametrize("seed", [s for s in range(40) if three_riders(s).has_timetable()][:8])
def test_no_timetable_has_less_time_aboard(seed):
    trip = three_riders(seed)
    chosen = [visit.start for visit in with_short_rides(trip, {0, 1, 2}, {}).visits()[1:-1]]
    every = combinations_with_replacement(range(17), 6)
    assert time_aboard(trip, chosen) == min(time_aboard(trip, starts) for starts in every)


@pytest.mark.parametrize("seed", [s for s in range(40) if three_riders(s).has_timetable()][:8])
def test_held_stops_are_as_near_their_times_as_they_can_be_without_delaying_another(seed):
    trip, draw = three_riders(seed), random.Random(seed)
    soonest = [visit.start for visit in trip.visits()[1:-1]]
    times = [start + draw.randint(-1, 3) for start in soonest]
    held = as_before(trip, dict(zip(trip.nodes[1:-1], times, strict=True)))
    every = product(
        *(range(int(s), int(max(s, t)) + 1) for s, t in zip(soonest, times, strict=True))
    )
    best = max((starts for starts in every if time_aboard(trip, starts) < math.inf), key=sum)
    assert tuple(visit.start for visit in held.visits()[1:-1]) == best


@pytest.mark.parametrize("seed", range(30))
def test_an_insertion_is_the_shortest_that_fits(seed):
    problem = random_case(seed, 3, (FEATURES + FULL_FEATURES)[seed % 3 :: 3]).problem()
    route, stops = problem.stops_of(0), problem.stops_of(1)

    def distance(longer):
        verdict = verify(problem, [longer], [1], partial=True)
        return verdict.distance if verdict.feasible else math.inf

    every = []
    for gaps in product(range(len(route) + 2), repeat=len(stops)):
        every.append(longer := list(route))
        for gap, stop in zip(gaps, stops, strict=True):
            longer.insert(gap, stop)
    found = distance(inserted(problem, route, 1, 1))
    assert found == pytest.approx(min(map(distance, every))) or distance(route) == math.inf
