"""What a tree search has found."""

from collections import Counter
from dataclasses import dataclass, field

from solvers.problem.solution import Routes


@dataclass
class Tree:
    """Costs are in the network's unit."""

    cost: float  # to beat
    routes: Routes | None = None  # set once it is beaten
    bound: float = 0.0  # no solution of the model costs less
    finished: bool = False  # no solution of the model costs less than `cost`
    nodes: int = 0
    cuts: Counter[str] = field(default_factory=Counter)

    def raise_bound(self, bound: float) -> None:
        """`bound` is on the solutions that beat `cost`, so it may be higher if there is none."""
        self.bound = float(min(self.cost, max(self.bound, bound)))
