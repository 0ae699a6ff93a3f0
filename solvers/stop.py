"""When a search must end."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Stop:
    """A time limit, an iteration limit and a cancel flag; the first one met ends the search.

    The clock starts when the rule is made. With neither limit, an algorithm ends by its own rule.
    """

    time_limit: float | None = None
    iterations: int | None = None
    cancelled: Callable[[], bool] = lambda: False
    clock: Callable[[], float] = time.perf_counter
    started: float = field(init=False)

    def __post_init__(self) -> None:
        self.started = self.clock()

    @property
    def unlimited(self) -> bool:
        return self.time_limit is None and self.iterations is None

    def without(self, work: Callable[[], object]) -> None:
        """Do `work` while the clock stands still."""
        before = self.clock()
        work()
        self.started += self.clock() - before

    def share(self, share: float) -> "Stop":
        """A rule for this share of the time that is left, with no limit on iterations."""
        seconds = None if self.time_limit is None else share * self.remaining()
        return Stop(seconds, None, self.cancelled, self.clock)

    def elapsed(self) -> float:
        return self.clock() - self.started

    def remaining(self) -> float:
        """Seconds left; infinite without a time limit."""
        return math.inf if self.time_limit is None else max(0.0, self.time_limit - self.elapsed())

    def reached(self, iterations: int = 0) -> bool:
        out_of_iterations = self.iterations is not None and iterations >= self.iterations
        return out_of_iterations or self.remaining() == 0 or self.cancelled()

    def fraction(self, iterations: int) -> float:
        """How much of the budget is spent, from 0 to 1.

        An iteration limit comes first, so that a search steered by this never depends on the
        machine's speed when one is given.
        """
        if self.iterations is not None:
            return min(1.0, iterations / self.iterations)
        return 0.0 if self.time_limit is None else min(1.0, self.elapsed() / self.time_limit)
