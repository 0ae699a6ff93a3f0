"""A title as words and a unit."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from solvers.orders.notation.units import CURRENCY, LOADS, MASS, PIECES, VOLUME, unit_named


def word_index(**groups: str) -> dict[str, str]:
    return {word: key for key, words in groups.items() for word in words.split()}


ENDS = word_index(
    pickup="pickup pick pu p origin source collection collect sender shipper loading",
    delivery="delivery deliver del d dropoff drop destination dest recipient receiver consignee "
    "unloading unload",
)
WEAK_ENDS = word_index(pickup="from start", delivery="to end")  # these may be sides of a window
VEHICLE = "vehicle vehicles van vans truck trucks lorry lorries car cars bus buses bike fleet"
ORDER = "order request job shipment booking consignment trip ride tracking"
IDENTIFIER = "id no nr num number ref reference code"
SIZES = word_index(
    **{MASS: "weight wt mass payload", VOLUME: "volume vol cube", PIECES: "qty quantity"}
)

_BRACKETS = re.compile(r"[(\[](.*?)[)\]]")
_HINT = re.compile(r"h+:mm(:ss)?|°|deg(rees)?|y(es)?/no?|(l[aongt]+\W*){2}|x\W*y|column [0-9]+|")


class Title(NamedTuple):
    words: tuple[str, ...]  # without the unit
    unit: str  # as written
    money: bool
    aside: bool  # whether its brackets hold more than a unit

    def has(self, vocabulary: str) -> bool:
        return not set(self.words).isdisjoint(vocabulary.split())


@lru_cache(maxsize=1024)
def parse_title(text: str) -> Title:
    text = unicodedata.normalize("NFKC", text[:100])
    asides = _BRACKETS.findall(text)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _BRACKETS.sub(" ", CURRENCY.sub(" ", text)))
    spaced = re.sub(r"^DO\b(?=.)", "dropoff", spaced).lower().replace("#", " no ").replace("_", " ")
    spaced = re.sub(r"\b(pick)[ -]up|\b(drop)[ -]off|\b(set)[ -]up", r"\1\2\3", spaced)
    spaced = re.sub(r"\bset\b", "setup", re.sub(r"(?<=[a-z]{3})(?=[0-9])", " ", spaced))
    spaced = (
        re.sub(r"\bkm ?/? ?hr?\b", "kmh", spaced).replace("m/s", "mps").replace("cu ft", "cuft")
    )
    spaced = spaced.replace("not before", "after").replace("not after", "before")
    words, unit = re.findall(r"[^\W_]+", spaced), next(iter(asides), "")
    if not unit and words and words[-1] not in ("day", "unit", "item") and unit_named(words[-1]):
        unit = words.pop()
    plain = (CURRENCY.sub("", aside).strip(" /").lower() for aside in asides)
    aside = not all(unit_named(text) or _HINT.fullmatch(text) for text in plain)
    return Title(tuple(words), unit, bool(CURRENCY.search(text)), aside)


def load_measure(title: Title) -> str:
    """What a load or a capacity counts, if its title says."""
    texts = (title.unit, *(word for word in title.words if len(word) > 1))
    units = (unit_named(text, LOADS) for text in texts)
    named = next((unit for unit in units if unit and unit.name not in ("km", "mi")), None)
    return named.measure if named else next((SIZES[w] for w in title.words if w in SIZES), "")


@lru_cache(maxsize=16384)
def skill_name(text: str) -> str:
    """`Needs tail-lift?` and `Has tail lift` are one skill."""
    words = re.findall(r"[^\W_]+", text.lower())
    asking = ("needs", "need", "needed", "requires", "required", "has", "with", "is")
    return " ".join([word for word in words if word not in asking] or words)
