"""One thread's simulated annealing, driven in short laps so that it can stop and report in time."""

import math
from collections.abc import Callable
from typing import NamedTuple

from solvers.heuristics.data import Data
from solvers.heuristics.lns.anneal import anneal, construct
from solvers.heuristics.lns.bank import missing, shortfall, total_cost
from solvers.heuristics.lns.part import anneal_part
from solvers.heuristics.lns.setup import Setup
from solvers.heuristics.lns.state import make_state
from solvers.heuristics.lns.tuning import Tuning
from solvers.heuristics.plan import Plan, Route, copy_plan, make_plan, routes_of, touch_all
from solvers.heuristics.rng import make_rng, shuffle
from solvers.problem.metrics import Floats
from solvers.problem.solution import Objective

LAP_STEPS = 100  # between two looks at the clock
LAP_WORK = 2_000_000  # a step's work grows with the square of a route, so long ones shorten a lap


class Candidate(NamedTuple):
    """A solution. Lower is better; `vehicles` is 0 unless they are the objective."""

    shortfall: float  # the weight of the missing requests
    vehicles: int
    cost: float
    missing: int  # requests that are not served, and not optional
    routes: list[Route]


class Schedule(NamedTuple):
    """Temperatures and prices, in multiples of the usual distance between neighbouring stops."""

    first_temperature: float
    last_temperature: float
    price: float  # of a banked request at the start; infinite to serve as many as possible
    growth: float = 0.0
    relief: float = 0.0
    learned: bool = False  # whether prices that were learned take the place of `price`
    settling: float = 0.0  # below this temperature, growth and relief slow down


class Annealer:
    def __init__(self, setup: Setup, stream: int) -> None:
        task, self.setup = setup.task, setup
        self.stop, self.data, self.unit, self.steps = task.stop, setup.data, setup.unit, 0
        self.on_lap: Callable[[Annealer], None] = lambda annealer: None
        self.state = make_state(setup.data, setup.near, make_rng(task.seed, stream), setup.tuning)
        self.control = self.state.control
        self.control["fewest_vehicles"] = task.objective == Objective.VEHICLES
        self.control["prohibitive"] = setup.prohibitive
        self.learned: Floats | None = None
        self.tuning = setup.tuning

    @property
    def spent(self) -> float:
        """The share of the whole budget that is used; 1 once the search must stop."""
        return 1.0 if self.stop.reached(self.steps) else self.stop.fraction(self.steps)

    def start(self, routes: list[Route], fleet: int, schedule: Schedule) -> None:
        """Stand on `routes`, with the requests that they lack inserted where they fit."""
        self.schedule, control = schedule, self.control
        self.plan = _feasible_part(self.data, fleet, self.setup.classes.available(routes))
        self.kept, self.best = make_plan(self.data, fleet), make_plan(self.data, fleet)
        copy_plan(self.plan, self.kept)
        copy_plan(self.plan, self.best)
        shuffle(self.state.rng, self.plan.bank, int(self.plan.counts["banked"]))
        control["fleet"] = fleet
        construct(self.data, self.plan, self.kept, self.state)
        # Serving every request that fits is worse than the start if some are not worth it.
        if self._score(self.kept) <= self._score(self.best):
            copy_plan(self.kept, self.best)
        else:
            touch_all(self.best)
        longest = int(self.kept.routes["stops"].max())
        self.lap = max(1, min(LAP_STEPS, LAP_WORK // max(1, longest) ** 2))
        self.calm_laps = 0  # since a route was dropped
        self.state.prices[:] = 0
        control["base"] = min(schedule.price * self.unit, self.setup.prohibitive)
        if schedule.learned and self.learned is not None:
            self.state.prices[:], control["base"] = self.learned, 0
        control["growth"], control["relief"] = schedule.growth * self.unit, schedule.relief
        control["fewest_banked"] = missing(self.data, self.kept)

    def steer(self, tuning: Tuning) -> None:
        """Make the steps with these constants from now on, in parts too."""
        self.tuning = tuning
        for name in self.state.tuning.dtype.names:
            self.state.tuning[name] = getattr(tuning, name)

    def learn(self) -> None:
        """Keep what each request now costs in the bank, for later starts."""
        self.learned = self.state.prices + self.control["base"]

    def follow(self, other: "Annealer") -> None:
        """Stand where another stands that was started alike, with its prices."""
        for source, target in (
            (other.kept, self.plan),
            (other.kept, self.kept),
            (other.best, self.best),
        ):
            copy_plan(source, target)
        touch_all(self.best)
        self.state.prices[:] = other.state.prices
        self.control["fleet"], self.control["fewest_banked"] = other.reached

    def advance(
        self, until: float, *, until_complete: bool = False, dropping: bool = False
    ) -> None:
        """Cool from the first temperature to the last, until that share of the budget is spent."""
        began, until, (hot, cold) = self.spent, min(until, 1.0), self.schedule[:2]
        self.control["until_complete"], self.control["dropping"] = until_complete, dropping
        while (spent := self.spent) < until and not (until_complete and self.complete):
            self._cool_to(hot * (cold / hot) ** ((spent - began) / (until - began)))
            self.steps += self._run_lap()
            self.on_lap(self)

    def _cool_to(self, temperature: float) -> None:
        """Moving prices stir the routes as heat does. Relief ebbs faster, so the bank empties."""
        schedule, control = self.schedule, self.control
        control["temperature"] = self.unit * temperature
        if temperature < schedule.settling:
            share = temperature / schedule.settling
            control["growth"] = schedule.growth * self.unit * math.sqrt(share)
            control["relief"] = schedule.relief * share * math.sqrt(share)

    def _run_lap(self) -> int:
        """Returns the steps made."""
        plans, limit = (self.plan, self.kept, self.best), self.stop.iterations
        most = min(limit - self.steps, 1 + limit // 100) if limit else math.inf
        steps = self.tuning.part_laps * self.lap
        if steps <= most and self._suits_parts():
            return self.anneal_part(steps)
        fleet = self.reached[0]
        steps = anneal(self.data, *plans, self.state, int(min(self.lap, most)))
        self.calm_laps = self.calm_laps + 1 if fleet == self.reached[0] else 0
        return steps

    def anneal_part(self, steps: int) -> int:
        plans = self.plan, self.kept, self.best
        return anneal_part(self.data, plans, self.state, self.tuning, steps)

    def _suits_parts(self) -> bool:
        tuning, counts = self.tuning, self.kept.counts
        if not self.setup.task.plain or len(self.data.nodes) <= tuning.whole_stops:
            return False
        # A part is slow to set up, so it does not pay while routes drop every few laps.
        if self.control["dropping"] and (self.complete or self.calm_laps < tuning.calm_laps):
            return False
        return counts["banked"] < tuning.part_routes < counts["vehicles"] / 2

    @property
    def complete(self) -> bool:
        return not missing(self.data, self.kept)

    @property
    def reached(self) -> tuple[int, int]:
        """The fleet that it may use, and the fewest requests that it has left out with that."""
        return int(self.control["fleet"]), int(self.control["fewest_banked"])

    def score(self) -> tuple[int, int, float]:
        return self._score(self.best)

    def candidate(self) -> Candidate:
        return Candidate(*self.score(), missing(self.data, self.best), routes_of(self.best))

    def _score(self, plan: Plan) -> tuple[int, int, float]:
        cost = float(f"{total_cost(self.data, plan):.12g}")  # alike in any order of routes
        vehicles = int(plan.counts["vehicles"] * self.control["fewest_vehicles"])
        return shortfall(self.data, plan), vehicles, cost


def _feasible_part(data: Data, fleet: int, routes: list[Route]) -> Plan:
    """Without the triangle inequality, a route that has lost stops may be late."""
    plan = make_plan(data, fleet, routes)
    if plan.routes["feasible"].all():
        return plan
    flags = zip(routes, plan.routes["feasible"], strict=False)
    return make_plan(data, fleet, [route for route, feasible in flags if feasible])
