"""A twelve-hour clock without am and pm, on which 1:00-3:00 is in the afternoon."""

from solvers.orders.building.times.moments import Moment
from solvers.orders.building.times.windows import Window
from solvers.orders.doubts import Doubt, proposing, quote
from solvers.orders.mapping import Mapping

HALF = 12 * 60
ONE, FOUR, SIX, SEVEN, EIGHT, EVENING = (60 * hour for hour in (1, 4, 6, 7, 8, 17))
TWELVE, AS_WRITTEN = "12", "24"
ANSWERS = {
    TWELVE: "In the afternoon: it is a twelve-hour clock",
    AS_WRITTEN: "In the night or the early morning",
}


def settle_half_day(windows: list[Window], shifts: list[Window], mapping: Mapping) -> None:
    """Move the small hours to the afternoon, if that is the answer. Shifts are windows too."""
    starts = [time for shift in shifts if (time := _minutes(shift.opens)) is not None]
    start = min((time for time in starts if FOUR <= time <= HALF), default=SEVEN)
    is_night = any(time >= EVENING for time in starts) or any(map(_passes_midnight, windows))
    turned = set(filter(_is_turned, windows))
    suspects = [w for w in windows if w in turned or (not is_night and _is_small(w, start))]
    suspects = [window for window in suspects if not _is_padded(window)] or suspects
    # As written, these could not be served.
    is_before_work = bool(starts) and min(starts) >= start and any(w.closes for w in suspects)
    is_absurd = is_before_work or not turned.isdisjoint(suspects)
    if not suspects or not (proposal := _proposal(suspects, windows, is_absurd, bool(starts))):
        return
    assert suspects[0].cell
    (column, text), line = suspects[0].cell, suspects[0].source.row.line
    message = f"When is a time such as {quote(text)} under {quote(column.title)}?"
    doubt = Doubt("clock", column.table, message, proposing(proposal, ANSWERS), column.title, line)
    if mapping.doubts.ask(doubt) == TWELVE:
        for window in suspects:
            window.opens = window.opens if window in turned else _later(window.opens)
            window.closes = _later(window.closes)


def _proposal(
    suspects: list[Window], windows: list[Window], is_absurd: bool, has_shift: bool
) -> str:
    """Nothing where the clock plainly has 24 hours."""
    moments = [moment for window in windows for moment in window.moments if not moment.plain]
    has_24 = any((m.minutes or 0) >= HALF + ONE and not m.written.halved for m in moments)
    first = min((m for window in suspects for m in window.moments), key=lambda m: m.minutes or 0)
    is_padded, is_early = _is_padded(suspects[0]), (first.minutes or 0) >= FOUR
    if is_absurd:
        return AS_WRITTEN if is_padded and has_24 else TWELVE
    if is_padded or (has_24 and is_early):
        return ""
    has_daytime = any((moment.minutes or 0) >= EIGHT for moment in moments)
    is_casual = bool(first.written.number) or not has_24
    return TWELVE if has_daytime and is_casual and not (is_early or has_shift) else AS_WRITTEN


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
