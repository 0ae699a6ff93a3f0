"""Coordinates as people write them."""

import re

LAT_LON, LON_LAT, X_Y = "lat,lon", "lon,lat", "x,y"
AXES = (LAT_LON, LON_LAT, X_Y)

_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[+-])?(?P<degrees>{_NUMBER}) ?"
    rf"(?:[°º] ?(?:(?P<minutes>{_NUMBER}) ?['′’] ?(?:(?P<seconds>{_NUMBER}) ?(?:\"|″|”|''))?)?)?"
    r" ?(?P<after>[NSEW])?"
)
_IN_LINK = re.compile(r"(?:[@=]|geo:)(-?[0-9]+\.[0-9]+)(?:,|%2C) ?(-?[0-9]+\.[0-9]+)")
_POINT = re.compile(r"POINT ?\((\S+) (\S+)\)", re.IGNORECASE)
_SEPARATORS = (" ?[;/|] ?", ", ", " ", ",")


def parse_angle(text: str) -> float | None:
    """50.05, 50,05, 50.05 N or 50°3'0"N."""
    if len(text) > 40 or not (match := _ANGLE.fullmatch(text)):
        return None
    parts = (float((match[k] or "0").replace(",", ".")) for k in ("degrees", "minutes", "seconds"))
    size = sum(part / 60**place for place, part in enumerate(parts))
    negative = match["sign"] == "-" or (match["before"] or match["after"]) in ("S", "W")
    return -size if negative else size


def parse_position(text: str) -> tuple[float, float, str] | None:
    """Both numbers as written, and their axes if the cell itself shows them."""
    if text.startswith(("http", "geo:")) and (match := _IN_LINK.search(text)):
        return float(match[1]), float(match[2]), LAT_LON
    point = _POINT.fullmatch(text)
    inner = f"{point[1]} {point[2]}" if point else text.strip("()[] ")
    for separator in _SEPARATORS if len(inner) < 80 else ():
        for mark in re.finditer(separator, inner):
            left, right = inner[: mark.start()], inner[mark.end() :]
            if (a := parse_angle(left)) is not None and (b := parse_angle(right)) is not None:
                if re.match("[NSEW] ", right) and right[-1] in "NSEW":
                    continue  # that letter ends the first angle
                return a, b, LON_LAT if point else _axes(left)
    return None


def _axes(first: str) -> str:
    return LAT_LON if re.search("[NS]", first) else LON_LAT if re.search("[EW]", first) else ""
