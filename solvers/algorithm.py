"""How an algorithm is declared, and what it is given."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Protocol, cast

from solvers.errors import InputError
from solvers.problem import Kind, Problem
from solvers.problem.features import Feature, features_in_play, is_plain
from solvers.problem.solution import Objective, Outcome, Routes
from solvers.problem.validation import require_cost_objective
from solvers.stop import Stop


class Report(Protocol):
    def __call__(
        self,
        routes: Routes | None = None,
        bound: float | None = None,
        vehicles: list[int] | None = None,
        fleet_bound: int | None = None,
    ) -> None:
        """Pass on better routes or a better bound. Routes are checked, which takes linear time."""


def no_report(
    routes: Routes | None = None,
    bound: float | None = None,
    vehicles: list[int] | None = None,
    fleet_bound: int | None = None,
) -> None:
    pass


@dataclass(frozen=True)
class Task:
    """One search. Requests that provably cannot be served are already out of `problem`."""

    problem: Problem
    parameters: Mapping[str, Any]  # complete, and in range
    stop: Stop
    seed: int = 1
    objective: Objective = Objective.VEHICLES
    warm_start: Routes | None = None  # checked; may leave whole requests out
    report: Report = no_report
    warm_vehicles: list[int] | None = None  # of each route of the warm start

    @property
    def plain(self) -> bool:
        return is_plain(self.problem.features, self.objective)


class Implementation(Protocol):
    """If its kernels depend on the problem, it also has `compile_for(problem, objective)`."""

    def compile_kernels(self) -> None:
        """Compile or load every kernel that `run` uses, so that no search is timed with it."""

    def run(self, task: Task) -> Outcome: ...


@dataclass(frozen=True)
class Parameter:
    """A setting whose type is that of its default: an integer, a number or one of `choices`."""

    name: str
    default: int | float | str
    help: str
    minimum: float | None = None
    maximum: float | None = None
    choices: tuple[str, ...] = ()

    @property
    def type(self) -> str:
        if self.choices:
            return "choice"
        return "integer" if isinstance(self.default, int) else "number"

    def parse(self, value: object) -> int | float | str:
        """`value`, from JSON or from text, as this parameter's type."""
        if self.choices:
            if value not in self.choices:
                raise self._error(value, f"one of {', '.join(self.choices)}")
            return str(value)
        try:
            number = float(str(value))
        except ValueError:
            number = math.nan
        whole = self.type == "integer"
        if not math.isfinite(number) or (whole and not number.is_integer()):
            raise self._error(value, "a whole number" if whole else "a number")
        if self.minimum is not None and number < self.minimum:
            raise self._error(value, f"at least {self.minimum:,}")
        if self.maximum is not None and number > self.maximum:
            raise self._error(value, f"at most {self.maximum:,}")
        return int(number) if whole else number

    def _error(self, value: object, expected: str) -> InputError:
        return InputError(f"must be {expected}, not {value!r:.60}", field=self.name)


@dataclass(frozen=True)
class Algorithm:
    """The one declaration behind the form, the API, the command line and the docs."""

    name: str
    summary: str
    kinds: tuple[Kind, ...]
    module: str  # an Implementation; imported on use, since solvers are slow to import
    parameters: tuple[Parameter, ...] = ()
    # Raises InputError for a problem that these settings cannot take. Must be quick.
    check: Callable[[Problem, Mapping[str, Any]], None] | None = None
    features: frozenset[Feature] = frozenset([Feature.NO_WAY])  # those that it takes
    compiled_at_start: bool = True  # of a worker; or else by the first run that needs it
    # About how many bytes it needs, for a problem and an objective. Must be quick.
    memory: Callable[[Problem, str], int] | None = None

    def load(self) -> Implementation:
        return cast(Implementation, import_module(self.module))

    def prepare(self, problem: Problem, objective: str) -> Implementation:
        """The implementation, with the kernels that this problem needs compiled."""
        implementation = self.load()
        if compile_for := getattr(implementation, "compile_for", None):
            compile_for(problem, objective)
        else:
            implementation.compile_kernels()
        return implementation

    def settings(self, given: Mapping[str, object] | None = None) -> dict[str, Any]:
        """Every parameter's value: the given one, checked, or the default."""
        given = given or {}
        names = [parameter.name for parameter in self.parameters]
        for key in given:
            if key not in names:
                message = f"{self.name} has no parameter {key!r:.60}; it has {', '.join(names)}"
                raise InputError(message, field="parameters")
        return {p.name: p.parse(given.get(p.name, p.default)) for p in self.parameters}

    def refusal(self, kind: str, features: frozenset[Feature], objective: str) -> str | None:
        """Why it cannot solve such a problem, if it cannot."""
        if lacking := features_in_play(features, objective) - self.features:
            *most, last = [feature.value for feature in Feature if feature in lacking]
            listed = f"{', '.join(most)} and {last}" if most else last
            return f"{self.name} cannot solve a problem with {listed}; use lns"
        if kind not in self.kinds:
            solved = " and ".join(kind.upper() for kind in self.kinds)
            return f"{self.name} solves {solved} problems, and this one is {kind.upper()}"
        return None

    def require_takes(self, kind: str, features: frozenset[Feature], objective: str) -> None:
        if refusal := self.refusal(kind, features, objective):
            raise InputError(refusal, field="algorithm")
        if Feature.OPTIONAL in features:
            require_cost_objective(objective)

    def require_fit(self, problem: Problem, settings: Mapping[str, Any], objective: str) -> None:
        self.require_takes(problem.kind, problem.features, objective)
        if self.check:
            self.check(problem, settings)

    def require_memory(self, problem: Problem, objective: str, available: float) -> None:
        if self.memory and (needed := self.memory(problem, objective)) > available:
            raise InputError(
                f"{self.name} needs {needed / 2**20:,.0f} MB for the tables of "
                f"{problem.size - 1:,} stops, and has {max(0, available) / 2**20:,.0f} MB. "
                "Split the problem, or give it fewer matrices or more memory.",
                field="algorithm",
            )
