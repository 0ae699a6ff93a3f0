"""What a problem is: its stops, vehicles and metrics, its features, and its solutions' types."""

from solvers.problem.problem import Kind, Problem

__all__ = ["Kind", "Problem"]
