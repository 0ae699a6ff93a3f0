"""Good solutions that differ from each other, and their crossing by an exchange of routes."""

import random
from itertools import pairwise
from typing import NamedTuple

from solvers.heuristics.lns.annealer import Candidate
from solvers.heuristics.lns.setup import Setup
from solvers.heuristics.plan import Route


class Entry(NamedTuple):
    """What an annealing starts from. Some requests may be on none of the routes."""

    routes: list[Route]
    guide: list[Route]  # to relink towards


class Population:
    def __init__(self, setup: Setup, size: int, draw: random.Random) -> None:
        self.data, self.tuning, self.size, self.draw = setup.data, setup.tuning, size, draw
        self.members: list[tuple[Candidate, set[tuple[int, int]]]] = []

    def add(self, found: Candidate, spacing: float) -> None:
        """A solution within `spacing` of some members, as a share of its arcs, must beat them."""
        arcs = {arc for route in found.routes for arc in pairwise([0, *route, 0])}
        kept = [(found, arcs)]
        for member, its_arcs in self.members:
            if len(arcs - its_arcs) > spacing * len(arcs):
                kept.append((member, its_arcs))
            elif member[:3] <= found[:3]:
                return
        self.members = sorted(kept, key=lambda entry: entry[0])[: self.size]

    def child(self) -> Entry:
        """Routes of two members, to be led further towards the one that gave the fewer."""
        parents = [member.routes for member, _ in self.members]
        receiver, donor = self.draw.sample(parents, 2) if len(parents) > 1 else parents * 2
        novel = [route for route in donor if route not in receiver]
        if not novel:
            return Entry(receiver, guide=[])
        crossings = [self._cross(receiver, novel) for _ in range(self.tuning.crossings)]
        return Entry(max(crossings, key=lambda routes: sum(map(len, routes))), guide=donor)

    def _cross(self, receiver: list[Route], novel: list[Route]) -> list[Route]:
        """The novel routes nearest a random stop, in place of the receiver's most like them."""
        travel = self.data.travel[self.draw.choice(self.draw.choice(novel))]
        count = self.draw.randint(1, max(1, min(len(novel) // 2, self.tuning.most_given)))
        given = sorted(novel, key=lambda route: travel[route].min())[:count]
        taken = {stop for route in given for stop in route}
        rests = [
            Route((s for s in route if s not in taken), route.vehicle_class) for route in receiver
        ]
        by_loss = sorted(zip(rests, receiver, strict=True), key=lambda p: len(p[0]) / len(p[1]))
        return given + [rest for rest, _ in by_loss[count:] if rest]
