"""Times in pdsite's JSON: numbers, or clock times."""

import math
from typing import Any

from solvers.errors import InputError
from solvers.files.clock import parse_clock
from solvers.files.json_values import Object
from solvers.problem.windows import Window, Windows, merged

EDGES = ("early", "late")


def has_clock(rows: list[Object], declared: bool) -> bool:
    rows = [*rows, *(each for row in rows for each in _listed_windows(row))]
    written = [row.values[key] for row in rows for key in EDGES if key in row]
    kinds = {isinstance(value, str) for value in written}
    if len(kinds) > 1 and not declared:
        raise InputError("set it to true if the numbers among the times are minutes", field="clock")
    return declared or True in kinds


def window(row: Object, opens: float = 0.0, closes: float = math.inf) -> Window:
    opens, closes = _time(row, "early", opens), _time(row, "late", closes)
    if opens > closes:
        raise row.error("late", "the window closes before it opens")
    return opens, closes


def windows(row: Object) -> Windows:
    """Of a stop or a break: its `windows`, or else the one from `early` to `late`."""
    if "windows" not in row:
        return (window(row),)
    if not row.list("windows") or any(key in row for key in EDGES):
        raise row.error("windows", "give one or more, or else `early` and `late`")
    return merged(map(window, _listed_windows(row)))


def _listed_windows(row: Object) -> list[Object]:
    def as_object(index: int, times: Any) -> Object:
        field = f"{row.field('windows')}[{index}]"
        if not isinstance(times, list) or len(times) != 2:
            raise InputError("must be [early, late]", field=field)
        return Object(dict(zip(EDGES, times, strict=True)), field, EDGES)

    return [as_object(*each) for each in enumerate(row.list("windows"))] if "windows" in row else []


def _time(row: Object, key: str, default: float) -> float:
    if not isinstance(row.values.get(key), str):
        return row.number(key, default)
    if (minutes := parse_clock(row.text(key))) is None:
        raise row.error(key, "must be a number, or a clock time such as 08:30")
    return minutes
