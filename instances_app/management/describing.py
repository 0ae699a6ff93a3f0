"""Algorithms, progress and results as text for the terminal."""

import textwrap

from instances_app.tables.events import events_of
from solvers.algorithm import Parameter
from solvers.formats import format_time
from solvers.problem import Problem
from solvers.problem.solution import Progress, Result
from solvers.registry import ALGORITHMS
from solvers.verify.timetable import Trip


def allowed_values(parameter: Parameter) -> str:
    return ", ".join(parameter.choices) or f"{parameter.minimum:,} to {parameter.maximum:,}"


def algorithms() -> str:
    lines = ["algorithms and their parameters:"]
    for algorithm in ALGORITHMS.values():
        lines.append(f"  {algorithm.name}: {algorithm.summary}")
        for p in algorithm.parameters:
            text = f"{p.name}={p.default}  {p.help} ({allowed_values(p)})"
            lines.append(
                textwrap.fill(text, 90, initial_indent=" " * 6, subsequent_indent=" " * 10)
            )
    return "\n".join(lines)


def totals(vehicles: int, distance: float, cost: float | None) -> str:
    text = f"{vehicles} vehicle{'s' * (vehicles != 1)}, distance {distance:.2f}"
    return text if cost in (None, distance) else f"{text}, cost {cost:.2f}"


def progress(news: Progress) -> str:
    parts = []
    if news.vehicles is not None and news.distance is not None:
        parts.append(totals(news.vehicles, news.distance, news.cost))
        parts += [f"{news.unserved} unserved"] if news.unserved else []
    if news.lower_bound is not None:
        parts.append(f"bound {news.lower_bound:.2f}")
    if news.fleet_bound and news.fleet_bound > 1:
        parts.append(f"at least {news.fleet_bound} vehicles")
    return f"{news.seconds:7.1f} s  {', '.join(parts)}"


def result(problem: Problem, found: Result) -> str:
    lines = [f"{problem.name}: {found.status} after {found.seconds:.2f} s of {found.algorithm}"]
    if found.vehicles is not None and found.distance is not None:
        lines.append(totals(found.vehicles, found.distance, found.cost))
    if found.lower_bound is not None:
        gap = found.details.get("gap") if found.gap is None else found.gap
        lines.append(
            f"Lower bound {found.lower_bound:.2f}" + ("" if gap is None else f", gap {gap:.2f}%")
        )
    if found.fleet_bound and problem.fleet != 1:
        lines.append(f"No solution has fewer vehicles than {found.fleet_bound}")
    if found.details.get("out_of_memory"):
        lines.append("Part of the search was given up for want of memory; see --param memory")
    if cuts := found.details.get("cuts"):
        lines.append("Cuts: " + ", ".join(f"{family} {count}" for family, count in cuts.items()))
    for number, route in zip(found.route_vehicles, found.routes, strict=True):
        lines += [f"# {problem.vehicle_name(number)}"] * bool(problem.type_of(number).name)
        lines.append(f"Route {number} : {' '.join(map(str, route))}")
        lines += _timetable(problem, route, number) if problem.request_names else []
    lines += [f"Unserved: {item.request}: {item.reason}" for item in found.unserved]
    return "\n".join(lines)


def _timetable(problem: Problem, route: list[int], vehicle: int) -> list[str]:
    return [
        f"  {format_time(event.start, problem.clock):>9}  {event.action:<8}  {event.name}".rstrip()
        for event in events_of(Trip(problem, route, problem.type_of(vehicle)))
        if event.node != 0
    ]
