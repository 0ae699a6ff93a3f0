"""What a column's title suggests. Every word must be understood, or it suggests nothing."""

import re
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from solvers.orders import roles
from solvers.orders.notation.kinds import WORDS, Kind
from solvers.orders.notation.units import (
    CURRENCY,
    LOADS,
    MASS,
    PIECES,
    TIME,
    VOLUME,
    Unit,
    unit_named,
)


def _set(vocabulary: set[str] | str) -> set[str]:
    return set(vocabulary.split()) if isinstance(vocabulary, str) else vocabulary


def word_index(**groups: str) -> dict[str, str]:
    return {word: key for key, words in groups.items() for word in words.split()}


ENDS = word_index(
    pickup="pickup pick pu p origin source collection collect sender shipper loading",
    delivery="delivery deliver del d dropoff drop destination dest recipient receiver consignee "
    "unloading unload",
)
WEAK_ENDS = word_index(pickup="from start", delivery="to end")  # these may be sides of a window
ATTRIBUTES = word_index(
    x="x easting",
    y="y northing",
    lat="lat latitude",
    lon="lon lng long longitude",
    early="early earliest open opens opening ready start from after begin available release",
    late="late latest close closes closing due end until till to before by deadline cutoff",
    service="service duration handling dwell",
)
WHOLE = word_index(
    request="request requestname name order job shipment label",
    id="id requestid orderid jobid shipmentid no number reference ref",
    load="load demand quantity qty weight amount size volume units passengers",
    service="service",
    capacity="capacity vehiclecapacity maxload",
    vehicles="vehicles fleet fleetsize numvehicles numberofvehicles",
    speed="speed",
)
# Titles that need no gaps between their words.
RUN_TOGETHER = WHOLE | {
    spelling: f"{end}_{attribute}"
    for (a, end), (b, attribute) in product((ENDS | WEAK_ENDS).items(), ATTRIBUTES.items())
    for spelling in (b + a, a + b)
    if len(b) == 1 or not {a, b} <= set(WEAK_ENDS)
}
FILLER = _set(
    "time times window windows tw slot timeslot hours date day datetime coordinate coordinates "
    "coord coords gps geo position location loc place point site stop the of at in on for customer "
    "client requested required promised preferred local latlon latlng"
)
VEHICLE = _set("vehicle vehicles van vans truck trucks lorry lorries car cars bus bike fleet")
ORDER = _set("order request job shipment booking consignment trip ride tracking")
IDENTIFIER = _set("id no nr num number ref reference code")
SIZES = word_index(
    **{MASS: "weight wt mass payload", VOLUME: "volume vol cube", PIECES: "qty quantity"}
)
REMARKS = _set(
    "note notes comment comments remark remarks description instructions address addr street city "
    "town zip zipcode postcode postal post phone telephone tel mobile mail email contact house "
    "floor apartment apt flat door gate room building sku barcode plate registration account"
)
MONEY = _set("price cost value fee charge cod invoice revenue paid tip vat tax fare cash")

_BRACKETS = re.compile(r"[(\[](.*?)[)\]]")
_SQUASHED_OUT = re.compile(r"time|window|tw|coordinate|coord|(?:minutes|mins?|kg|kmh)$")


class Title(NamedTuple):
    words: tuple[str, ...]  # without the unit
    unit: str  # as written
    squashed: str
    money: bool

    def has(self, vocabulary: set[str] | str) -> bool:
        return not set(self.words).isdisjoint(_set(vocabulary))

    def only(self, *vocabularies: set[str] | str) -> bool:
        return set(self.words) <= set().union(*map(_set, vocabularies))


@lru_cache(maxsize=1024)
def parse_title(text: str) -> Title:
    text = text[:100]
    unit = next(iter(_BRACKETS.findall(text)), "")
    bare = _BRACKETS.sub(" ", text)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare).lower().replace("#", " no ")
    spaced = re.sub(r"\b(pick)[ _-]up|\b(drop)[ _-]off", r"\1\2", spaced.replace("_", " "))
    spaced = re.sub(r"\bkm ?/? ?hr?\b", "kmh", spaced).replace("m/s", "mps")
    words = re.findall(r"[^\W_]+", spaced)
    if not unit and words and words[-1] != "day" and unit_named(words[-1]):
        unit = words.pop()
    squashed = _SQUASHED_OUT.sub("", re.sub(r"[\W_]", "", bare.lower()))
    return Title(tuple(words), unit, squashed, bool(CURRENCY.search(text)))


def _load_unit(text: str) -> Unit | None:
    unit = unit_named(text, LOADS)
    return None if unit and unit.name in ("km", "mi") else unit


def load_measure(title: Title) -> str:
    """What a load or a capacity counts, if its title says."""
    units = (_load_unit(word) for word in (title.unit, *title.words) if len(word) > 1)
    named = _load_unit(title.unit) or next(filter(None, units), None)
    return named.measure if named else next((SIZES[w] for w in title.words if w in SIZES), "")


@lru_cache(maxsize=1024)
def order_role(title: Title, kind: Kind) -> str:
    """In a table with a row for each order. `id` is a name that yields to a `request`."""
    if title.money or (kind is Kind.MONEY and not title.has("penalty")):
        return "penalty" if title.has("penalty") else ""
    # Run together, `delivery` is also `deliver y`.
    known = (
        None
        if "delivery" in title.words and title.squashed == "delivery"
        else RUN_TOGETHER.get(title.squashed)
    )
    role = known or _of_order(title, kind) or _of_end(title, kind)
    end, _, attribute = role.partition("_")
    if attribute in ("early", "late") and kind is Kind.TEXT and title.has("from to"):
        return f"{end}_place"  # Deliver to
    return role


@lru_cache(maxsize=1024)
def stop_role(title: Title, kind: Kind) -> str:
    """In a table with a row for each stop or place."""
    if title.money or kind is Kind.MONEY:
        return "penalty" if title.has("penalty") else ""
    if title.squashed == "name":
        return "place"
    rest = [word for word in title.words if word not in ENDS]
    return WHOLE.get(title.squashed) or _of_order(title, kind) or stop_attribute(title, rest, kind)


def _of_order(title: Title, kind: Kind) -> str:
    if title.has(ORDER) and title.only(ORDER, IDENTIFIER, "name"):
        return "id"
    if role := fleet_role(title, kind):
        return role
    if title.has("ride transit onboard") and title.has("max maximum longest limit"):
        return "max_ride"
    if title.has("penalty") or title.words == ("price", "for", "leaving"):
        return "penalty"
    if title.has("skill skills requires requirement requirements needs") and kind in WORDS:
        return "skills"
    if title.has(VEHICLE) and title.only(VEHICLE, "assigned allowed permitted required id name"):
        return "vehicle"
    counted = {word for word in title.words if _load_unit(word) and len(word) > 2}
    counted -= {"unit", "item", "piece"}  # a unit weight is not the order's
    about = "load demand total gross cargo goods count of in no num number"
    sized = title.has(set(SIZES) | counted | {"load", "demand"}) or _load_unit(title.unit)
    return "load" if sized and title.only(set(SIZES), counted, about, ORDER) else ""


def fleet_role(title: Title, kind: Kind) -> str:
    if title.has("speed") and title.only(VEHICLE, "speed average avg mean driving travel in"):
        return "speed"
    if is_capacity(title) and (title.has("capacity cap max maximum limit") or title.has(VEHICLE)):
        return "capacity"
    plural = any(word.endswith("s") or word == "fleet" for word in VEHICLE & set(title.words))
    counting = "number no num of count available size max maximum"
    if title.has(VEHICLE) and (plural or title.has("count")) and title.only(VEHICLE, counting):
        return "vehicles" if kind not in (Kind.TEXT, Kind.FLAG) else ""
    return ""


def is_capacity(title: Title) -> bool:
    counted = {word for word in title.words if _load_unit(word) and len(word) > 1}
    sizes = set(SIZES) | counted | {"capacity", "cap", "load"}
    about = "max maximum limit per of in each cargo spaces"
    sized = title.has(sizes) or _load_unit(title.unit)
    return bool(sized) and title.only(sizes, VEHICLE, about)


def _of_end(title: Title, kind: Kind) -> str:
    words = list(title.words)
    named = [w for w in words if w in ENDS] or [w for w in words if w in WEAK_ENDS][:1]
    ends = {(ENDS | WEAK_ENDS)[word] for word in named}
    attribute = stop_attribute(title, [word for word in words if word not in named], kind)
    if len(ends) == 1 and attribute:
        is_weak = named[0] in WEAK_ENDS and attribute not in (*roles.WHERE, "date", "service")
        return "" if is_weak else f"{ends.pop()}_{attribute}"
    if not ends and title.has("ready available release") and attribute == "early":
        return "pickup_early"
    if not ends and title.has("deadline due") and attribute == "late":
        return "delivery_late"
    return attribute if not ends and attribute in ("date", "service") else ""


def stop_attribute(title: Title, words: list[str], kind: Kind) -> str:
    """What a column says of a stop, given the words that do not say which stop."""
    rest = {word for word in words if word not in FILLER}
    if kind is Kind.TEXT and rest <= {"name", "address", "addr", *WEAK_ENDS}:
        return "" if title.has("customer client time window slot date day") else "place"
    if kind is Kind.NUMBER and title.has("location place site") and rest <= IDENTIFIER:
        return "place"
    if not rest <= set(ATTRIBUTES):
        return ""
    found = {ATTRIBUTES[word] for word in rest}
    if kind is Kind.POSITION and found in (set(), {"lat", "lon"}, {"x", "y"}):
        return "position"
    if kind is Kind.RANGE and found in (set(), {"early"}, {"service"}, {"early", "late"}):
        return "window"
    if found == {"service"} and kind in (Kind.TEXT, Kind.FLAG, Kind.DATE):
        return "date" if kind is Kind.DATE else ""
    if found:
        return found.pop() if len(found) == 1 else ""
    if kind is Kind.DATE or (title.has("date day") and kind is not Kind.TIME):
        return "date"
    lasts = title.has("time") or unit_named(title.unit, [TIME])
    if lasts and title.has("stop site loading unloading unload") and kind is not Kind.TIME:
        return "service"
    return "window" if title.has("window slot") and kind in WORDS else ""


def skill_name(text: str) -> str:
    """`Needs tail-lift?` and `Has tail lift` are one skill."""
    words = re.findall(r"[^\W_]+", text.lower())
    asking = ("needs", "need", "needed", "requires", "required", "has", "with", "is")
    return " ".join([word for word in words if word not in asking] or words)
