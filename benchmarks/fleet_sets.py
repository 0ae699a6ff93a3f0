"""The named sets of problems that are not plain, and the peers that take each."""

import csv
import json
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import fleet_peers
from benchmarks.days import delivery_day
from benchmarks.fleet_peers import Assignment
from benchmarks.mixed_fleet import mixed_fleet
from benchmarks.peers import run_peer
from solvers.formats import parse_instance, read_instance, read_solution
from solvers.problem import Problem
from solvers.problem.fleet import Unloading
from solvers.verify import verify

PUBLISHED = Path(__file__).parents[1] / "instances_app/catalog/published"
CITIES_100 = "sartori-buriol/instances/*", "bar-n100-1|ber-n100-2|nyc-n100-4|poa-n100-3"
CITIES_400 = "sartori-buriol-large/instances/*", r"\w+-n400-\d"
TOURS = "PDTSP/instances/RBO00/*/*.PDT", r"KROA99A|KROB199A|EIL51A|EIL101A|D197A|PR299A"


class Case(NamedTuple):
    problem: Problem
    peers: dict[str, Callable[[float, int], Assignment]]  # each takes the seconds and a seed
    known: float | None = None


class FleetSet(NamedTuple):
    seconds: float
    files: str  # a glob below the folder of the public files
    names: str  # a regular expression
    case: Callable[[Path, int], Case | None]  # from a file, and the seed of what is generated


def _mixed_fleet(path: Path, seed: int) -> Case:
    problem = mixed_fleet(read_instance(path), seed)
    vroom = partial(fleet_peers.run_vroom, problem, fleet_peers.vroom_input(problem))
    return Case(problem, {"vroom": vroom, "pyvrp": partial(fleet_peers.run_pyvrp, problem)})


def _day(short: bool, path: Path, seed: int) -> Case:
    day = delivery_day(read_instance(path), seed, short)
    problem = parse_instance(json.dumps(day).encode()).problem
    return Case(problem, {"vroom": partial(fleet_peers.run_vroom, problem, day)})


def _vrplib(path: Path, seed: int) -> Case:
    problem, best = read_instance(path), read_solution(path.with_suffix(".sol"))
    known = verify(problem, best.routes, best.vehicles_in(problem)).cost
    return Case(problem, {"pyvrp": partial(fleet_peers.run_pyvrp_on_file, problem, path)}, known)


def _unloading(order: Unloading, path: Path, seed: int) -> Case:
    tour = read_instance(path)
    problem = replace(tour, vehicle_types=(replace(tour.vehicle_types[0], unloading=order),))

    def ortools(seconds: float, seed: int) -> Assignment:
        return dict(enumerate(run_peer("ortools", problem, seconds, seed, "distance"), 1))

    return Case(problem, {"ortools": ortools})


def _published(table: str, path: Path, seed: int) -> Case | None:
    known = _known_values(table).get(path.stem)
    return Case(read_instance(path), {}, known) if known else None


@cache
def _known_values(table: str) -> dict[str, float]:
    with (PUBLISHED / f"{table}.csv").open(encoding="utf-8") as file:
        return {row["instance"]: float(row["value"]) for row in csv.DictReader(file)}


SETS = {
    "mixed-100": FleetSet(5, *CITIES_100, _mixed_fleet),
    "mixed-400": FleetSet(30, *CITIES_400, _mixed_fleet),
    "dial-a-ride": FleetSet(10, "dial-a-ride/*", r"[ab]\d-\d+", partial(_published, "dial-a-ride")),
    "dial-a-ride-2003": FleetSet(30, "dial-a-ride/*", r"pr\d+", partial(_published, "dial-a-ride")),
    "ships": FleetSet(20, "ships/*", r"Call_\w+", partial(_published, "ships")),
    "days-100": FleetSet(5, *CITIES_100, partial(_day, False)),
    "days-short": FleetSet(5, *CITIES_100, partial(_day, True)),
    "days-400": FleetSet(30, *CITIES_400, partial(_day, False)),
    **{
        folder.lower(): FleetSet(60, f"vrplib/{folder}/*.vrp", ".*", _vrplib)
        for folder in ("VRPTW", "PCVRPTW", "MDVRPTW", "SDVRPTW", "HFVRP")
    },
    "lifo": FleetSet(10, *TOURS, partial(_unloading, Unloading.LIFO)),
    "fifo": FleetSet(10, *TOURS, partial(_unloading, Unloading.FIFO)),
}
