"""Several windows. A stop or a break has one from `early` to `late`, less its closures."""

from typing import Any

from solvers.heuristics.full.data import FullData
from solvers.jit import inlined_kernel


@inlined_kernel
def first_start(data: FullData, task: Any, ready: float) -> float:
    """It may be after `task.late`."""
    start = max(ready, task.early)
    for row in range(task.first_closure, task.last_closure):
        if data.closures[row].since < start < data.closures[row].until:
            return data.closures[row].until
    return start


@inlined_kernel
def last_start(data: FullData, task: Any, deadline: float) -> float:
    """It may be before `task.early`."""
    start = min(deadline, task.late)
    for row in range(task.first_closure, task.last_closure):
        if data.closures[row].since < start < data.closures[row].until:
            return data.closures[row].since
    return start


@inlined_kernel
def stay(call: Any, moved: bool) -> float:
    return call.setup + call.service if moved else call.service
