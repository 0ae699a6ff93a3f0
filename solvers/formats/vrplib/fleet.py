"""The vehicles of a VRPLIB file, which are counted, or listed one by one."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from solvers.errors import InputError
from solvers.files.keywords import Keywords
from solvers.files.limits import check_types
from solvers.formats.vrplib.sections import column, numbered_rows
from solvers.problem.fleet import VehicleType
from solvers.problem.windows import Window

DEPOT, ALLOWED = "VEHICLES_DEPOT", "VEHICLES_ALLOWED_CLIENTS_SECTION"
FIXED_COST, DISTANCE_COST = "VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST"
# What a key gives for all vehicles, or its section for each: the field, and its default.
TERMS = {
    "CAPACITY": ("capacity", math.inf),
    "VEHICLES_MAX_DURATION": ("max_duration", math.inf),
    "VEHICLES_MAX_DISTANCE": ("max_distance", math.inf),
    FIXED_COST: ("fixed_cost", 0.0),
    DISTANCE_COST: ("distance_cost", 1.0),
    DEPOT: ("start", 1.0),
}
SECTIONS = (*(f"{key}_SECTION" for key in TERMS), ALLOWED)


class Fleet:
    """A client that only some vehicles may serve needs a skill that exactly those have."""

    def __init__(self, file: Keywords, kind: str, shifts: Sequence[Window], size: int) -> None:
        """`shifts` are the depots' windows."""
        self.file, self.kind, self.shifts = file, kind, shifts
        self.listed = any(section in file.sections for section in SECTIONS)
        self.count = file.count("VEHICLES") if self.listed or "VEHICLES" in file.values else None
        self.rows = self.count if self.listed and self.count else 1
        self.skill_of: dict[int, str] = {}  # by node
        self.skills: list[set[str]] = []  # by vehicle
        if ALLOWED in file.sections:
            self._read_allowed(range(len(shifts), size))

    def types(self) -> list[VehicleType]:
        """Neighbours in the list that are alike make one."""
        columns = {
            key: column(self.file, key, self.rows, usual) for key, (_, usual) in TERMS.items()
        }
        if self.shifts[1:] and f"{DEPOT}_SECTION" not in self.file.sections:
            raise self.file.error("DEPOT_SECTION", f"several depots need a {DEPOT}_SECTION")
        if self._in_hundredths(columns):
            self.file.document.notes.append(
                "The costs are in hundredths, as in the public HFVRP set."
            )
            columns |= {
                key: [cost / 100 for cost in columns[key]] for key in (FIXED_COST, DISTANCE_COST)
            }
        vehicles = [
            self._vehicle(row, {TERMS[k][0]: c[row] for k, c in columns.items()})
            for row in range(self.rows)
        ]
        if not self.listed:
            return [replace(vehicles[0], count=self.count)]
        types = [replace(vehicle, count=len(list(run))) for vehicle, run in groupby(vehicles)]
        check_types(
            len(types), "VEHICLES", "Alike vehicles make one type if they are listed together."
        )
        return types

    def _in_hundredths(self, columns: dict[str, list[float]]) -> bool:
        """Nothing in those files says so, but their rates are whole."""
        listed = f"{DISTANCE_COST}_SECTION" in self.file.sections
        return (
            self.kind == "HFVRP" and listed and all(map(float.is_integer, columns[DISTANCE_COST]))
        )

    def _vehicle(self, row: int, terms: dict[str, float]) -> VehicleType:
        if (depot := terms.pop("start") - 1) not in range(len(self.shifts)):
            raise self.file.error(
                f"{DEPOT}_SECTION", f"vehicle {row + 1} has node {depot + 1:g}, which is no depot"
            )
        # TSPLIB's limit on a route counts its service times too.
        terms["max_duration"] = min(
            terms["max_duration"], self.file.number("DISTANCE", 0) or math.inf
        )
        early, late = self.shifts[int(depot)]
        return VehicleType(
            start=int(depot),
            end=None if self.kind == "OVRP" else int(depot),
            early=early,
            late=late,
            skills=self.skills[row] if self.skills else (),
            **terms,  # type: ignore[arg-type]
        )

    def _read_allowed(self, clients: range) -> None:
        parse = self.file.document.numerals.parse
        permitted: dict[float, list[int]] = {client: [] for client in clients}
        for vehicle, line in enumerate(numbered_rows(self.file, ALLOWED, self.rows)):
            for node in {parse(field, line.number, ALLOWED) for field in line.fields[1:]}:
                if node - 1 not in permitted:
                    raise InputError(f"node {node:g} is no client", line=line.number, field=ALLOWED)
                permitted[node - 1].append(vehicle)
        names: dict[tuple[int, ...], str] = {}
        self.skills = [set() for _ in range(self.rows)]
        for client in clients:
            if len(vehicles := tuple(permitted[client])) < self.rows:
                self.skill_of[client] = names.setdefault(vehicles, f"site {len(names) + 1}")
        for vehicles, name in names.items():
            for vehicle in vehicles:
                self.skills[vehicle].add(name)
