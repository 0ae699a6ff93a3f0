"""VROOM's keys. It skips any other, so real files have their own, and hide misspelt ones."""

import json
import re
from collections.abc import Collection, Iterator
from difflib import SequenceMatcher
from functools import lru_cache
from typing import Any, Self

from solvers.errors import InputError
from solvers.files.json_values import Object, storable
from solvers.orders.details import Carried

ENDS = ("pickup", "delivery")
TOP = ("jobs", "shipments", "vehicles", "matrices", "matrix", "options")
TASK = (
    *("id", "description", "location", "location_index", "time_windows"),
    *("setup", "service", "setup_per_type", "service_per_type"),
)
SHIPMENT = (*ENDS, "amount", "skills", "priority")
JOB = (*TASK, *SHIPMENT)
VEHICLE = (
    *("id", "description", "profile", "start", "start_index", "end", "end_index", "type"),
    *("capacity", "costs", "skills", "time_window", "speed_factor", "breaks", "steps"),
    *("max_tasks", "max_travel_time", "max_distance"),
)
COSTS = ("fixed", "per_hour", "per_task_hour", "per_km")
BREAK = ("id", "description", "time_windows", "service", "max_load")
STEP = ("type", "id", "service_at", "service_after", "service_before")
MATRICES = ("durations", "distances", "costs")
# VROOM reads these in some object. In another they do nothing, which was hardly meant.
HARMLESS = ("id", "description", "type", "location", "start", "end")
LIMITS = {*JOB, *VEHICLE, *COSTS, *BREAK} - {*HARMLESS}
LIMIT_WORDS = {
    *("service", "setup", "duration", "window", "break", "max", "capacity", "skill", "priority"),
    *("cost", "speed", "index", "idx"),
}


class Row(Object):
    """An object that may have keys of the user's own."""

    def __init__(self, value: Any, path: str, keys: Collection[str]) -> None:
        given = value if isinstance(value, dict) else {}
        self.own = {key: item for key, item in given.items() if _is_own(key, given, keys)}
        known = {key: item for key, item in given.items() if key not in self.own}
        super().__init__(known if given else value, path, keys)
        self.inner: list[Row] = []
        self.recased = [key for key in known if key not in keys]
        for key in self.own:
            if meant := _meant_by(key, tuple(known for known in keys if known not in self)):
                message = f"{key!r:.40} is not a known key; did you mean {meant}? If not, rename it"
                raise InputError(message, field=path or None)

    def _inner(self, value: Any, path: str, keys: Collection[str]) -> Self:
        self.inner.append(row := super()._inner(value, path, keys))
        return row

    @property
    def carried(self) -> Carried:
        return [(storable(k), _as_text(v)) for k, v in self.own.items() if v not in (None, "")]

    @property
    def description(self) -> str:
        return _as_text(self.values.get("description", ""))

    def walk(self) -> Iterator["Row"]:
        """This, and all the objects that were read within."""
        yield self
        for row in self.inner:
            yield from row.walk()


def _is_own(key: str, given: Collection[str], keys: Collection[str]) -> bool:
    """VROOM's keys count in any letter case, unless they are also there as it spells them."""
    return key not in keys and (key.lower() not in keys or key.lower() in given)


def sounds_like_limit(key: str, value: Any) -> bool:
    """Such as a job's `service_time`, or a key of VROOM's in an object that does not take it."""
    words = re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", key[:99]).lower())
    is_amount = type(value) in (int, float, list)
    return key.lower() in LIMITS or (is_amount and not LIMIT_WORDS.isdisjoint(map(_stem, words)))


def _as_text(value: Any) -> str:
    return storable(value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))


@lru_cache(maxsize=1024)
def _meant_by(key: str, missing: tuple[str, ...]) -> str | None:
    """The missing key that this is a slip away from, whatever its case, marks and plural."""
    return next((known for known in missing if _is_slip(_stem(key[:99]), _stem(known))), None)


def _stem(key: str) -> str:
    return re.sub("ies$", "y", re.sub("[^a-z0-9]", "", key.lower())).removesuffix("s")


def _is_slip(word: str, known: str) -> bool:
    """A letter added, lost or changed, or some moved. Short words differ that little by chance."""
    shared = sum(block.size for block in SequenceMatcher(None, word, known).get_matching_blocks())
    slips = 0 if len(known) < 5 else 1 if len(known) < 10 else 2
    shuffled = slips > 0 and sorted(word) == sorted(known)
    return shuffled or max(len(word), len(known)) - shared <= slips
