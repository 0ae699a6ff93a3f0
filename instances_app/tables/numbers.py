"""Cells for a problem's own times and amounts."""

import math
from collections.abc import Iterable

from instances_app.tables.table import EMPTY, Cell, Column, Row
from solvers.formats import format_time
from solvers.problem import Problem
from solvers.problem.windows import Windows


def time_cell(time: float, clock: bool) -> Cell:
    if time == math.inf:
        return EMPTY
    if not clock:
        return Cell(time)
    text = format_time(time, clock)
    return Cell(text, text=text)


def windows_in_words(windows: Windows, clock: bool) -> str:
    def words(opens: float, closes: float) -> str:
        start, end = format_time(opens, clock), format_time(closes, clock)
        return f"from {start}" if closes == math.inf else f"{start} to {end}"

    return " or ".join(words(*window) for window in windows)


def point_in_words(point: Iterable[float]) -> str:
    return "{:.9g}, {:.9g}".format(*point)


def plain_cell(number: float) -> Cell:
    """A number with the digits that it needs, and no rounding noise. Empty for no limit."""
    if number == math.inf:
        return EMPTY
    number = round(float(number), 9) + 0.0
    return Cell(number, text=f"{number:.10g}")


def axes_of(problem: Problem) -> tuple[str, ...]:
    if problem.coords is None:
        return ()
    return ("latitude", "longitude") if problem.geographic else ("x", "y")


def point_cells(problem: Problem, place: int | None) -> Row:
    point = [] if problem.coords is None or place is None else problem.coords[place].tolist()
    return dict(zip(axes_of(problem), map(Cell, point), strict=False))


def load_columns(problem: Problem, key: str, title: str) -> list[Column]:
    """One for each dimension: `load`, `load_2` and so on."""
    count = problem.loads.shape[1]
    return [
        Column(_key(key, n), f"{title} {n}" if count > 1 else title, digits=2)
        for n in range(1, count + 1)
    ]


def load_cells(key: str, amounts: Iterable[float]) -> Row:
    return {_key(key, n): plain_cell(amount) for n, amount in enumerate(amounts, 1)}


def _key(key: str, dimension: int) -> str:
    return key if dimension == 1 else f"{key}_{dimension}"
