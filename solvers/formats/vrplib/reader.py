"""Reading a VRPLIB instance. Its nodes keep their numbers, counting from 0."""

import math
from typing import Any

from solvers.errors import InputError
from solvers.files.keywords import Keywords
from solvers.files.options import ReadOptions
from solvers.files.text import Document
from solvers.formats import tsplib
from solvers.formats.tsplib_weights import read_coords, read_weights
from solvers.formats.vrplib import fleet
from solvers.formats.vrplib.sections import column, numbered_rows, table
from solvers.model import Profile, Request, Stop, build_problem
from solvers.problem import Problem
from solvers.problem.metrics import Floats, Metric
from solvers.problem.solution import Objective
from solvers.problem.windows import Window

LABEL = "VRPLIB"
# How the public sets of each type round EUC_2D. Their files do not say.
ROUNDING = {
    **dict.fromkeys(("", "CVRP", "ACVRP", "DCVRP", "OVRP", "CVRPTW", "VRPSPD"), Metric.ROUNDED),
    **dict.fromkeys(("VRPTW", "PCVRPTW"), Metric.TENTHS),
    **dict.fromkeys(("MDVRP", "MDVRPTW", "SDVRPTW", "HFVRP"), Metric.THOUSANDTHS),
}
KEYS = (
    *(key for key in tsplib.KEYS if key != "SALESMEN"),
    "SERVICE_TIME",
    "DISTANCE",
    *fleet.TERMS,
)
COORDS = ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")
WINDOWS, BACKHAUL = "TIME_WINDOW_SECTION", "BACKHAUL_SECTION"
SECTIONS = (
    *(*COORDS, "EDGE_WEIGHT_SECTION", "DEPOT_SECTION", "DEMAND_SECTION", "LINEHAUL_SECTION"),
    *(BACKHAUL, WINDOWS, "SERVICE_TIME_SECTION", "PRIZE_SECTION", *fleet.SECTIONS),
)


def recognises(document: Document) -> bool:
    if not tsplib.recognises(document):
        return False
    kind, keys = tsplib.type_and_keys(document)
    has_pairs = keys & {tsplib.PAIRS, tsplib.PRECEDENCE}
    return kind in ROUNDING and not has_pairs and bool(kind or "DEMAND_SECTION" in keys)


def read(document: Document, options: ReadOptions) -> Problem:
    file, (kind, _) = Keywords(document, KEYS, SECTIONS), tsplib.type_and_keys(document)
    size = file.size("DIMENSION")
    profile = _profile(file, kind, size, options)
    depots, windows = _depots(file, size), _windows(file, size)
    vehicles = fleet.Fleet(file, kind, windows[:depots], size)
    requests = _requests(file, depots, windows, vehicles.skill_of)
    types = vehicles.types()
    priced = any(r.price < math.inf for r in requests) or not all(v.costs_distance for v in types)
    return build_problem(
        requests,
        types,
        pairs=[(node, node) for node in range(depots, size)],
        coords=_coords(file, size),
        profiles=[profile],
        objective=Objective.COST if priced else Objective.DISTANCE,
        name=file.text("NAME"),
    )


def _profile(file: Keywords, kind: str, size: int, options: ReadOptions) -> Profile:
    weights = read_weights(file, size)
    if "matrix" in weights:
        return Profile(distances=weights["matrix"])
    if weights["metric"] is not Metric.ROUNDED:
        return Profile(metric=weights["metric"])
    if not options.metric:
        rule = ROUNDING[kind].description
        file.document.notes.append(f"EUC_2D is read as is usual for {kind or 'CVRP'}: {rule}.")
    return Profile(metric=ROUNDING[kind])


def _coords(file: Keywords, size: int) -> Floats | None:
    section = next((section for section in COORDS if section in file.sections), None)
    return read_coords(file, numbered_rows(file, section, size)) if section else None


def _depots(file: Keywords, size: int) -> int:
    """How many there are."""
    parse, lines = file.document.numerals.parse, file.sections.get("DEPOT_SECTION", [])
    listed = {parse(field, line.number) for line in lines for field in line.fields} - {-1}
    if listed not in ({0}, set(range(1, len(listed) + 1))) or len(listed) >= size:
        raise file.error("DEPOT_SECTION", "the depots must be the first nodes, with clients after")
    return max(1, len(listed))


def _windows(file: Keywords, size: int) -> list[Window]:
    if WINDOWS not in file.sections:
        if file.text("TYPE").upper().endswith("TW"):
            file.require(WINDOWS)
        return [(0.0, math.inf)] * size
    windows = [(early, late) for early, late in table(file, WINDOWS, size, ("early", "late"))]
    for (early, late), line in zip(windows, file.sections[WINDOWS], strict=True):
        if early > late:
            message = f"the window closes at {late:g}, before it opens at {early:g}"
            raise InputError(message, line=line.number)
    return windows


def _requests(
    file: Keywords, depots: int, windows: list[Window], skill_of: dict[int, str]
) -> list[Request]:
    """A client without a prize must be served."""
    demand = "LINEHAUL" if "LINEHAUL_SECTION" in file.sections else "DEMAND"
    if demand == "LINEHAUL" and "DEMAND_SECTION" in file.sections:
        raise file.error("DEMAND_SECTION", "give it or LINEHAUL_SECTION, not both")
    file.require(f"{demand}_SECTION")
    if file.text("TYPE").upper().startswith("PC"):
        file.require("PRIZE_SECTION")
    keys = (demand, "BACKHAUL", "SERVICE_TIME", "PRIZE")
    columns = [column(file, key, len(windows), 0.0) for key in keys]
    for key, values in zip(keys, columns, strict=True):
        if f"{key}_SECTION" in file.sections and any(values[:depots]):
            raise file.error(f"{key}_SECTION", "must have 0 for a depot")
    requests = []
    for node in range(depots, len(windows)):
        load, returns, service, prize = (values[node] for values in columns)
        stop = Stop(node, windows=[windows[node]], service=service)
        goods: dict[str, Any] = {"delivery": stop, "load": load, "returns": returns or None}
        if returns and not load:
            goods = {"pickup": stop, "load": returns}
        requests.append(Request(**goods, skills=skill_of.get(node, ()), price=prize or math.inf))
    return requests
