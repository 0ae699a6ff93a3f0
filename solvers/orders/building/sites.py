"""Positions from outside the file: looked up by address, or set by the user."""

import re
from collections.abc import Mapping as Map
from collections.abc import Sequence
from typing import Any

import numpy as np

from solvers.orders import roles
from solvers.orders.building.source import Source
from solvers.orders.doubts import AS_IT_IS, Doubt, counted, normal, quote
from solvers.orders.mapping import DEPOT, Column, Mapping, Point, Site
from solvers.orders.notation.stop_types import stop_type
from solvers.orders.titles.addresses import AREA, HOUSE, STREET, address_part, end_in, is_personal
from solvers.problem.metrics import Metric, distances_from

FAR, FAR_KM = 5, 3.0  # times the usual distance from the middle, and at least this
_NOT_OF_AN_ADDRESS = re.compile(
    r"\S+@\S+|\(.*?\)|\b(?:tel|tél|phone|mobile?)\b[.:]?|\+[0-9][0-9 ()./-]{6,}[0-9]"
    r"|(?<![0-9-])(?![0-9]{5}-[0-9]{3,4}\b)[0-9](?:[ ./-]?[0-9]){7,}"
    r"|(?:^|(?<=,)) ?(?:c/o|attn|chez|mrs?|ms|miss|mme|mlle|herrn?|frau|sra?)\b[^,]*(?=,)",
    re.IGNORECASE,
)


class Sites:
    """It lists each one that it is asked about in `mapping.sites`."""

    def __init__(
        self, mapping: Mapping, positions: Map[str, Sequence[Any]], geocoding: bool
    ) -> None:
        self.mapping, self.positions, self.geocoding = mapping, positions, geocoding
        self._parts = {c: address_part(c.words) for c in mapping.having("place", roles.NOTE)}
        self._personal = [c for c in mapping.columns if c.is_text and is_personal(c.words)]
        self._has_both_ends = mapping.has_both_ends

    def point(self, name: str, own: Point | None, source: Source | None) -> Point | None:
        """`own` is the file's. The user's word on it holds for as long as the file repeats it."""
        parts = self._columns(source) if source else {}
        text = _joined(parts, source) if source and STREET in parts.values() else ""
        if not (text or own) and (not name or stop_type(name) == DEPOT):
            return self.depot(source) if name else None
        label = text or ", ".join(filter(None, [name, source and _joined(parts, source)]))
        key = normal(label) + (" @ {:.6f},{:.6f}".format(*own) if own else "")
        address = self._to_send(label, bool(text), source) if source and not own else ""
        return self._noted(key, label or _in_words(source), address, own, source)

    def depot(self, source: Source | None = None) -> Point | None:
        """One that has neither a position nor an address."""
        return self._noted(DEPOT, "The depot", "", None, source)

    def _noted(
        self, key: str, label: str, address: str, own: Point | None, source: Source | None
    ) -> Point | None:
        given = self.positions.get(key)
        point = (float(given[0]), float(given[1])) if given else own
        origin = "" if given is None else "set" if len(given) == 2 else "looked up"
        where = (source.cells.table.kind, source.row.line) if source else (roles.ORDERS, None)
        doubt = given[2] if given and given[2:] else ""
        self.mapping.sites.setdefault(key, Site(key, label, address, point, origin, doubt, *where))
        return point

    def _columns(self, source: Source) -> dict[Column, str]:
        """Those with a part of its address. With two stops in a row, a street must say whose."""
        own = (*source.roles("place"), *source.roles(roles.NOTE))
        is_pair = self._has_both_ends and source.cells.table.kind == roles.ORDERS

        def is_its(column: Column, part: str) -> bool:
            end = roles.end(column.role) or end_in(column.words)
            return not is_pair or end == source.prefix or (not end and part == AREA)

        return {
            column: part
            for column in source.cells.columns
            if column.role in own and (part := self._parts[column]) and column.text(source.row)
            if is_its(column, part)
        }

    def _to_send(self, label: str, is_address: bool, source: Source) -> str:
        """The address alone: never a name or a phone. A vague title needs the user's word."""
        column = source.column("place")
        if not is_address and not (column and self._may_send(column, label)):
            return ""
        for other in self._personal:
            if other.source is source.cells.table and len(text := other.text(source.row)) > 2:
                label = re.sub(
                    rf"(?:^|(?<=,)) ?{re.escape(text)}(?= ?[,–-]| [0-9]|$)", "", label, flags=re.I
                )
        parts = (
            " ".join(part.split()).strip("-–:; ")
            for part in _NOT_OF_AN_ADDRESS.sub("", label).split(",")
        )
        return ", ".join(filter(None, parts))

    def _may_send(self, column: Column, example: str) -> bool:
        if self._parts[column]:
            return True
        if not self.geocoding or column in self._personal:
            return False
        what = f"Does {quote(column.title)} hold addresses, such as {quote(example)}"
        message = f"{what}, that may be sent to be looked up?"
        answers = {"no": "No, I will set them on the map", "yes": "Yes, and it names nobody"}
        return self.mapping.doubts.ask(column.question("look up", message, answers)) == "yes"

    def question(self) -> None:
        """Each match that is not certain, or that is far from the other places."""
        sites = [site for site in self.mapping.sites.values() if site.point]
        for site, km in zip(sites, _outlying(sites), strict=True):
            far = f"is {km:,.0f} km from the middle of the other places" * bool(km)
            why = " and ".join(filter(None, (site.doubt, far)))
            if why and site.origin == "looked up":
                self.mapping.sites[site.key] = site._replace(doubt=why)
                message = f"The match for {quote(site.label)} {why}. Is it near enough?"
                self.mapping.doubts.ask(
                    Doubt(site.doubt_key, site.table, message, AS_IT_IS, line=site.line)
                )
        if own := sum(site.origin == "set" for site in sites):
            self.mapping.notes.append(
                f"You have set {counted(own, 'position')} on the map, which the plan uses."
            )


def _joined(parts: dict[Column, str], source: Source) -> str:
    texts = {
        kind: [c.text(source.row) for c, p in parts.items() if p == kind]
        for kind in (STREET, HOUSE, AREA)
    }
    street = " ".join([", ".join(texts[STREET]), *texts[HOUSE]]).strip()
    return ", ".join(filter(None, [street, *texts[AREA]]))


def _in_words(source: Source | None) -> str:
    if source is None:
        return "The depot"
    name = source.cells.text(source.row, "request") or source.cells.text(source.row, "name")
    return (
        f"{name or f'Line {source.row.line}'}"
        + f", {source.prefix}" * source.cells.mapping.has_both_ends
    )


def _outlying(sites: list[Site]) -> list[float]:
    """Each one's kilometres from the middle if it is far, and otherwise zero."""
    if len(sites) < 3:
        return [0.0] * len(sites)
    points = np.array([site.point for site in sites])
    km = distances_from(np.median(points, axis=0), points, Metric.GREAT_CIRCLE)
    return (km * (km > max(FAR_KM, FAR * np.median(km)))).tolist()
