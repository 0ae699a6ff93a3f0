"""The earliest times along a route, given the legs of its breaks."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from operator import add
from typing import NamedTuple

from solvers.problem import Problem
from solvers.problem.fleet import Break, VehicleType
from solvers.problem.windows import Windows
from solvers.verify.breaks import arrival_after
from solvers.verify.legs import legs_along
from solvers.verify.tolerance import tolerance, widened
from solvers.verify.windows import first_start


class Span(NamedTuple):
    """Between two positions of a route: from the end of one service to the start of the other."""

    first: int
    last: int
    longest: float
    kind: str = "ride"  # or duration


class Course:
    """One vehicle's way along a route. Positions count from its start, 0, to its end."""

    def __init__(self, problem: Problem, route: Sequence[int], vehicle: VehicleType) -> None:
        self.problem, self.vehicle, self.nodes = problem, vehicle, [0, *route, 0]
        self.profile = problem.profile_of(vehicle)
        self.places = [vehicle.start, *problem.place[list(route)].tolist(), vehicle.end]
        legs = legs_along(problem, self.profile, self.places)
        self.blocked = [k for k, (_, time) in enumerate(legs, 1) if time == math.inf]
        legs = [(0.0, 0.0) if time == math.inf else (length, time) for length, time in legs]
        self.distances, self.times = zip((0.0, 0.0), *legs, strict=True)
        moved = [False, *(here != there for here, there in pairwise(self.places))]
        self.setup = (problem.setup_with(self.profile)[self.nodes] * moved).tolist()
        service = [*problem.service_with(self.profile)[self.nodes[:-1]].tolist(), 0.0]
        self.service = list(map(add, self.setup, service))  # the whole stay
        self.opens = [vehicle.early, *problem.early[list(route)].tolist(), vehicle.early]
        self.closes = [vehicle.late, *problem.late[list(route)].tolist(), vehicle.late]
        several = problem.several_windows
        self.several = {k: several[node] for k, node in enumerate(self.nodes) if node in several}
        self.spans = self._spans()
        self.breaks: dict[int, list[Break]] = {}  # by the position to which their leg leads

    def _spans(self) -> list[Span]:
        """The rides that have a limit, and the whole route if it has one."""
        problem, spans, end = self.problem, [], len(self.nodes) - 1
        aboard: dict[int, int] = {}
        for position, stop in enumerate(self.nodes[1:-1], 1):
            request = problem.request_of[stop]
            if (longest := problem.max_ride.item(request)) == math.inf:
                continue
            kind = problem.kind_of(request)
            if kind.from_start or request in aboard:
                spans.append(Span(aboard.get(request, 0), position, longest))
            if kind.to_end:
                spans.append(Span(position, end, longest))
            aboard[request] = position
        if self.vehicle.max_duration < math.inf:
            spans.append(Span(0, end, self.vehicle.max_duration, "duration"))
        return spans

    @cached_property
    def loads(self) -> list[tuple[float, ...]]:
        """On leaving each position."""
        preloads = self.problem.preloads[self.nodes]
        gains = self.problem.loads[self.nodes] - preloads
        gains[0] = list(map(math.fsum, preloads.T.tolist()))
        return list(zip(*map(accumulate, gains.T.tolist()), strict=True))

    def windows(self, position: int) -> Windows:
        return self.several.get(position) or ((self.opens[position], self.closes[position]),)

    def leg_time(self, position: int) -> float:
        """The least time on the way there, with its breaks."""
        return self.times[position] + sum(each.length for each in self.breaks.get(position, ()))

    def without_waiting(self, span: Span) -> float:
        legs = range(span.first + 1, span.last + 1)
        lengths = (b.length for k, own in self.breaks.items() if k in legs for b in own)
        between = self.service[span.first + 1 : span.last]
        return math.fsum([*between, *self.times[legs.start : legs.stop], *lengths])

    def is_too_long(self, span: Span) -> bool:
        return self.without_waiting(span) > widened(span.longest)

    def starts(self, not_before: Sequence[float]) -> list[float]:
        """The earliest start at each position, given that none is before these."""
        starts = [not_before[0]]
        for k in range(1, len(self.nodes)):
            departure = starts[-1] + self.service[k - 1]
            arrival = departure + self.times[k]
            if k in self.breaks:
                arrival = arrival_after(self.breaks[k], departure, self.times[k])
            start = max(arrival, not_before[k])
            starts.append(first_start(self.several[k], start) if k in self.several else start)
        return starts

    @property
    def _rounds(self) -> int:
        """Each round of delays settles one more span, and a move to a later window starts anew."""
        windows = [*self.several.values(), *(each.windows for each in self.vehicle.breaks)]
        return len(self.spans) * (1 + sum(len(own) - 1 for own in windows))

    def starts_within_spans(self) -> list[float]:
        """The earliest starts that keep every span, by waiting before it instead of within it.

        These are difference constraints. If every span fits without waiting they have no positive
        cycle, so the rounds end. Windows may end up missed: then no timetable can work.
        """
        starts = self.starts(self.opens)
        for _ in range(self._rounds):
            delayed = list(starts)
            for first, last, longest, _ in self.spans:
                needed = starts[last] - longest - self.service[first]
                if needed > delayed[first] + tolerance(starts[last]):
                    delayed[first] = needed
            if delayed == starts:
                break
            starts = self.starts(delayed)
        return starts

    def has_timetable(self) -> bool:
        too_long = any(map(self.is_too_long, self.spans))
        return not too_long and not self.missed(self.starts_within_spans())

    def missed(self, starts: Sequence[float]) -> list[int]:
        """The positions after the first at which service would start too late, or never."""
        late = (k for k in range(1, len(starts)) if starts[k] >= self.closes[k])
        return [k for k in late if starts[k] > widened(self.closes[k]) or starts[k] == math.inf]
