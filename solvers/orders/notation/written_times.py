"""What a cell says of a time, before the whole table decides what that means."""

import re
from functools import lru_cache
from typing import NamedTuple

from solvers.files.clock import parse_clock
from solvers.files.numerals import is_number
from solvers.orders.notation.dates import readings

NOTHING = {"", "-", "--", "–", "—", "－", "n/a", "na", "none", "null", "nan", "nat"}
NO_LIMIT = {
    "any",
    "anytime",
    "any time",
    "all day",
    "open",
    "flexible",
    "no limit",
    "unlimited",
    "inf",
}
# What these words may mean. They are never certain.
PARTS_OF_DAY = {
    "any time": "asap|now|sofort",
    "by 12:00": r"a\.?m\.?|morning|vormittags?|matin|mañana|manhã|mattina|午前中?",
    "after 12:00": r"p\.?m\.?|afternoon|nachmittags?|après-midi|tarde|pomeriggio|午後",
    "after 17:00": r"evening|abends?|soir|noche|sera",
    "by 17:00": r"cob|eob|close of business",
}
LONGEST = 100  # characters

_WORDS = {"noon": "12:00", "midday": "12:00", "midnight": "0:00", "eod": "24:00"}
_WORDS |= {"12 noon": "12:00", "end of day": "24:00"}
_HALF = r"[ap]\.?m\.?"
_TIME = re.compile(
    rf"(?:(?P<date>.+?)(?P<joint>,? at |,? ?@ ?|,? |(?<=[0-9])T))??"
    rf"(?P<clock>[0-9]{{1,3}}(?:[:.h]?[0-9]{{2}}(?P<seconds>:[0-9]{{2}}(?:\.[0-9]+)?)?)?)"
    rf" ?(?P<mark>{_HALF}|h|hrs?|uhr|o'clock)?"
    r" ?(?P<zone>Z|(?:UTC|GMT)?[+-][0-9]{1,2}(?::?[0-9]{2})?|[A-Z]{3,4}|[A-Z]+/[A-Z_]+)?",
    re.IGNORECASE,
)
_BETWEEN = re.compile(
    r" ?(?:[-–—~〜～/]|\.\.+|\b(?:to|until|till|and|bis|und|à|et|a|às|y|e|alle|tot|do|до)\b) ?",
    re.IGNORECASE,
)
_UNTIL = re.compile(
    r"(?:by|before|until|till|up to|to|latest|no later than|bis|vor|avant|antes de|hasta|até|entro"
    r"|voor|до|<=?|≤|[-–])(?: las?| le)? ?(.+)",
    re.I,
)
_FROM = re.compile(
    r"(?:after|from|not before|earliest|ab|nach|après|desde|después de|dopo|vanaf|после|>=?|≥)"
    r"(?: las?| le)? ?(.+)|(.+?) ?(?:[-–+]|onwards?)",
    re.I,
)
_OPENING = re.compile(
    r"^(?:between|from|von|zwischen|de|entre|das|dalle|van|od|с) |^[\[(]|[\])]$", re.I
)
_ALSO = re.compile(r" ?(?:[,;/&+|、]|\b(?:and|or|und|oder|et|ou|y|o|e|en)\b) ?| (?=[0-9])", re.I)


class Written(NamedTuple):
    """A bare number, or a date, a clock time or both."""

    number: str = ""
    date: str = ""
    minutes: float | None = None
    zone: str = ""
    halved: bool = False  # whether it says am or pm
    padded: bool = False  # as a 24-hour clock is: 01:00, but not a workbook's 01:00:00


Window = tuple[Written | None, Written | None]


def is_blank(text: str) -> bool:
    return (text := text.lower()) in NOTHING or text in NO_LIMIT


def part_of_day(text: str) -> str:
    return next((t for t, words in PARTS_OF_DAY.items() if re.fullmatch(words, text.lower())), "")


@lru_cache(maxsize=4096)
def parse_time(text: str) -> Written | None:
    if len(text) > LONGEST:
        return None
    if re.fullmatch("20[0-9]{6}([0-9]{4}|[0-9]{6})?", text) and readings(text[:8]):
        text = " ".join(filter(None, (text[:8], ":".join(re.findall("..", text[8:])))))
    elif is_number(text):
        return Written(number=text, padded=text.startswith("0"))
    text = _WORDS.get(text.lower(), text).replace("：", ":")
    text = re.sub("([0-9])[時时点](?:([0-9]{2})分?)?", lambda m: f"{m[1]}:{m[2] or '00'}", text)
    if readings(text):
        return Written(date=text)
    first, _, rest = text.partition(" ")
    if ":" in first and readings(rest):
        text = f"{rest} {first.rstrip(',')}"
    match = _TIME.fullmatch(text)
    if not match or (match["date"] and not readings(match["date"])) or _is_range(match):
        return None
    minutes = _minutes(match["clock"], (match["mark"] or "").lower(), bool(match["date"]))
    if minutes is None:
        return None
    halved = re.fullmatch(_HALF, match["mark"] or "", re.IGNORECASE) is not None
    padded = match["clock"].startswith("0") and bool(match["date"] or not match["seconds"])
    return Written("", match["date"] or "", minutes, match["zone"] or "", halved, padded)


def _is_range(match: re.Match[str]) -> bool:
    """09:00-10:00 is no time in the zone −10:00, as 2026-03-04T09:00-10:00 is."""
    zone, spaced = match["zone"] or "", " -" in match[0]
    machine_made = match["joint"] == "T" or match["seconds"] or (spaced and ":" not in zone)
    return zone.startswith("-") and not (match["date"] and machine_made)


def _minutes(clock: str, mark: str, dated: bool) -> float | None:
    if clock.isdigit() and not (mark or (dated and len(clock) == 4)):
        return None
    if clock.isdigit():
        clock = f"{clock[:-2]}:{clock[-2:]}" if len(clock) > 2 else f"{clock}:00"
    clock = clock if ":" in clock else clock.replace(".", ":")
    half = mark if re.fullmatch(_HALF, mark) else ""
    minutes = parse_clock(f"{clock} {half}".strip())
    return parse_clock(clock) if minutes is None and half.startswith("p") else minutes


@lru_cache(maxsize=4096)
def parse_range(text: str) -> Window | None:
    """09:00-09:15, by noon or after 2 pm. None for a single time too."""
    if len(text) > LONGEST or parse_time(text) or re.fullmatch("[A-Z]+[0-9]+", text):  # as AB10
        return None
    inner = _OPENING.sub("", text)
    if text[0] in "[(":
        inner = re.sub(r", ?", " - ", inner)
    for mark in _BETWEEN.finditer(inner):
        left, right = inner[: mark.start()], inner[mark.end() :]
        if (opens := parse_time(left)) and (closes := parse_time(right)):
            return _with_half_day(left, right, opens, closes), closes
    if (match := _UNTIL.fullmatch(text)) and (closes := parse_time(match[1])):
        return None, closes
    if (match := _FROM.fullmatch(text)) and (opens := parse_time(match[1] or match[2])):
        return opens, None
    return None


def _with_half_day(left: str, right: str, opens: Written, closes: Written) -> Written:
    """The start of 1-3 pm is in the afternoon, and that of 11-1 pm in the morning."""
    if closes.minutes is None or not re.search(f"{_HALF}$", right, re.IGNORECASE):
        return opens
    halves = [time for half in ("am", "pm") if (time := parse_time(f"{left} {half}"))]
    end = closes.minutes
    if len(halves) < 2 or any(time.zone or time.minutes is None for time in halves):
        return opens
    return min(halves, key=lambda time: (end - (time.minutes or 0)) % 1440)


def parse_window(text: str) -> Window | None:
    """A single time is an appointment, and a single day is all of it."""
    return (time, time) if (time := parse_time(text)) else parse_range(text)


@lru_cache(maxsize=4096)
def parse_windows(text: str) -> tuple[Window, ...]:
    """One, or several ranges as in `8-12 / 14-17`. Empty if it is neither."""
    if window := parse_window(text):
        return (window,)
    for mark in _ALSO.finditer(text) if len(text) <= LONGEST else ():
        first, rest = text[: mark.start()], text[mark.end() :]
        if first and rest and (window := parse_range(first)) and (others := parse_windows(rest)):
            return window, *others
    return ()
