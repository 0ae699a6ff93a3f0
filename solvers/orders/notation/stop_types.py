"""The words for a pickup, a delivery and the depot."""

import re

_WORDS = {
    "pickup": "pickup pick p pu collection collect load loading origin abholung coleta recogida "
    "enlèvement collecte ritiro ophalen",
    "delivery": "delivery deliver d del do dropoff drop unload unloading destination zustellung "
    "lieferung livraison entrega consegna levering",
    "depot": "depot dépôt deposito depósito warehouse base hub yard garage lager almacén magazzino "
    "magazyn склад депо",
}
_TYPES = {word: name for name, words in _WORDS.items() for word in words.split()}


def stop_type(text: str) -> str:
    """Which of the three it is, if any."""
    return _TYPES.get(re.sub(r"[\W_]", "", text.lower()), "")
