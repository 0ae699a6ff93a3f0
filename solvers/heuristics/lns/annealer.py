"""One thread's simulated annealing, driven in short laps so that it can stop and report in time."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.heuristics.data import Data
from solvers.heuristics.lns.anneal import accept, anneal, construct
from solvers.heuristics.lns.bank import energy, missing, shortfall, total_cost
from solvers.heuristics.lns.group import Group, Numbers, copy_routes
from solvers.heuristics.lns.part import part_data, part_near
from solvers.heuristics.lns.pool import Pool, note_routes
from solvers.heuristics.lns.schedule import STANDING, Schedule
from solvers.heuristics.lns.setup import Setup
from solvers.heuristics.lns.state import State, make_state
from solvers.heuristics.lns.tuning import Tuning
from solvers.heuristics.plan import (
    BANKED,
    Plan,
    Route,
    copy_plan,
    make_plan,
    routes_of,
    touch_all,
)
from solvers.heuristics.relinking import make_guide
from solvers.heuristics.rng import make_rng, shuffle
from solvers.problem.solution import Objective

COOL = 0.6  # the temperature below which routes are pooled
LAP_STEPS = 100  # between two looks at the clock
LAP_WORK = 2_000_000  # a step's work grows with the square of a route, so long ones shorten a lap


class Candidate(NamedTuple):
    """A solution. Lower is better; `vehicles` is 0 unless they are the objective."""

    shortfall: float  # the weight of the missing requests
    vehicles: int
    cost: float
    missing: int  # requests that are not served, and not optional
    routes: list[Route]


class Annealer:
    def __init__(self, setup: Setup, stream: int) -> None:
        task, self.setup = setup.task, setup
        self.stop, self.unit, self.steps = task.stop, setup.unit, 0
        self.on_lap: Callable[[Annealer], None] = lambda annealer: None
        self.pool: Pool | None = None
        rng = make_rng(task.seed, stream)
        self._own_state = make_state(setup.data, setup.near, rng, setup.tuning)
        self._work_on(setup.data, self._own_state)

    def _work_on(self, data: Data, state: State, group: Group | None = None) -> None:
        self.data, self.state, self.control, self.group = data, state, state.control, group
        self.nodes = np.arange(len(data.nodes))  # the whole problem's numbers for those of `data`
        self.control["fewest_vehicles"] = self.setup.task.objective == Objective.VEHICLES
        self.control["prohibitive"] = self.setup.prohibitive
        for flag in ("has_guide", "dropping", "until_complete"):
            self.control[flag] = False
        self._seed_at(self.nodes[1:])

    def _seed_at(self, stops: Numbers) -> None:
        self.state.seeds[: len(stops)] = stops
        self.control["seeds"], self.control["focus"] = len(stops), 0

    @property
    def spent(self) -> float:
        """The share of the whole budget that is used; 1 once the search must stop."""
        return 1.0 if self.stop.reached(self.steps) else self.stop.fraction(self.steps)

    def start(self, routes: list[Route], fleet: int, schedule: Schedule = STANDING) -> None:
        """Stand on `routes`, with the requests that they lack inserted where they fit."""
        self._work_on(self.setup.data, self._own_state)
        self.plan = _feasible_part(self.data, fleet, self.setup.classes.available(routes))
        self._keep()
        shuffle(self.state.rng, self.plan.bank, int(self.plan.counts["banked"]))
        construct(self.data, self.plan, self.kept, self.state)
        # Serving every request that fits is worse than the start if some are not worth it.
        if self._score(self.kept) <= self._score(self.best):
            copy_plan(self.kept, self.best)
        else:
            touch_all(self.best)
        longest = int(self.kept.routes["stops"].max())
        self.lap = max(1, min(LAP_STEPS, LAP_WORK // max(1, longest) ** 2))
        self.control["fewest_banked"] = self.missing
        self.follow(schedule)

    def _keep(self) -> None:
        """Make the plan the current solution and the best."""
        fleet = self.control["fleet"] = len(self.plan.routes)
        self.kept, self.best = make_plan(self.data, fleet), make_plan(self.data, fleet)
        copy_plan(self.plan, self.kept)
        copy_plan(self.plan, self.best)
        copy_plan(self.kept, self.plan)  # so that no route counts as touched

    def follow(self, schedule: Schedule) -> None:
        """Go on with this schedule, and its prices."""
        self.schedule, self.last_complete = schedule, 0.0
        price = min(schedule.price * self.unit, self.setup.prohibitive)
        self.state.prices[:] = self.control["first_price"] = price

    def borrow(self, leader: "Annealer", group: Group, schedule: Schedule, as_part: bool) -> None:
        """Stand on a group of the leader's plan, with the leader's prices."""
        numbers = self._work_on_part(group) if as_part else self._work_within(group)
        plan = self.plan = make_plan(self.data, len(group.routes))
        plan.bank[: len(group.bank)], plan.counts["banked"] = numbers[group.bank], len(group.bank)
        places = np.arange(len(group.routes))
        copy_routes(self.data, leader.kept, group.routes, plan, places, numbers)
        self._keep()
        self.follow(schedule)
        self.lap, self.last_complete = leader.lap, leader.last_complete
        self.state.prices[:] = leader.state.prices[self.nodes]

    def _work_within(self, group: Group) -> Numbers:
        """Other stops are as if banked, but never offered. Returns the unchanged node numbers."""
        data = self.setup.data
        data = data if group.classes is None else data._replace(classes=group.classes)
        self._work_on(data, self._own_state, group)
        self._seed_at(group.stops)
        return self.nodes

    def _work_on_part(self, group: Group) -> Numbers:
        """Returns the part's number for each node."""
        setup, nodes = self.setup, np.append(0, group.stops)
        numbers = np.zeros(len(setup.data.nodes), np.int64)
        numbers[nodes] = np.arange(len(nodes))
        data, near = part_data(setup.data, nodes, numbers), part_near(setup.near, nodes, numbers)
        self._work_on(data, make_state(data, near, self.state.rng, setup.tuning), group)
        self.nodes = nodes
        return numbers

    def take_back(self, found: list[tuple["Annealer", Plan]]) -> None:
        """Put a plan of each borrower, and its prices, in the place of its group."""
        data, plan = self.data, self.plan
        bank = plan.bank[: plan.counts["banked"]]
        for other, its in found:
            assert other.group
            routes, stops = other.group.routes, other.group.stops
            plan.visits["route"][stops] = BANKED
            copy_routes(data, its, np.arange(len(routes)), plan, routes, other.nodes)
            its_bank = other.nodes[its.bank[: its.counts["banked"]]]
            bank = np.append(bank[~np.isin(bank, stops)], its_bank)
            self.state.prices[stops] = other.state.prices[other.state.seeds[: len(stops)]]
        plan.bank[: len(bank)], plan.counts["banked"] = bank, len(bank)
        if not accept(data, plan, self.kept, self.best, self.state):
            self.last_complete = self.spent

    def steer(self, tuning: Tuning) -> None:
        """Make the steps with these constants from now on."""
        for name in self._own_state.tuning.dtype.names:
            self._own_state.tuning[name] = getattr(tuning, name)

    def relink_to(self, routes: list[Route]) -> None:
        """Let some steps lead towards these routes, until the next start."""
        self.state.guide[:], self.control["has_guide"] = make_guide(routes, len(self.nodes)), True

    def advance(self, until: float) -> None:
        """Until that share of the budget is spent."""
        while (spent := self.spent) < min(until, 1.0):
            self.run_lap(spent)

    def run_lap(self, spent: float) -> None:
        control, limit = self.control, self.stop.iterations
        temperature, growth, control["relief"] = self.schedule.at(spent, self.last_complete)
        control["temperature"], control["growth"] = temperature * self.unit, growth * self.unit
        control["complete_steps"] = 0
        steps = min(self.lap, limit - self.steps, 1 + limit // 100) if limit else self.lap
        self.steps += anneal(self.data, self.plan, self.kept, self.best, self.state, steps)
        if control["complete_steps"]:
            self.last_complete = spent
        if self.pool and temperature < COOL:
            note_routes(self.pool, self.kept, self.nodes)
        self.on_lap(self)

    @property
    def missing(self) -> int:
        return missing(self.data, self.kept)

    @property
    def complete(self) -> bool:
        return not self.missing

    @property
    def reached(self) -> tuple[int, int]:
        """The fleet that it may use, and the fewest requests that it has left out with that."""
        return int(self.control["fleet"]), int(self.control["fewest_banked"])

    def score(self) -> tuple[int, int, float]:
        return self._score(self.best)

    def energy(self) -> float:
        return energy(self.data, self.kept, self.state)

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
