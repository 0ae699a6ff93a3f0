"""Hemmati et al.'s ship routing files: eight sections of whole numbers, each under a `%` line."""

import math
from itertools import groupby
from typing import Any

import numpy as np

from solvers.errors import InputError
from solvers.files.limits import check_stops, check_types
from solvers.files.options import ReadOptions
from solvers.files.text import Document, Line
from solvers.model import Profile, Request, Stop, VehicleType, build_problem
from solvers.problem import Problem
from solvers.problem.solution import Objective

LABEL = "Ships"
SECTIONS = (
    "ports",
    "ships",
    "each ship",
    "cargoes",
    "who may carry",
    "each cargo",
    "travel",
    "calls",
)
SHIP = ("ship", "home port", "starting time", "capacity")
CARGO = ("cargo", "from", "to", "size", "price", "early", "late", "early", "late")
LEG = ("ship", "from", "to", "time", "cost")
CALL = ("ship", "cargo", "time at pickup", "cost at pickup", "time at delivery", "cost at delivery")


def recognises(document: Document) -> bool:
    marks = [line.text.lower() for line in document.lines[:8] if line.text.startswith("%")]
    return len(marks) > 2 and "nodes" in marks[0] and "vehicles" in marks[1]


def read(document: Document, options: ReadOptions) -> Problem:
    return _Reader(document).problem()


class _Reader:
    def __init__(self, document: Document) -> None:
        self.document = document
        groups = groupby(document.lines, lambda line: line.text.startswith("%"))
        sections = [list(lines) for is_mark, lines in groups if not is_mark]
        if sections and not sections[0][0].is_numeric:  # a title
            del sections[0]
        if len(sections) != len(SECTIONS):
            message = f"expected {len(SECTIONS)} sections, found {len(sections)}"
            raise InputError(f"{message}; is the file cut short?", line=document.lines[-1].number)
        self.sections = dict(zip(SECTIONS, sections, strict=True))
        self.ports, self.ships, self.cargoes = (
            int(self._table(name, (name,))[0]) for name in ("ports", "ships", "cargoes")
        )
        check_stops(2 * self.cargoes, self.sections["cargoes"][0].number)
        check_types(self.ships, "ships")

    def problem(self) -> Problem:
        ships = self._table("each ship", SHIP, self.ships)
        cargoes = self._table("each cargo", CARGO, self.cargoes)
        legs = self._table("travel", LEG, self.ships, self.ports, self.ports)
        calls = self._table("calls", CALL, self.ships, self.cargoes)
        allowed = self._allowed(calls)
        # A port's number counts from 1, and a place's from 0.
        requests = [
            Request(
                Stop(int(source) - 1, early=windows[0], late=windows[1]),
                Stop(int(target) - 1, early=windows[2], late=windows[3]),
                load=size,
                price=price,
                skills=f"cargo {number}",
            )
            for number, (source, target, size, price, *windows) in enumerate(cargoes.tolist(), 1)
        ]
        types, profiles = [], []
        for ship, (home, start, capacity) in enumerate(ships.tolist()):
            name, own = f"Ship {ship + 1}", calls[ship].clip(min=0)
            skills = [f"cargo {number}" for number in allowed[ship]]
            terms = {"start": int(home) - 1, "end": None, "early": start, "capacity": capacity}
            types.append(VehicleType(name, skills=skills, profile=name, **terms))
            travel: dict[str, Any] = {
                "durations": legs[ship, ..., 0],
                "distances": legs[ship, ..., 1],
            }
            at_ports: dict[str, Any] = {
                "service": own[:, 0::2].T.ravel(),
                "charges": own[:, 1::2].T.ravel(),
            }
            profiles.append(Profile(name, **travel, **at_ports))
        self.document.notes.append("The file has no distances, so its travel costs stand for them.")
        return build_problem(requests, types, profiles=profiles, objective=Objective.COST)

    def _table(self, section: str, columns: tuple[str, ...], *counts: int) -> np.ndarray:
        """A section's rows, arranged by their first columns, which count from 1 to `counts`."""
        lines = self.sections[section]
        if len(lines) != math.prod(counts):
            message = f"this section needs {math.prod(counts):,} rows, and has {len(lines):,}"
            raise InputError(message, line=lines[0].number)
        table = np.full((*counts, len(columns) - len(counts)), np.nan)
        for line in lines:
            row = self.document.numbers(line, columns)
            place = tuple(_index(*pair, line) for pair in zip(row, counts, strict=False))
            if not math.isnan(table[place][0]):
                raise InputError("this row is given twice", line=line.number)
            table[place] = row[len(counts) :]
        return table

    def _allowed(self, calls: np.ndarray) -> list[list[int]]:
        """For each ship, the numbers of the cargoes that it may carry."""
        lines, allowed = self.sections["who may carry"], {}
        for line in lines:
            first, *rest = self.document.numbers(line, ("number",) * len(line.fields))
            ship, cargoes = (
                _index(first, self.ships, line),
                [_index(n, self.cargoes, line) for n in rest],
            )
            if (calls[ship, cargoes] < 0).any():
                raise InputError("this ship has no port times for one of these", line=line.number)
            allowed[ship] = [cargo + 1 for cargo in cargoes]
        if not len(lines) == len(allowed) == self.ships:
            raise InputError("this section needs one row for each ship", line=lines[0].number)
        return [allowed[ship] for ship in range(self.ships)]


def _index(number: float, count: int, line: Line) -> int:
    if number % 1 or not 1 <= number <= count:
        raise InputError(f"{number:g} is not one of 1 to {count}", line=line.number)
    return int(number) - 1
