"""Small seeded problems with any features, and their optima by enumeration.

The enumeration reads the requests and vehicles as they were given, not the `Problem`.
"""

import math
import random
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import combinations, combinations_with_replacement, pairwise, product

import numpy as np

from solvers.model import Break, Profile, Request, Stop, VehicleType, build_problem

FEATURES = (
    *("ends", "open", "shifts", "duration", "dimensions", "skills", "costs", "profiles"),
    *("ride", "optional", "matrices", "no_way", "shared_places", "port_terms"),
)
FULL_FEATURES = (
    *("deliveries", "lone_stops", "windows", "breaks", "break_loads", "setup", "setup_terms"),
    *("max_stops", "max_distance", "max_driving", "priorities", "lifo", "fifo", "diagonal"),
)


@dataclass
class Case:
    requests: list[Request]
    types: list[VehicleType]
    profiles: list[Profile]
    coords: list[tuple[int, int]]

    def problem(self, objective=None):
        return build_problem(
            self.requests,
            self.types,
            coords=self.coords,
            profiles=self.profiles,
            objective=objective,
        )

    @cached_property
    def stops(self):
        """The row of each stop's request and the stop itself, by its number."""
        firsts = [(row, request.stops[0]) for row, request in enumerate(self.requests)]
        seconds = [(row, r.delivery) for row, r in enumerate(self.requests) if r.stops[1:]]
        return dict(enumerate(firsts + seconds, 1))

    def orders(self, rows):
        """Every order of the stops of some requests that has each pickup before its delivery."""
        return _interleavings([[n for n in self.stops if self.stops[n][0] == row] for row in rows])


def random_case(seed, count, features, types=3):
    draw = random.Random(seed)

    def pick(feature, choices, otherwise):
        return draw.choice(choices) if feature in features else otherwise

    sharing = {"shared_places", "diagonal"} & set(features)
    places = 4 if sharing else 2 * count + 3
    dimensions = pick("dimensions", [2, 3, 4], 1)

    def stop(number, opens):
        place = draw.choice(range(places)) if sharing else number
        return Stop(
            place, early=opens, late=opens + draw.randint(30, 150), service=draw.randint(0, 6)
        )

    requests = []
    for row in range(1, count + 1):
        opens = draw.randint(0, 120)
        requests.append(
            Request(
                stop(row, opens),
                stop(count + row, opens + draw.randint(0, 90)),
                load=[draw.randint(0, 7) for _ in range(dimensions)],
                skills=pick("skills", ["", "", "a", "b"], "") or (),
                max_ride=pick("ride", [25, 40, 60, math.inf], math.inf),
                price=pick("optional", [15, 50, 120, math.inf], math.inf),
            )
        )
    profiles = [
        _profile(draw, name, features, places, count)
        for name in "ab"[: 1 + ("profiles" in features)]
    ]
    fleet = [
        VehicleType(
            count=draw.randint(1, 2),
            start=pick("open", [None, 1, 1], 1) and pick("ends", [0, places - 1, places - 2], 0),
            end=pick("open", [None, 1], 1) and pick("ends", [0, places - 1, places - 2], 0),
            capacity=[pick("dimensions", [6, 9, 14], 10) for _ in range(dimensions)],
            skills=pick("skills", [[], ["a"], ["b"], ["a", "b"]], []),
            early=pick("shifts", [0, 0, 70], 0),
            late=pick("shifts", [200, 330, math.inf], 330),
            max_duration=pick("duration", [90, 130, 170], math.inf),
            fixed_cost=pick("costs", [0, 20, 60], 0),
            distance_cost=pick("costs", [0, 0.5, 2], 1),
            time_cost=pick("costs", [0, 0.25, 1], 0),
            profile=draw.choice(profiles).name,
        )
        for _ in range(draw.randint(1, types))
    ]
    coords = [(draw.randint(0, 40), draw.randint(0, 40)) for _ in range(places)]
    requests = [_full_request(draw, request, features) for request in requests]
    stops = sum(len(request.stops) for request in requests)
    return Case(
        requests,
        [_full_type(draw, vehicle, features) for vehicle in fleet],
        [_full_profile(draw, profile, features, stops) for profile in profiles],
        coords,
    )


def _full_request(draw, request, features):
    def stop(given):
        if "setup" in features:
            given = replace(given, setup=draw.choice([0, 10, 25]), place=draw.randint(0, 2))
        if "windows" not in features or draw.random() < 0.4:
            return given
        opens = [given.early + 45 * k for k in range(draw.randint(2, 3))]
        windows = [(time, time + draw.randint(0, 25)) for time in opens]
        return replace(given, early=0, late=math.inf, windows=windows)

    pickup, delivery = stop(request.pickup), stop(request.delivery)
    forms = [{"delivery": delivery}] * bool({"deliveries", "lone_stops"} & set(features))
    forms += [{"pickup": pickup, "delivery": delivery}] * ("deliveries" not in features)
    if "lone_stops" in features:
        returns = [draw.randint(0, 7) for _ in request.load]
        forms += [{"pickup": pickup}, {"delivery": delivery, "returns": returns}]
        forms += [{"visit": pickup, "load": (), "max_ride": math.inf}]
    ranked = "priorities" in features and request.price == math.inf
    terms = {"pickup": None, "delivery": None, "priority": ranked and draw.choice([0, 1, 2, 5])}
    return replace(request, **terms | draw.choice(forms))


def _full_type(draw, vehicle, features):
    def pick(feature, choices, otherwise=math.inf):
        return draw.choice(choices) if feature in features else otherwise

    def rest(opens):
        windows = [(opens, opens + draw.choice([0, 15, 50])), (opens + 60, opens + 70)]
        most = pick(
            "break_loads", [(), [0] * len(vehicle.capacity), [5] * len(vehicle.capacity)], ()
        )
        return Break(draw.randint(0, 25), windows[: draw.randint(1, 2)], max_load=most)

    resting = {"breaks", "break_loads"} & set(features)
    first = max(vehicle.early, draw.randint(0, 110)) if resting else 0
    orders = [order for order in ("lifo", "fifo") if order in features]
    return replace(
        vehicle,
        breaks=[rest(first + 45 * k) for k in range(draw.choice([1, 1, 2]) if resting else 0)],
        max_stops=pick("max_stops", [1, 2, 3, 4]),
        max_distance=pick("max_distance", [50, 80, 110]),
        max_driving=pick("max_driving", [50, 80, 110]),
        unloading=draw.choice(orders) if orders else "any",
        late=pick("priorities", [200], vehicle.late),
        count=pick("priorities", [1], vehicle.count),
    )


def _full_profile(draw, profile, features, stops):
    terms = {"diagonal": "diagonal" in features}
    if profile.service is not None:
        terms |= {"service": profile.service[:stops], "charges": profile.charges[:stops]}
    if "setup_terms" in features:
        terms |= {"setup": [draw.randint(0, 15) for _ in range(stops)], "setup_cost": 0.5}
    return replace(profile, **terms)


def _profile(draw, name, features, places, count):
    def matrix():
        gaps = 0.2 * ("no_way" in features)
        cells = [
            math.inf if draw.random() < gaps else draw.randint(1, 45) for _ in range(places**2)
        ]
        return np.reshape(cells, (places, places))

    terms = {"speed": draw.choice([0.8, 1, 2]) if "profiles" in features else 1}
    if {"matrices", "no_way", "diagonal"} & set(features):
        terms |= {"distances": matrix(), "durations": matrix() if "matrices" in features else None}
    if "port_terms" in features:
        terms |= {
            key: [draw.randint(0, 9) for _ in range(2 * count)] for key in ("service", "charges")
        }
    return Profile(name, **terms)


def measure(case, vehicle, route):
    """The distance and cost of a route whose stops are in order; None if it is infeasible."""
    profile = next(p for p in case.profiles if p.name == vehicle.profile)
    rows, stops = zip(*map(case.stops.get, route), strict=True)
    holds = _holds(case, rows)
    loads = [_load(holds, leg) for leg in range(len(route) + 1)]
    places = [vehicle.start, *(stop.place for stop in stops), vehicle.end]
    distances, times = zip(*(_leg(case, profile, *pair) for pair in pairwise(places)), strict=True)
    if (
        any(np.any(load > np.array(vehicle.capacity)) for load in loads)
        or any(case.requests[row].skills not in [(), *vehicle.skills] for row in rows)
        or math.inf in distances + times
        or len(route) > vehicle.max_stops
        or sum(distances) > vehicle.max_distance
        or sum(times) > vehicle.max_driving
        or _is_blocked(vehicle, holds)
    ):
        return None

    def by_stop(key):
        own = getattr(profile, key)
        return [getattr(s, key, 0) for s in stops] if own is None else own[np.subtract(route, 1)]

    setup = [s * (a != b) for s, (a, b) in zip(by_stop("setup"), pairwise(places), strict=False)]
    stays = [0, *np.add(setup, by_stop("service"))]
    # Each (a, b, gap) says that b starts at least `gap` after a.
    gaps = [(off, on, -request.max_ride - stays[on]) for on, off, _, request in holds]
    gaps.append((len(route) + 1, 0, -vehicle.max_duration))
    windows = [getattr(s, "windows", ()) or [(s.early, s.late)] for s in (vehicle, *stops, vehicle)]
    if not _fits_with_breaks(vehicle.breaks, windows, gaps, stays, times, loads):
        return None
    charges = sum(by_stop("charges")) + profile.setup_cost * sum(setup)
    running = vehicle.distance_cost * sum(distances) + vehicle.time_cost * sum(times)
    return sum(distances), vehicle.fixed_cost + running + charges


def _holds(case, rows):
    """For each load: the positions at which it comes on and off, its size and its request."""
    holds, end = [], len(rows) + 1
    for row in dict.fromkeys(rows):
        request, own = case.requests[row], [k for k, r in enumerate(rows, 1) if r == row]
        if not request.visit:
            on, off = own[0] if request.pickup else 0, own[-1] if request.delivery else end
            holds.append((on, off, request.load, request))
        if request.returns is not None:
            holds.append((own[0], end, request.returns, request))
    return holds


def _load(holds, leg):
    return sum(np.array(size) for on, off, size, _ in holds if on <= leg < off)


def _is_blocked(vehicle, holds):
    """Of two loads aboard together, the earlier leaves first, or last. At the ends either may."""
    for (on, off, *_), (later_on, later_off, *_) in product(holds, holds):
        together = on < later_on < off and off != later_off
        if together and vehicle.unloading == ("lifo" if off < later_off else "fifo"):
            return True
    return False


def _fits_with_breaks(breaks, windows, gaps, stays, times, loads):
    """Each break is one more event. Try it on every leg, and every event in each of its windows."""
    gaps = gaps + [(k, k + 1, stays[k] + time) for k, time in enumerate(times)]
    if not _has_timetable([(own[0][0], own[-1][1]) for own in windows], gaps):
        return False
    for legs in combinations_with_replacement(range(len(times)), len(breaks)):
        more = []
        for leg in set(legs):
            own = [len(windows) + b for b in range(len(breaks)) if legs[b] == leg]
            lengths = [stays[leg], *(breaks[event - len(windows)].length for event in own)]
            chain = zip(pairwise([leg, *own, leg + 1]), lengths, strict=True)
            more += [(a, b, length) for (a, b), length in chain]
            more.append((leg, leg + 1, sum(lengths) + times[leg]))
        light = all(
            np.all(loads[leg] <= np.array(each.max_load or math.inf))
            for leg, each in zip(legs, breaks, strict=True)
        )
        choices = product(*windows, *(each.windows for each in breaks))
        if light and any(_has_timetable(chosen, gaps + more) for chosen in choices):
            return True
    return False


def _leg(case, profile, a, b):
    if None in (a, b) or (a == b and not profile.diagonal):
        return 0, 0
    distance = (
        math.dist(case.coords[a], case.coords[b])
        if profile.distances is None
        else profile.distances[a, b]
    )
    return distance, (
        distance if profile.durations is None else profile.durations[a, b]
    ) / profile.speed


def _has_timetable(windows, gaps):
    """By Floyd and Warshall: no cycle of the constraints, through time zero or not, gains."""
    size = len(windows)
    longest = np.full((size + 1, size + 1), -math.inf)
    longest[size, :size] = [early for early, _ in windows]
    longest[:size, size] = [-late for _, late in windows]
    for a, b, gap in gaps:
        longest[a, b] = max(longest[a, b], gap)
    for via in range(size + 1):
        longest = np.maximum(longest, longest[:, via, None] + longest[via])
    return longest.diagonal().max() <= 1e-7


def _interleavings(chains):
    if not any(chains):
        yield []
    for k, chain in enumerate(chains):
        for rest in _interleavings([*chains[:k], chain[1:], *chains[k + 1 :]]) if chain else ():
            yield [chain[0], *rest]


def shortfall(case, rows):
    """The priority and the stops that are lacking without these requests."""
    left = [case.requests[row] for row in rows if case.requests[row].price == math.inf]
    return sum(r.priority * len(r.stops) for r in left), sum(len(r.stops) for r in left)


def optimum(case, objective):
    """The least (shortfall, vehicles if they count, value). Quick up to six stops."""
    count = len(case.requests)

    @cache
    def cheapest(vehicle, rows):
        found = filter(None, (measure(case, vehicle, route) for route in case.orders(rows)))
        return min((values[objective == "cost"] for values in found), default=None)

    @cache
    def best(vehicles, left):
        if not vehicles:
            prices = [case.requests[row].price for row in left]
            return shortfall(case, left), 0, sum(p for p in prices if p < math.inf)
        options = [best(vehicles[1:], left)]
        for rows in (frozenset(c) for k in range(len(left)) for c in combinations(left, k + 1)):
            if (value := cheapest(vehicles[0], rows)) is not None:
                missing, used, rest = best(vehicles[1:], left - rows)
                options.append((missing, used + (objective == "vehicles"), rest + value))
        return min(options)

    return best(tuple(v for v in case.types for _ in range(v.count)), frozenset(range(count)))
