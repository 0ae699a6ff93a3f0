"""A twelve-hour clock without am and pm, on which 1:00-3:00 is in the afternoon."""

from solvers.orders.building.times.moments import Moment
from solvers.orders.building.times.windows import Window
from solvers.orders.doubts import Doubt, proposing, quote
from solvers.orders.mapping import Mapping

HALF = 12 * 60
ONE, FOUR, SIX, SEVEN, EIGHT, EVENING = (60 * hour for hour in (1, 4, 6, 7, 8, 17))
ANSWERS = {
    "12": "In the afternoon: it is a twelve-hour clock",
    "24": "In the night or early morning",
}


def settle_half_day(windows: list[Window], shifts: list[Window], mapping: Mapping) -> None:
    """Move the small hours to the afternoon, if that is the answer. Shifts are windows too."""
    starts = [time for shift in shifts if (time := _minutes(shift.opens)) is not None]
    start = min((time for time in starts if FOUR <= time <= HALF), default=SEVEN)
    is_night = any(time >= EVENING for time in starts) or any(map(_passes_midnight, windows))
    turned = list(filter(_is_turned, windows))
    small = [] if is_night else [w for w in windows if _is_small(w, start) and w not in turned]
    if any(not _is_padded(window) for window in turned + small):
        turned, small = ([w for w in some if not _is_padded(w)] for some in (turned, small))
    if not (suspects := turned + small):
        return
    bare = [m.minutes or 0 for w in windows for m in w.moments if not (m.written.halved or m.plain)]
    has_24, padded = max(bare) >= HALF + ONE, _is_padded(suspects[0])
    earliest = min(moment.minutes or 0 for window in suspects for moment in window.moments)
    before_work = any(w.closes for w in small) and bool(starts) and min(starts) >= start
    at_odds = earliest < FOUR and max(bare) >= EIGHT and not (has_24 or padded or starts)
    is_afternoon = (bool(turned) or before_work or at_odds) and not (padded and has_24)
    if (padded or has_24) and not (turned or before_work):
        return
    assert suspects[0].cell
    column, text = suspects[0].cell
    message = f"When is a time such as {quote(text)} under {quote(column.title)}?"
    answers = proposing("12" if is_afternoon else "24", ANSWERS)
    line = suspects[0].source.row.line
    if (
        mapping.doubts.ask(Doubt("clock", column.table, message, answers, column.title, line))
        == "12"
    ):
        for window in suspects:
            window.opens = _later(window.opens) if window in small else window.opens
            window.closes = _later(window.closes)


def _minutes(moment: Moment | None) -> float | None:
    return moment.minutes if moment and not moment.plain else None


def _open_to_doubt(moment: Moment | None) -> bool:
    is_bare = moment and not (moment.written.halved or moment.zone)
    return bool(is_bare) and ONE <= (_minutes(moment) or 0) < HALF


def _is_padded(window: Window) -> bool:
    return any(moment.written.padded for moment in window.moments)


def _is_turned(window: Window) -> bool:
    """11:00-1:00, or 8:00-8:00 for a shift."""
    opens, closes = _minutes(window.opens), _minutes(window.closes)
    if (
        opens is None
        or closes is None
        or not _open_to_doubt(window.closes)
        or len(set(window.days)) > 1
    ):
        return False
    is_shift = window.blamed.startswith("shift")
    return (closes < opens or (closes == opens and is_shift)) and opens < HALF + ONE


def _passes_midnight(window: Window) -> bool:
    opens, closes = _minutes(window.opens) or 0, _minutes(window.closes) or 0
    return 0 < closes < HALF + ONE <= opens or closes > 2 * HALF


def _is_small(window: Window, start: float) -> bool:
    """Whether it is over before work starts, or opens in the dead of night."""
    if not window.moments or not all(map(_open_to_doubt, window.moments)):
        return False
    opens, closes = _minutes(window.opens), _minutes(window.closes)
    if closes is None:
        return (opens or 0) < min(start, SIX)
    return closes < start or (opens or FOUR) < FOUR


def _later(moment: Moment | None) -> Moment | None:
    return moment and moment._replace(minutes=(moment.minutes or 0) + HALF)
