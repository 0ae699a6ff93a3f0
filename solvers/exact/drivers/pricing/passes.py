"""Running a pass of labelling in bursts, and reading the paths that it found."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from solvers.exact.drivers.pricing.labels import Labels, paths_of
from solvers.exact.models.model import watch
from solvers.exact.models.network import Ints
from solvers.exact.models.partitioning import Paths, Prices
from solvers.stop import Stop

BURST = 1000  # steps between two looks at the clock
MOST_FOUND = 40  # routes from one pass


class NoRoom(Exception):
    """A pass needs more labels than it may have."""


class Priced(NamedTuple):
    paths: Paths  # of negative reduced cost, the cheapest first
    least: float  # no path has a lower one


class Pricing(Protocol):
    @property
    def efforts(self) -> int:
        """Each is slower and more thorough than the one before. The last is exact."""

    def price(self, prices: Prices, effort: int, stop: Stop) -> Priced: ...


def finish(store: Labels, advance: Callable[[int], bool], stop: Stop) -> None:
    while store.counts["queued"] or not store.counts["steps"]:
        watch(stop)
        if not advance(BURST):
            raise NoRoom


def cheapest(store: Labels, threshold: float) -> Priced:
    """Of a pass that has kept the paths below `threshold`."""
    chosen = finished(store)[:MOST_FOUND]
    costs = store.labels["cost"][chosen]
    return Priced(paths(store, chosen[costs < 0]), float(costs.min(initial=threshold)))


def finished(store: Labels, order: str = "cost") -> Ints:
    """The labels that reached the end."""
    labels = store.labels[: store.counts["labels"]]
    chosen = np.flatnonzero(labels["node"] == len(store.aboard) - 1)
    return chosen[np.argsort(labels[order][chosen], kind="stable")]


def paths(store: Labels, chosen: Ints) -> Paths:
    width = int(store.labels["stops"][chosen].max(initial=2))
    return paths_of(store.labels, chosen, width, len(store.aboard) - 1)
