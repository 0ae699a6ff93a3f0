"""Which part of an address a title names."""

from solvers.orders.titles.suggesting import in_our_words
from solvers.orders.titles.words import ENDS, WEAK_ENDS, Title, word_index

STREET, HOUSE, AREA = "street", "house", "area"
PARTS = word_index(
    street="address addr street rue calle rua via straat ulica",
    house="house hausnummer hausnr huisnummer",
    area="city town suburb zip zipcode postcode postal county country plz ort stadt ville commune "
    "cp pays ciudad localidad cidade cep città comune plaats woonplaats miasto",
)
OF_SOMEONE_ELSE = "email mail e ip web billing invoice bill"
OF_A_PERSON = "name customer client company contact recipient sender rider patient consignee phone"


def address_part(title: Title) -> str:
    """Empty if it names none."""
    ours = in_our_words(title)
    if title.has(OF_SOMEONE_ELSE) or ours.has("notes phone"):
        return ""
    parts = {PARTS[word] for word in (*title.words, *ours.words) if word in PARTS}
    return next((part for part in (HOUSE, AREA, STREET) if part in parts), "")


def end_in(title: Title) -> str:
    """The stop of an order that it is about, if it says."""
    words = in_our_words(title).words
    return next((ends[word] for ends in (ENDS, WEAK_ENDS) for word in words if word in ends), "")


def is_personal(title: Title) -> bool:
    ours = in_our_words(title)
    return ours.has(
        f"{OF_A_PERSON} nom nombre nome naam tel telephone mobile"
    ) and not address_part(title)
