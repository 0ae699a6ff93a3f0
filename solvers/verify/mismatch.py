"""Telling a solution of another instance from a faulty solution of this one."""

from solvers.problem import Problem
from solvers.problem.features import Feature
from solvers.problem.solution import Routes
from solvers.verify.checker import Violation

OTHER_INSTANCE = "instance"  # the kind of the one violation that stands for all the others
FEW = 5  # this many violations are worth reading, whatever caused them
BROKEN_PAIRS = 0.3  # of the requests; a faulty solver breaks far fewer


def of_another_instance(name: str, problem: Problem) -> Violation:
    return Violation(OTHER_INSTANCE, f"this is a solution of {name}, not of {problem.name}")


def explained(problem: Problem, routes: Routes, violations: list[Violation]) -> list[Violation]:
    """The violations, or one sentence in their place if the routes have another problem's shape."""
    if len(violations) <= FEW or Feature.OPTIONAL in problem.features:
        return violations
    stops = sorted(stop for route in routes for stop in route)
    broken = sum(violation.kind in ("pairing", "precedence") for violation in violations)
    if stops != list(range(problem.first_stop, problem.first_stop + len(stops))):
        return violations
    if len(stops) != len(problem.stops):
        sign = f"it has {len(stops):,} stops, and {problem.name} has {len(problem.stops):,}"
    elif broken > max(FEW, BROKEN_PAIRS * problem.requests):
        sign = f"it parts or reverses {broken} of the {problem.requests} requests of {problem.name}"
    else:
        return violations
    return [Violation(OTHER_INSTANCE, f"this looks like a solution of another instance: {sign}")]
