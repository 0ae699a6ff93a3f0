"""Pricing real routes, from quick guesses to proofs that none is cheaper."""

import math
from functools import partial

import numpy as np

from solvers.exact.drivers.pricing import passes
from solvers.exact.drivers.pricing.checks import threshold
from solvers.exact.drivers.pricing.digraph import Digraphs, mirrored, savings
from solvers.exact.drivers.pricing.labelling import advance
from solvers.exact.drivers.pricing.labels import Labels, label_bytes, make_labels
from solvers.exact.drivers.pricing.passes import NoRoom, Priced
from solvers.exact.drivers.pricing.pool import cuts_of_requests
from solvers.exact.drivers.pricing.rules import BEAM, EXACT, LISTING, RELAXED, Completions, Rules
from solvers.exact.drivers.pricing.unpaired import Unpaired
from solvers.exact.models.partitioning import Paths, Prices, request_sets
from solvers.problem.metrics import Floats
from solvers.stop import Stop

# The beams that are tried before exact pricing, if that takes more labels than this per request.
BEAMS = {2: 150, 16: 300, 128: 1000}
FEW_LABELS = 1000  # per request
RELAXED_ROOM = 4  # times that of the listing that it bounds, since its queue is long
SLOWED = 8  # once cuts multiply the labels by this, a relaxed pass saves more than it costs


class Pricer:
    def __init__(self, graphs: Digraphs, memory: int) -> None:
        """`memory` is in bytes, for the two passes that may be held at once."""
        self.graphs, self.requests, self.memory = graphs, len(graphs.forwards.due) - 1, memory // 2
        # Each of these pairs is for passes forwards, then backwards.
        self.unpaired = [Unpaired(g, self.memory) for g in (graphs.backwards, graphs.forwards)]
        self._shifts: list[tuple[Floats, Floats] | None] = [None, None]
        # How much more of each request's price belongs to its delivery than to its pickup.
        # None while no unpaired pass is to bound the completions.
        self.lean: Floats | None = None
        # The labels of the last exact pass, and of the last one without cuts.
        self._labels = self._uncut_labels = math.inf
        self._slowed = False
        self._latest: tuple[Prices, Rules] | None = None

    @property
    def widths(self) -> list[int]:
        """Of the beams that would save much over exact pricing."""
        return [width for width, labels in BEAMS.items() if self._labels > labels * self.requests]

    @property
    def efforts(self) -> int:
        return len(self.widths) + 1

    def price(self, prices: Prices, effort: int, stop: Stop) -> Priced:
        rules = self._forward_rules(prices, stop)
        if effort < len(self.widths):
            store = self._pass(
                rules._replace(mode=BEAM, threshold=0.0), stop, beam=self.widths[effort]
            )
            return passes.cheapest(store, 0.0)._replace(least=rules.completions.overall)
        uncut = prices._replace(triples=prices.triples[:0], penalties=prices.penalties[:0])
        slowed = self._slowed and len(prices.triples)
        back = self._relaxed(uncut, rules.threshold, stop) if slowed else None
        store = self._pass(rules._replace(bounded=bool(back)), stop, back)
        self._labels = store.counts["labels"] + (back.counts["labels"] if back else 0)
        if not len(prices.triples):
            self._uncut_labels = self._labels
        self._slowed |= self._labels > SLOWED * self._uncut_labels
        return passes.cheapest(store, rules.threshold)

    def quick_bound(self, prices: Prices, stop: Stop) -> float:
        """The least reduced cost if exact pricing takes few labels, or else minus infinity."""
        rules = self._forward_rules(prices, stop)
        try:
            store = self._pass(rules, stop, room=FEW_LABELS * self.requests)
        except NoRoom:
            return -math.inf
        self._labels = store.counts["labels"]
        return passes.cheapest(store, rules.threshold).least

    def all_below(self, prices: Prices, costs: Floats, gap: float, room: int, stop: Stop) -> Paths:
        """For each set of requests with a route of reduced cost below `gap`, one no longer."""
        rules = self._forward_rules(prices, stop)
        rules = rules._replace(mode=LISTING, threshold=gap, lengths=costs, bounded=True)
        store = self._pass(
            rules, stop, self._relaxed(prices, gap, stop, RELAXED_ROOM * room), room=room
        )
        paths = passes.paths(store, passes.finished(store, "length"))
        return paths[np.unique(request_sets(paths, self.requests), return_index=True)[1]]

    def _relaxed(self, prices: Prices, gap: float, stop: Stop, room: float = math.inf) -> Labels:
        rules = self._rules(prices, True, stop)._replace(mode=RELAXED, threshold=gap)
        return self._pass(rules, stop, room=room)

    def _forward_rules(self, prices: Prices, stop: Stop) -> Rules:
        if not self._latest or self._latest[0] is not prices:
            self._latest = prices, self._rules(prices, False, stop)
        return self._latest[1]

    def _rules(self, prices: Prices, backwards: bool, stop: Stop) -> Rules:
        gains, arcs = prices.requests, mirrored(prices.arcs) if backwards else prices.arcs
        shift, other = (self._shift(prices.arcs, way) for way in (backwards, not backwards))
        lean = 0 if self.lean is None else -self.lean if backwards else self.lean
        # Never negative, so that a label is dropped only if all that it dominates would be.
        on_closing = ((gains + lean) / 2).clip(0)
        by_stop = np.append(gains - on_closing, on_closing[1:])
        return Rules(
            mode=EXACT,
            threshold=threshold(prices),
            costs=arcs + np.concatenate([-gains - shift, shift[1:], [0]]),
            lengths=arcs,
            holding=on_closing + shift,
            completions=self._completions(arcs, by_stop, backwards, stop),
            triples=prices.triples,
            penalties=prices.penalties,
            cuts_of=cuts_of_requests(prices),
            bounded=False,
            overlap=gains + shift + other,
            meeting=np.concatenate([gains + shift, -shift[1:], [0]]),
        )

    def _completions(self, arcs: Floats, gains: Floats, backwards: bool, stop: Stop) -> Completions:
        if self.lean is not None:
            try:
                return self.unpaired[backwards].completions(arcs, gains, stop)
            except NoRoom:
                self.lean = None
        zeros = np.zeros(len(arcs))
        return Completions(np.full((len(arcs), 1), -math.inf), zeros, zeros, -math.inf)

    def _shift(self, arcs: Floats, backwards: bool) -> Floats:
        """What to move from the cost of each request's opening to that of its closing.

        That changes no route's cost, and makes every closing node a detour, whatever the matrix
        (Ropke and Cordeau 2009). Only the prices of branches change it.
        """
        arcs, known = np.where(self.graphs.ordered, arcs, -math.inf), self._shifts[backwards]
        arcs[0] = 0
        if known is None or not np.array_equal(known[0], arcs):
            graph = self.graphs.backwards if backwards else self.graphs.forwards
            legs = mirrored(arcs) if backwards else arcs
            known = self._shifts[backwards] = arcs, savings(graph, legs, legs)
        return known[1]

    def _pass(
        self,
        rules: Rules,
        stop: Stop,
        back: Labels | None = None,
        beam: int = 0,
        room: float = math.inf,
    ) -> Labels:
        graph = self.graphs.backwards if rules.mode == RELAXED else self.graphs.checked
        words = 2 * len(graph.rigid) + rules.cuts_of.shape[1]
        room = int(min(room, self.memory // label_bytes(words)))
        store = make_labels(self.requests, words, room, beam, rules.mode == LISTING)
        passes.finish(store, partial(advance, graph, rules, store, back or store), stop)
        return store
