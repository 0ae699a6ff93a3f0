"""Units, in titles and in cells."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from solvers.files.clock import parse_clock
from solvers.files.numerals import is_number

MASS, VOLUME, TIME, SPEED, LENGTH = "mass", "volume", "time", "speed", "length"
PIECES = "pieces"
LOADS = (MASS, VOLUME, LENGTH, PIECES, "parcels", "boxes", "pallets", "seats", "wheelchairs")


class Unit(NamedTuple):
    name: str
    measure: str
    size: float  # in kg, m³, minutes, km/h or km
    spellings: str


_ALL = (
    Unit("kg", MASS, 1, "kgs kilo kilos kilogram kilograms kilogramme kilogrammes кг"),
    Unit("t", MASS, 1000, "tonne tonnes mt metricton metrictons т"),
    Unit("tons", MASS, 1000, "ton"),  # metric, unless pounds are about
    Unit("g", MASS, 0.001, "gr gram grams"),
    Unit("lb", MASS, 0.45359237, "lbs pound pounds"),
    Unit("oz", MASS, 0.45359237 / 16, "ounce ounces"),
    Unit("m³", VOLUME, 1, "m3 m^3 cbm cum cubicmetres cubicmeters cubicmetre cubicmeter"),
    Unit("l", VOLUME, 0.001, "ltr litre litres liter liters dm3 dm³"),
    Unit("hl", VOLUME, 0.1, "hectolitres"),
    Unit("ml", VOLUME, 1e-6, "cm3 cm³ cc"),
    Unit("ft³", VOLUME, 0.028316846592, "ft3 cuft cft cubicfeet"),
    Unit("US gal", VOLUME, 0.003785411784, "usgal gal gallon gallons"),
    Unit("min", TIME, 1, "mins minute minutes minuten mn m ' мин"),
    Unit("h", TIME, 60, "hr hrs hour hours hourly std"),
    Unit("s", TIME, 1 / 60, "sec secs second seconds"),
    Unit("days", TIME, 1440, "day"),
    Unit("km/h", SPEED, 1, "kmh kph kmph km/hr kmperhour"),
    Unit("mph", SPEED, 1.609344, "mi/h miles/h milesperhour"),
    Unit("m/s", SPEED, 3.6, "mps"),
    Unit("km/min", SPEED, 60, ""),
    Unit("knots", SPEED, 1.852, "kn kt"),
    Unit("km", LENGTH, 1, "kms kilometre kilometres kilometer kilometers"),
    Unit("m", LENGTH, 0.001, "metre metres meter meters ldm"),
    Unit("cm", LENGTH, 1e-5, ""),
    Unit("mi", LENGTH, 1.609344, "mile miles"),
    Unit("ft", LENGTH, 0.0003048, "feet"),
    Unit("pieces", PIECES, 1, "piece pc pcs unit units item items"),
    Unit("parcels", "parcels", 1, "parcel package packages pkgs"),
    Unit("boxes", "boxes", 1, "box carton cartons case cases crate crates tote totes"),
    Unit("pallets", "pallets", 1, "pallet plt plts skids"),
    Unit("seats", "seats", 1, "seat passenger passengers pax person persons people riders"),
    Unit("wheelchairs", "wheelchairs", 1, "wheelchair"),
)
UNITS = {unit.name: unit for unit in _ALL}
CURRENCY = re.compile(r"[$€£¥₹₽₩₺]|\b(?:usd|eur|euros?|gbp|chf|brl|cad|aud|pln|sek|zł|kr)\b", re.I)

_AMOUNT = re.compile(r"([+-]?[0-9.,][0-9.,' ]{0,30}?) ?([^\W\d][\w/^³ .]{0,20}|')")
_PARTS = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?([a-z]+) ?")


@lru_cache(maxsize=1024)
def _spelled(word: str) -> list[Unit]:
    return [unit for unit in _ALL if word in (unit.name, *unit.spellings.split())]


def unit_named(text: str, measures: Collection[str] = ()) -> Unit | None:
    """Of any measure, unless some are given: `m` is minutes where a time is expected."""
    word = re.sub(r"^in |[ .]", "", text.lower())
    found = [unit for unit in _spelled(word) if not measures or unit.measure in measures]
    return found[-1] if found else None


def amount_in_words(amount: float, unit: str, title: str = "") -> str:
    """The title stands in for a unit. One is `1 box`, and never `1 boxes`."""
    amount, word = round(amount, 3) + 0.0, unit or title
    if amount == 1:
        word = re.sub("(?<=x)es$|(?<![su])s$", "", word)
    return f"{amount:,.10g} {word}".strip()


def split_amount(text: str) -> tuple[str, str]:
    """The number of `600 kg`, and what follows it."""
    match = None if is_number(text) else _AMOUNT.fullmatch(text)
    return (match[1], match[2]) if match and is_number(match[1]) else (text, "")


def without_currency(text: str) -> str:
    return CURRENCY.sub("", text).strip()


def parse_duration(text: str) -> float | None:
    """The minutes of 0:05, 1h30, 1 h 30 min or PT5M."""
    text = text.lower().removeprefix("pt")
    if not text.endswith("m") and (minutes := parse_clock(text)) is not None:
        return minutes
    parts = _PARTS.findall(text) if len(text) < 40 and not _PARTS.sub("", text) else []
    units = [unit_named(name, [TIME]) for _, name in parts]
    if not parts or None in units:
        return None
    numbers = (float(number.replace(",", ".")) for number, _ in parts)
    return sum(convert(n, u, UNITS["min"]) for n, u in zip(numbers, units, strict=True) if u)


def convert(value: float, source: Unit, target: Unit) -> float:
    """To 12 digits, so that 0.6 t are exactly 600 kg."""
    return value if source == target else float(f"{value * source.size / target.size:.12g}")
