"""The checker, its timetables, and what it can say of a problem before and after a search."""

from solvers.verify.checker import Verdict, Violation, route_cost, verify
from solvers.verify.timetable import Visit, schedule
from solvers.verify.tolerance import TOLERANCE

__all__ = ["TOLERANCE", "Verdict", "Violation", "Visit", "route_cost", "schedule", "verify"]
