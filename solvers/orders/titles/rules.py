"""The words that suggest each role. The first rule that explains all of a title wins."""

from typing import NamedTuple

from solvers.orders.notation.kinds import Kind
from solvers.orders.titles.words import IDENTIFIER, ORDER, SIZES, VEHICLE

NAMES = (Kind.TEXT, Kind.FLAG, Kind.NUMBER, Kind.RANGE, Kind.AMOUNT, Kind.POSITION)
WORDS = (Kind.TEXT, Kind.FLAG)
NUMBERS = (Kind.NUMBER,)
AMOUNTS = (Kind.NUMBER, Kind.AMOUNT)
MONEY = (*AMOUNTS, Kind.MONEY)
SPANS = (*AMOUNTS, Kind.TIME)
MOMENTS = (Kind.TIME, Kind.NUMBER, Kind.DATE, Kind.RANGE, Kind.TEXT)
CLOCK = (Kind.TIME, Kind.RANGE)

ANY = "*"
MOST = "max maximum longest limit"
LOAD = f"#load load demand {' '.join(SIZES)}"
EARLY = "early earliest open opens opening ready start from after begin available release"
LATE = "late latest close closes closing due end until till to before by deadline cutoff"
BREAK = "break breaks lunch rest meal"
FILLER = (
    "time times window windows tw slot timeslot hours date day datetime coordinate coordinates "
    "coord coords gps geo position location loc place point site stop the of at in on for customer "
    "client requested required promised preferred local latlon latlng link map maps"
)
# Where any other word may stand, these may not.
CONTRARY = "late overtime waiting wait extra closed not min minimum actual previous last old"


class Rule(NamedTuple):
    """A word with `#` stands for any unit of that measure."""

    role: str
    needs: list[set[str]]  # a word of each
    may: set[str]
    kinds: tuple[Kind, ...]

    def left_over(self, words: set[str]) -> set[str] | None:
        """None if it lacks a word that it needs."""
        if any(need.isdisjoint(words) for need in self.needs):
            return None
        rest = {word for word in words.difference(self.may, *self.needs) if word[0] != "#"}
        return rest & set(CONTRARY.split()) if ANY in self.may else rest


def _rule(role: str, needs: str, may: str, kinds: tuple[Kind, ...]) -> Rule:
    return Rule(role, [set(n.split()) for n in needs.split("+") if n], set(may.split()), kinds)


_CAPACITY = f"{LOAD} {VEHICLE} {MOST} capacity cap per of in each cargo spaces places positions"
_OF_FLEET = [
    _rule("speed", "speed", f"{VEHICLE} average avg mean driving travel in", AMOUNTS),
    _rule("break_window", BREAK, f"{FILLER} between", (Kind.RANGE,)),
    _rule("break_early", f"{BREAK} + {EARLY}", FILLER, CLOCK),
    _rule("break_late", f"{BREAK} + {LATE}", FILLER, CLOCK),
    _rule("break", BREAK, "time length duration driver of", SPANS),
    _rule("max_stops", f"{MOST} + stops drops jobs visits calls", "per day route no of", NUMBERS),
    _rule("max_distance", f"{MOST} + distance mileage #length", "per day daily route", AMOUNTS),
    _rule("max_distance", "range", f"{VEHICLE} {MOST} battery ev", AMOUNTS),
    _rule("max_driving", f"{MOST} + driving drive", "time per day daily", SPANS),
    _rule("max_duration", MOST, "duration shift working work route time length in day", SPANS),
]

OF_ORDER = [
    _rule("request", "request order job shipment", "", NAMES),
    _rule("request", "name label", "request", NAMES),
    _rule("request", "id", "request order job shipment", NAMES),
    _rule("request", "no number reference ref", "", NAMES),
    _rule("request", ORDER, f"{IDENTIFIER} name", NAMES),
    _rule("request", "load + id no number ref", "", NAMES),
    _rule("depot", "depot", "", (Kind.POSITION,)),
    _rule("capacity", "capacity cap", _CAPACITY, AMOUNTS),
    _rule("capacity", f"{MOST} {VEHICLE} + {LOAD}", _CAPACITY, AMOUNTS),
    _rule(
        "vehicles",
        "vehicles vans trucks lorries cars fleet",
        f"{VEHICLE} {MOST} number no num of count available size",
        NUMBERS,
    ),
    _rule("vehicles", f"{VEHICLE} + count", "", NUMBERS),
    _rule("max_ride", f"ride transit onboard + {MOST}", ANY, SPANS),
    _rule("max_ride", "within", "deliver delivery", SPANS),
    *_OF_FLEET[:-1],
    _rule("max_duration", f"{MOST} + shift working route", "duration time length", SPANS),
    _rule(
        "penalty",
        "penalty",
        "for if not unserved served skip skipped drop dropped missed cost order of",
        MONEY,
    ),
    _rule("penalty", "price + leaving", "for", MONEY),
    _rule("skills", "skill skills requires requirement requirements needs", ANY, WORDS),
    _rule("vehicle", VEHICLE, "assigned allowed permitted required id name", NAMES),
    _rule("priority", "priority urgent importance", f"{ORDER} level", (*WORDS, Kind.NUMBER)),
    _rule("status", "status cancelled canceled", ORDER, (*WORDS, Kind.NUMBER)),
    _rule("returns", f"returns return empties collect pickup + {LOAD}", "to back", AMOUNTS),
    _rule(
        "load",
        LOAD,
        f"{ORDER} deliver delivery drop total gross cargo goods count of in no num number",
        AMOUNTS,
    ),
    _rule("load", "amount size", "", AMOUNTS),
    _rule("returns", "returns empties", "", AMOUNTS),
    _rule("multiplier", "multiplier", "", NUMBERS),
]

# Of a stop, or of a vehicle's start or end, without the words that say which.
WHERE = [
    _rule("place", "", f"{FILLER} name address addr from to start end", (Kind.TEXT,)),
    _rule("place", "location place site", f"{FILLER} {IDENTIFIER}", NUMBERS),
    _rule("position", "", f"{FILLER} lat latitude lon lng long longitude x y", (Kind.POSITION,)),
    _rule("x", "x easting", FILLER, (*AMOUNTS, Kind.RANGE)),
    _rule("y", "y northing", FILLER, (*AMOUNTS, Kind.RANGE)),
    _rule("lat", "lat latitude", FILLER, (*AMOUNTS, Kind.RANGE)),
    _rule("lon", "lon lng long longitude", FILLER, (*AMOUNTS, Kind.RANGE)),
]
WHEN = [
    _rule("closed", "closed closure", f"{FILLER} lunch", (Kind.RANGE,)),
    _rule("window", "", f"{FILLER} {EARLY} service appointment", (Kind.RANGE,)),
    _rule("window", f"{EARLY} + {LATE}", FILLER, (Kind.RANGE,)),
    _rule("early", EARLY, FILLER, MOMENTS),
    _rule("late", LATE, f"{FILLER} arrive", MOMENTS),
    _rule("setup", "setup parking", FILLER, SPANS),
    _rule("service", "service duration handling dwell", FILLER, SPANS),
    _rule("date", "", f"{FILLER} service", (Kind.DATE,)),
    _rule("date", "date day", FILLER, NUMBERS),
    _rule("service", "stop site loading unloading unload + time #time", FILLER, AMOUNTS),
    _rule("window", "window slot", FILLER, (*WORDS, Kind.TIME)),
    _rule(
        "time", "", f"{FILLER} appointment arrival arrive scheduled booked call visit", (Kind.TIME,)
    ),
]

_COST = "cost rate fixed price #money"
_SHIFT = f"{FILLER} {VEHICLE} shift available working work by depot opening driver"
_STARTS = "start starts starting from early earliest begin leaves opens open"
_ENDS = "end ends ending to until late latest finish back closes close"
HOURS = [
    _rule("shift", "", f"{_SHIFT} {_STARTS} {_ENDS}", (Kind.RANGE,)),
    _rule("shift_end", _ENDS, _SHIFT, (Kind.TIME, Kind.NUMBER, Kind.TEXT)),
    _rule("shift_start", _STARTS, _SHIFT, (Kind.TIME, Kind.NUMBER, Kind.TEXT)),
    _rule("shift", "shift", _SHIFT, (Kind.TIME, Kind.TEXT)),
]
OF_VEHICLE = [
    _rule("fixed_cost", f"{_COST} + fixed daily day", ANY, MONEY),
    _rule("fixed_cost", "fixed", ANY, MONEY),
    _rule("distance_cost", f"{_COST} + distance #length", ANY, MONEY),
    _rule("time_cost", f"{_COST} + time #time", ANY, MONEY),
    _rule("distance_cost", "per + #length", "pence cents p c", MONEY),
    _rule("count", "vehicles vans trucks lorries cars buses", "", NUMBERS),
    _rule("name", f"{VEHICLE} id ref reference code name", "", NAMES),
    _rule("name", f"{VEHICLE} + no number", "", NAMES),
    _rule("name", "type", f"{VEHICLE} id code name", NAMES),
    _rule(
        "count",
        "count number no num quantity qty available",
        f"{VEHICLE} of",
        (Kind.NUMBER, Kind.FLAG),
    ),
    _rule("name", "driver", "name", (Kind.TEXT,)),
    _rule("capacity", f"{LOAD} capacity cap", _CAPACITY, AMOUNTS),
    _rule("skills", "skill skills equipment features capabilities", ANY, NAMES),
    _rule("returns", "return returns", ANY, (Kind.FLAG, Kind.NUMBER)),
    _rule("status", "status active availability available", VEHICLE, (*WORDS, Kind.NUMBER)),
    _rule("status", "in + service", VEHICLE, WORDS),
    _rule("unloading", "unloading loading lifo", "order", WORDS),
    *_OF_FLEET,
    _rule("max_duration", "#time", "working work shift daily", NUMBERS),
]
VOCABULARY = {
    word
    for rules in (OF_ORDER, WHERE, WHEN, HOURS, OF_VEHICLE)
    for rule in rules
    for word in rule.may.union(*rule.needs)
}
