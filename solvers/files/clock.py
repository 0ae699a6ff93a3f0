"""Clock times, which a problem holds as minutes after midnight."""

import math
import re

_CLOCK = re.compile(
    r"([0-9]{1,3})(?:[:h]([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?)? ?(?:([ap])\.?m\.?)?",
    re.IGNORECASE,
)


def parse_clock(text: str) -> float | None:
    """The minutes of 8:30, 08:30:15, 8h30, 25:00 or 2 pm; None for anything else."""
    match = _CLOCK.fullmatch(text)
    if not match or not (match[2] or match[4]):
        return None
    hours = int(match[1])
    if match[4]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + (12 if match[4].lower() == "p" else 0)
    return 60 * hours + int(match[2] or 0) + float(match[3] or 0) / 60


def format_time(value: float, clock: bool) -> str:
    """A time for people. Clock hours count on past midnight, and seconds show only if any."""
    if not clock or not 0 <= value < math.inf:
        return f"{round(value, 2):.12g}"
    minutes, seconds = divmod(round(60 * value), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
