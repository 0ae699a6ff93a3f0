"""Finding each place of a problem among a matrix's labels."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from solvers.errors import InputError
from solvers.orders.building.places import Place
from solvers.orders.doubts import normal
from solvers.orders.notation.stop_types import stop_type
from solvers.problem.metrics import Floats

ORDER = "the depot, then each order's first stop, then the pairs' deliveries, in the table's order"
SNAPPING, FURTHEST = 0.002, 0.02  # in degrees: about 200 m and 2 km


def by_label(labels: list[str], places: Sequence[Place], names: Sequence[str]) -> list[int] | None:
    """For each place, its row or column. The places are the nodes, and then vehicles' own."""
    if not (keys := list(map(normal, labels))):
        return None
    if found := _by_place(keys, places):
        return found
    if len(places) == len(names) + 1:  # each order has one stop, which may go by its name
        return _by_place(keys, [places[0], *(Place(name, None) for name in names)])
    return _by_stop(keys, names) if len(places) == 2 * len(names) + 1 else None


def in_order(labels: list[str], size: int, places: Sequence[Place], notes: list[str]) -> list[int]:
    if not labels and all(place.name.isdecimal() for place in places[1:]):
        raise InputError("the places are numbers, so it needs them as labels", field="matrix")
    if size != len(places):
        raise InputError(
            f"it should have {len(places)} rows and columns, and has {size}: {ORDER}",
            field="matrix",
        )
    notes.append(f"The matrix's order is {ORDER}.")
    return list(range(size))


def by_position(points: Floats, places: Sequence[Place]) -> list[int]:
    """OSRM says where each row is. Of rows about as near, a place takes the one in its turn."""
    found = []
    for turn, place in enumerate(places):
        degrees = np.abs(points - np.array(place.point)).max(axis=1)
        if degrees.min() > FURTHEST:
            raise InputError(f"it has no location near {place.point}", field="matrix")
        in_turn = len(points) == len(places) and degrees[turn] <= degrees.min() + SNAPPING
        found.append(turn if in_turn else int(degrees.argmin()))
    return found


def _by_place(keys: list[str], places: Sequence[Place]) -> list[int] | None:
    index = {key: position for position, key in reversed(list(enumerate(keys)))}
    wanted = [normal(place.name) for place in places]
    if not any(name in index for name in wanted[1:] if stop_type(name) != "depot"):
        return None
    if wanted[0] not in index and (not wanted[0] or stop_type(wanted[0]) == "depot"):
        wanted[0] = next((key for key in keys if stop_type(key) == "depot"), keys[0])
    if missing := [
        p.name or "(empty)" for p, name in zip(places, wanted, strict=True) if name not in index
    ]:
        listed = ", ".join(map(repr, list(dict.fromkeys(missing))[:10]))
        raise InputError(f"these places are not among its labels: {listed}", field="matrix")
    if keys == wanted:  # a row for each stop, so that a place may come twice
        return list(range(len(keys)))
    if twice := [key for key, times in Counter(keys).items() if times > 1 and key in wanted]:
        raise InputError(f"the label {twice[0]!r:.40} is there twice", field="matrix")
    return [index[name] for name in wanted]


def _by_stop(keys: list[str], names: Sequence[str]) -> list[int] | None:
    """Labels such as `A pickup`, `D2` or the stops' numbers. None if they say nothing."""
    count = len(names)
    if all(key.isdecimal() and len(key) < 9 for key in keys):
        numbers = [int(key) - min(map(int, keys)) for key in keys]
        if sorted(numbers) != list(range(len(keys))):
            raise InputError("its numbered labels are not those of the stops", field="matrix")
        nodes: list[int | None] = list(numbers)
    else:
        rows = {str(row): row for row in range(1, count + 1)}
        rows |= {_squashed(name): row for row, name in enumerate(names, 1)}
        nodes = [_node(key, rows, count) for key in keys]
    if set(range(1, 2 * count + 1)) <= set(nodes) and (0 in nodes or None in nodes):
        return [nodes.index(0 if 0 in nodes else None), *map(nodes.index, range(1, 2 * count + 1))]
    known = {_squashed(name) for name in names}
    for position, (key, node) in enumerate(zip(keys, nodes, strict=True)):
        other = _squashed(key) in known and _squashed(key) != _squashed(
            names[(position - 1) % count]
        )
        if len(keys) == 2 * count + 1 and (other or node not in (None, position)):
            raise InputError(
                f"the label {key!r:.60} is out of order, and not all labels name a stop",
                field="matrix",
            )
    return None


def _squashed(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


def _node(label: str, rows: dict[str, int], count: int) -> int | None:
    if stop_type(label) == "depot":
        return 0
    text = _squashed(label)[:200]
    for cut in range(1, len(text)):
        for word, name in ((text[:cut], text[cut:]), (text[cut:], text[:cut])):
            end = {"from": "pickup", "to": "delivery"}.get(word) or (
                name in rows and stop_type(word)
            )
            if name in rows and end in ("pickup", "delivery"):
                return rows[name] + count * (end == "delivery")
    return None
