"""Run lns on problems that are not plain, beside its peers and the known values."""

import argparse
import os
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

from benchmarks.fleet_sets import SETS, Case
from solvers.errors import InputError
from solvers.problem import Problem
from solvers.solve import solve
from solvers.verify import Verdict, verify

PEERS = ("vroom", "pyvrp", "ortools")
ROUNDING = 0.01  # published values have two decimals

Rank = tuple[tuple[int, int], float]  # the shortfall, and then the cost


def cases(options: argparse.Namespace) -> Iterator[tuple[str, Case]]:
    chosen = SETS[options.set]
    for path in sorted(options.files.glob(chosen.files)):
        wanted = re.fullmatch(chosen.names, path.stem) and re.search(options.only, path.stem)
        if case := wanted and chosen.case(path, options.fleet_seed):
            if others := set(options.peers) - case.peers.keys():
                raise InputError(f"{others.pop()} does not take the set {options.set}")
            yield path.stem, case


def measure(solver: str, case: Case, seconds: float, seed: int) -> Verdict:
    if solver in case.peers:
        found = case.peers[solver](seconds, seed)
        return verify(case.problem, list(found.values()), list(found), partial=True)
    result = solve(case.problem, time_limit=seconds, seed=seed)
    return verify(case.problem, result.routes, result.route_vehicles, partial=True)


def run(options: argparse.Namespace) -> None:
    seconds = options.time_limit or SETS[options.set].seconds
    pairs: dict[tuple[str, str], list[tuple[Rank, Rank]]] = defaultdict(list)
    for name, case in cases(options):
        verdicts = {s: measure(s, case, seconds, options.seed) for s in ("lns", *options.peers)}
        cells = [f"{solver} {_cell(case.problem, verdict)}" for solver, verdict in verdicts.items()]
        cells += [f"known {case.known:.2f}"] if case.known else []
        print(f"{name:20}", *cells, sep="  ", flush=True)
        ranks = {
            s: (case.problem.shortfall(v.unserved), v.cost)
            for s, v in verdicts.items()
            if v.feasible
        }
        for solver in ranks:
            if solver != "lns":
                pairs["lns", solver].append((ranks["lns"], ranks[solver]))
            if case.known:
                pairs[solver, "known"].append((ranks[solver], ((0, 0), case.known)))
    for (solver, other), values in pairs.items():
        print(f"{solver} against {other}: {_summary(values)}")


def _summary(values: list[tuple[Rank, Rank]]) -> str:
    """Costs are compared where both leave as much unserved."""
    matched = sum(one <= (shortfall, cost + ROUNDING) for one, (shortfall, cost) in values)
    gaps = [100 * (one[1] / other[1] - 1) for one, other in values if one[0] == other[0]]
    some = f" on {len(gaps)}" * (len(gaps) < len(values))
    mean = f", mean {fmean(gaps):+z.3f}%{some}" if gaps else ""
    return f"{matched} of {len(values)} as good or better{mean}"


def _cell(problem: Problem, verdict: Verdict) -> str:
    if not verdict.feasible:
        return f"infeasible: {verdict.violations[0]}"
    priority, stops = problem.shortfall(verdict.unserved)
    left = f", {stops} stops left" * bool(stops) + f" of priority {priority}" * bool(priority)
    return f"{verdict.cost:.2f} ({verdict.vehicles} vehicles{left})"


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fleets", description=__doc__)
    add = parser.add_argument
    add("set", choices=SETS)
    add("--peers", nargs="+", choices=PEERS, default=[])
    add("--time-limit", type=float, help="seconds per instance; each set has a default")
    add("--seed", type=int, default=1)
    add("--fleet-seed", type=int, default=1, help="of a mixed fleet or a day")
    add("--only", default="", metavar="REGEX", help="run the instances whose names match")
    add("--files", type=Path, default=os.environ.get("PDSITE_BENCHMARKS"), metavar="FOLDER")
    options = parser.parse_args(arguments)
    if options.files is None or not any(options.files.glob(SETS[options.set].files)):
        parser.error(f"--files or PDSITE_BENCHMARKS must have {SETS[options.set].files}")
    try:
        run(options)
    except (InputError, OSError) as error:
        parser.error(str(error))
    except ModuleNotFoundError as error:
        parser.error(f"{error}; install the peers with: pip install '.[peers]'")


if __name__ == "__main__":
    main()
