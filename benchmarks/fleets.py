"""Run lns on mixed fleets beside its peers, or on dial-a-ride and ships beside the known values."""

import argparse
import csv
import os
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.fleet_peers import FLEET_PEERS
from benchmarks.mixed_fleet import mixed_fleet
from solvers.errors import InputError
from solvers.formats import read_instance
from solvers.problem import Problem
from solvers.solve import solve
from solvers.verify import Verdict, verify

PUBLISHED = Path(__file__).parents[1] / "instances_app/catalog/published"
ROUNDING = 0.01  # published values have two decimals


class FleetSet(NamedTuple):
    seconds: float
    files: str  # a glob below the folder of the public files
    names: str  # a regular expression
    known: str = ""  # the table of values; without one, each file is a city for a mixed fleet


SETS = {
    "mixed-100": FleetSet(
        5, "sartori-buriol/instances/*", "bar-n100-1|ber-n100-2|nyc-n100-4|poa-n100-3"
    ),
    "mixed-400": FleetSet(30, "sartori-buriol-large/instances/*", r"\w+-n400-\d"),
    "dial-a-ride": FleetSet(10, "dial-a-ride/*", r"[ab]\d-\d+", "dial-a-ride"),
    "dial-a-ride-2003": FleetSet(30, "dial-a-ride/*", r"pr\d+", "dial-a-ride"),
    "ships": FleetSet(20, "ships/*", r"Call_\w+", "ships"),
}


def known_values(table: str) -> dict[str, float]:
    with (PUBLISHED / f"{table}.csv").open(encoding="utf-8") as file:
        return {row["instance"]: float(row["value"]) for row in csv.DictReader(file)}


def problems(options: argparse.Namespace) -> Iterator[tuple[str, Problem, float | None]]:
    chosen = SETS[options.set]
    known = known_values(chosen.known) if chosen.known else {}
    for path in sorted(options.files.glob(chosen.files)):
        if re.fullmatch(chosen.names, path.stem) and re.search(options.only, path.stem):
            if not known:
                yield path.stem, mixed_fleet(read_instance(path), options.fleet_seed), None
            elif path.stem in known:
                yield path.stem, read_instance(path), known[path.stem]


def measure(solver: str, problem: Problem, seconds: float, seed: int) -> Verdict:
    if solver in FLEET_PEERS:
        found = FLEET_PEERS[solver](problem, seconds, seed)
        return verify(problem, list(found.values()), list(found), partial=True)
    result = solve(problem, time_limit=seconds, seed=seed)
    return verify(problem, result.routes, result.route_vehicles, partial=True)


def run(options: argparse.Namespace) -> None:
    seconds = options.time_limit or SETS[options.set].seconds
    pairs: dict[str, list[tuple[float, float]]] = defaultdict(list)  # ours and theirs
    for name, problem, known in problems(options):
        verdicts = {s: measure(s, problem, seconds, options.seed) for s in ("lns", *options.peers)}
        cells = [f"{solver} {_cell(verdict)}" for solver, verdict in verdicts.items()]
        print(f"{name:20}", *cells, f"known {known:.2f}" if known else "", sep="  ", flush=True)
        ours = verdicts.pop("lns")
        others = {
            s: v.cost for s, v in verdicts.items() if v.feasible and v.missing == ours.missing
        }
        for other, value in (
            others | ({"known": known} if known and not ours.missing else {})
        ).items():
            pairs[other].append((ours.cost, value))
    for other, values in pairs.items():
        gap = fmean(100 * (ours / theirs - 1) for ours, theirs in values)
        matched = sum(ours <= theirs + ROUNDING for ours, theirs in values)
        print(f"against {other}: {matched} of {len(values)} as good or better, mean {gap:+z.3f}%")


def _cell(verdict: Verdict) -> str:
    if not verdict.feasible:
        return f"infeasible: {verdict.violations[0]}"
    left = f", {verdict.missing} unserved" if verdict.missing else ""
    return f"{verdict.cost:.2f} ({verdict.vehicles} vehicles{left})"


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fleets", description=__doc__)
    add = parser.add_argument
    add("set", choices=SETS)
    add("--peers", nargs="+", choices=FLEET_PEERS, default=[], help="for the mixed fleets")
    add("--time-limit", type=float, help="seconds per instance; each set has a default")
    add("--seed", type=int, default=1)
    add("--fleet-seed", type=int, default=1)
    add("--only", default="", metavar="REGEX", help="run the instances whose names match")
    add("--files", type=Path, default=os.environ.get("PDSITE_BENCHMARKS"), metavar="FOLDER")
    options = parser.parse_args(arguments)
    if options.files is None or not any(options.files.glob(SETS[options.set].files)):
        parser.error(f"--files or PDSITE_BENCHMARKS must have {SETS[options.set].files}")
    if options.peers and SETS[options.set].known:
        parser.error("the peers take only the mixed fleets")
    try:
        run(options)
    except (InputError, OSError) as error:
        parser.error(str(error))
    except ModuleNotFoundError as error:
        parser.error(f"{error}; install the peers with: pip install '.[peers]'")


if __name__ == "__main__":
    main()
