"""Time windows, of which a stop or a break may have several."""

from collections.abc import Iterable

from solvers.errors import InputError

Window = tuple[float, float]
Windows = tuple[Window, ...]  # in order, and apart from each other


def merged(given: Iterable[Iterable[float]], field: str = "windows") -> Windows:
    """Windows in any order, with those that touch or overlap made one."""
    windows: list[Window] = []
    for times in sorted([float(time) + 0.0 for time in window] for window in given):
        if len(times) != 2 or not times[0] <= times[1]:
            message = "a window is [start, end], and cannot close before it opens"
            raise InputError(message, field=field)
        opens, closes = times
        if windows and opens <= windows[-1][1]:
            opens, before = windows.pop()
            closes = max(closes, before)
        windows.append((opens, closes))
    return tuple(windows)


def window_at(windows: Windows, start: float) -> Window:
    """The last that has opened by then, or else the first."""
    return max((window for window in windows if window[0] <= start), default=windows[0])
