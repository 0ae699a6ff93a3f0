"""The moments that several windows allow."""

from solvers.problem.windows import Windows
from solvers.verify.tolerance import widened


def first_start(windows: Windows, ready: float) -> float:
    """The earliest from `ready` on. After the last window it is `ready`, which is too late."""
    return next((max(ready, opens) for opens, closes in windows if ready <= widened(closes)), ready)


def last_start(windows: Windows, deadline: float) -> float:
    """The latest up to `deadline`. Before the first window it is `deadline`."""
    starts = (
        min(deadline, closes) for opens, closes in windows[::-1] if opens <= widened(deadline)
    )
    return next(starts, deadline)
