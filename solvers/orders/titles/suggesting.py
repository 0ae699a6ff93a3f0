"""The role that a title suggests, given the kind of its values."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from solvers.orders import roles
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.units import LENGTH, TIME, unit_named
from solvers.orders.titles import rules
from solvers.orders.titles.glossary import translated
from solvers.orders.titles.words import ENDS, VEHICLE, WEAK_ENDS, Title, load_measure, word_index

SECOND = {"2", "2nd", "second"}
KNOWN = rules.VOCABULARY | set(ENDS) | {"kg", "kmh", "min", "mins", "minutes", "today"}
SIDES = word_index(
    start="start starts starting from depot home base leaves", end="end ends ending to finish back"
)


class Suggestion(NamedTuple):
    role: str = ""
    rank: int = 0  # of its rule
    whole: bool = False  # whether it explains every word
    foreign: bool = False  # whether it needed the glossary


def in_our_words(title: Title) -> Title:
    words = [part for word in title.words for part in _parts(word) or translated(word) or (word,)]
    return title._replace(words=tuple(words))


@lru_cache(maxsize=4096)
def _parts(word: str) -> tuple[str, ...]:
    """The known words that are run together in it, as in `pickuplat`."""
    if word in KNOWN or unit_named(word):
        return (word,)
    for cut in range(len(word) - 1, 0, -1) if len(word) < 30 else ():
        rest = _parts(word[cut:]) if word[:cut] in KNOWN and word[cut:] not in ("d", "p") else ()
        if rest and set(rest) <= KNOWN:
            return word[:cut], *rest
    return ()


@lru_cache(maxsize=4096)
def suggest(table: str, title: Title, kinds: tuple[Kind, ...]) -> Suggestion:
    """`table` may be `roles.SETTINGS`. The values may count as any of `kinds`."""
    ours = in_our_words(title)
    words = _tagged(ours) | ({"#money"} if title.money or Kind.MONEY in kinds else set())
    found = [
        (bool(rest), rank, role)
        for rank, (role, rule, given) in enumerate(_candidates(table, ours, words))
        if _fits(rule, words, kinds)
        and (rest := rule.left_over(given)) is not None
        and (rule.needs or not rest)
    ]
    if not found or not words:
        return Suggestion()
    partial, rank, role = min(found)
    return Suggestion(role, rank, not partial, any(map(_is_foreign, title.words)))


def _is_foreign(word: str) -> bool:
    return not _parts(word) and bool(translated(word))


def _fits(rule: rules.Rule, words: set[str], kinds: tuple[Kind, ...]) -> bool:
    if "#money" in words and Kind.MONEY not in rule.kinds:
        return False
    if words & {"#load", f"#{LENGTH}"} and rule.role in ("request", "name", "place"):
        return False
    if Kind.EMPTY in kinds:
        return bool(rule.needs) or rule.role == "place"
    return not set(kinds).isdisjoint(rule.kinds)


def _tagged(title: Title) -> set[str]:
    """With the measure of each unit in its place. One `unit` or `item` is no amount."""
    words = {w for w in title.words if len(w) < 2 or w in rules.VOCABULARY or not unit_named(w)}
    words |= {"unit", "item", "piece"} & set(title.words)
    named = [*re.split("/| per ", title.unit), *(w for w in title.words if w[1:] and w != "day")]
    words |= {f"#{m}" for m in (TIME, LENGTH) if any(unit_named(text, [m]) for text in named)}
    return words | ({"#load"} if load_measure(title) else set())


_Candidates = Iterator[tuple[str, rules.Rule, set[str]]]  # a role, its rule, and the words for it


def _candidates(table: str, title: Title, words: set[str]) -> _Candidates:
    if table == roles.VEHICLES:
        yield from _each(rules.OF_VEHICLE, words)
        yield from _of_side(title, words - set(VEHICLE.split()))
        yield from _each(rules.HOURS, words)
        return
    if table == roles.SETTINGS or title.has("depot shift working"):
        yield from _each((r._replace(kinds=_clock(r.kinds)) for r in rules.HOURS), words)
    yield from _each(rules.OF_ORDER, words)
    yield from _of_stop(title, words)


def _clock(kinds: tuple[Kind, ...]) -> tuple[Kind, ...]:
    return tuple(kind for kind in kinds if kind in rules.CLOCK)


def _each(some: Iterable[rules.Rule], words: set[str], form: str = "{}") -> _Candidates:
    return ((form.format(rule.role), rule, words) for rule in some)


def _of_side(title: Title, words: set[str]) -> _Candidates:
    sides = [SIDES[word] for word in title.words if word in SIDES]
    side = "end" if "end" in sides else "start"
    is_named = sides and not title.has("time hours")
    where = [rule for rule in rules.WHERE if is_named or rule.role != "place"]
    yield from _each(where, words - set(SIDES) - {"at"}, f"{side}_{{}}")


def _of_stop(title: Title, words: set[str]) -> _Candidates:
    """Each rule gets the words without those that say which stop, and its role gets that end."""
    if title.has("load") and title.has("time"):  # a time, and no load
        words = words - {"load"} | {"loading"}
    ends = {ENDS[word] for word in words & set(ENDS)}
    weak = [] if ends else [word for word in title.words if word in WEAK_ENDS][:1]
    if len(ends) > 1:
        return
    form = "".join(f"{end}_" for end in ends) + "{}"
    of_weak = f"{WEAK_ENDS[weak[0]]}_{{}}" if weak else form
    rest = words - (set(ENDS) - {"loading", "unloading", "unload"})
    bare = words - set(ENDS) - set(weak)
    is_vague = title.has("customer client time window slot date day")
    yield from _each((r for r in rules.WHERE if r.role != "place" or not is_vague), bare, of_weak)
    if weak:  # `Start date` is the pickup's, but `Start time` may be any stop's
        yield from _each((r for r in rules.WHEN if r.role in ("date", "service")), bare, of_weak)
    for rule in rules.WHEN:
        second = words & SECOND and rule.role in ("early", "late", "window")
        own = rest if any("loading" in need for need in rule.needs) else words - set(ENDS)
        yield form.format(rule.role + "_2" * bool(second)), rule, own - SECOND - {"1", "1st"}
