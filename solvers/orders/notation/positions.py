"""Coordinates as people write them."""

import re
from urllib.parse import unquote

LAT_LON, LON_LAT, X_Y = "lat,lon", "lon,lat", "x,y"
AXES = (LAT_LON, LON_LAT, X_Y)
LONGEST_LINK = 2000  # characters

_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[+-])?(?P<degrees>{_NUMBER}) ?"
    rf"(?:[°º] ?(?:(?P<minutes>{_NUMBER}) ?['′’] ?(?:(?P<seconds>{_NUMBER}) ?(?:\"|″|”|''))?)?)?"
    r" ?(?P<after>[NSEW])?"
)
_LAT, _LON = (rf"(?P<{axis}>-?[0-9]+\.[0-9]+)" for axis in ("lat", "lon"))
_PAIR = rf"{_LAT},[ +]?{_LON}"
# Where the links of maps keep a pin or a destination. Of several in a route, the last counts.
_PINS = [
    re.compile(pattern)
    for pattern in (
        rf"[?&](?:destination|daddr|to)={_PAIR}",
        rf"!3d{_LAT}!4d{_LON}",
        rf"!1d{_LON}!2d{_LAT}",
        rf"[?&]mlat={_LAT}&mlon={_LON}",
        rf"[?&](?:q|query|coordinate)=(?:loc:)?{_PAIR}",
        rf"(?:/(?:place|search)/|/dir/[^@]*/|route=.*;){_PAIR}(?![0-9])(?!/[^@/d])",
        rf"^geo:{_PAIR}",
    )
]
_CENTRE = re.compile(rf"(?:[@=]|#map=[0-9]+/){_LAT}[,/~][ +]?{_LON}")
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
    if match := _in_link(text, [*_PINS, _CENTRE]):
        return float(match["lat"]), float(match["lon"]), LAT_LON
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


def lacks_pin(text: str) -> bool:
    """Whether it is a link that only says where the map is centred."""
    return bool(_in_link(text, [_CENTRE])) and not _in_link(text, _PINS)


def _in_link(text: str, patterns: list[re.Pattern[str]]) -> re.Match[str] | None:
    if not text.startswith(("http", "geo:")):
        return None
    link = unquote(text[:LONGEST_LINK])
    return next((found[-1] for p in patterns if (found := list(p.finditer(link)))), None)


def _axes(first: str) -> str:
    return LAT_LON if re.search("[NS]", first) else LON_LAT if re.search("[EW]", first) else ""
