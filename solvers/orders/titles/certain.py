"""The short list of whole titles that are certain, besides the roles' own names."""

import re

from solvers.orders import roles
from solvers.orders.titles.words import Title

_VAN = "(vehicle|van|truck)"
_END = {
    "pickup": "(pickup|pick|collection|origin|from)",
    "delivery": "(delivery|deliver|dropoff|drop|destination|to)",
    "start": "(start|depot)",
    "end": "end",
}
_NAME = "(order|request|job|shipment|trip|booking)"
_SIZE = "(weight|volume|load)"

# Each follows the word for its end, if its role has one.
OF_STOP = {
    "x": "x",
    "y": "y",
    "lat": "lat|latitude",
    "lon": "lon|lng|long|longitude",
    "position": "|gps|position|location|coordinates",
    "place": "|place|location|address|from|to|name",
    "early": "earliest|from|after|window start|opens",
    "late": "latest|by|until|before|deadline|window end|closes",
    "window": "window|time window|opening",
    "date": "date",
    "service": "service( time)?",
    "setup": "setup( time)?",
}
# An empty title is a unit alone, such as `kg` or `Pallets`.
WHOLE = {
    "request": f"{_NAME}( (id|no|number|ref))?|id|name|ref|reference",
    "type": "stop type|action",
    "load": f"|(gross )?{_SIZE}|demand|quantity|qty",
    "pickup_early": "ready( (at|from|time))?|earliest pickup",
    "pickup_late": "latest pickup",
    "delivery_early": "earliest delivery",
    "delivery_late": "latest delivery|deadline|due( (by|time))?",
    "max_ride": "max ride( time)?",
    "skills": "(required )?skills",
    "capacity": f"|({_VAN} )?(capacity|payload)|max (payload|{_SIZE})|max|{_SIZE} capacity"
    "|(wheelchair|pallet) (spaces|places)",
    "vehicles": "number of vehicles|fleet size",
    "speed": "(average )?speed",
    "name": f"{_VAN}( (id|name))?|bus|id|driver",
    "shift": "working|opening",
    "shift_start": "start( time)?|depot opens",
    "shift_end": "(end|finish)( time)?|depot closes",
    "max_duration": "max",
    "max_distance": "max",
    "distance_cost": "cost per",
    "time_cost": "cost per",
}
# What says who and where, and never how or when.
PARTICULARS = re.compile(
    r"((pickup|delivery|drop|dropoff|customer|driver|contact|order|total) )?"
    r"(customer|client|company|contact|recipient|sender|rider|patient|name|address( [12])?|street"
    r"|house|floor|city|town|country|zip|postcode|postal|phone|telephone|tel|mobile|e ?mail|sku"
    r"|barcode|plate|registration|invoice|account|price|value|fee|fare|charge|cod)"
    r"( (name|id|no|number|code))?|created( (at|on))?|invoice date"
)
REMARKS = re.compile(r"(\w+ )?(notes?|remarks?|comments?|instructions|description)")


def is_certain(title: Title, role: str) -> bool:
    text = " ".join(title.words)
    if title.aside:
        return False
    if text == role.replace("_", " "):
        return True
    end, attribute = roles.end(role), roles.attribute(role)
    patterns = [WHOLE[role]] if role in WHOLE else []
    if attribute in OF_STOP and not role.endswith("_2"):
        patterns.append(f"{_END[end]} ?({OF_STOP[attribute]})" if end else OF_STOP[attribute])
    return any(re.fullmatch(pattern, text) for pattern in patterns)


def is_particular(title: Title) -> bool:
    text = " ".join(title.words)
    return bool(PARTICULARS.fullmatch(text)) or (text == "amount" and title.money)


def is_remark(title: Title) -> bool:
    return bool(REMARKS.fullmatch(" ".join(title.words)))
