"""Run heuristics, ours or others', on a set of public instances. The checker measures them all."""

import argparse
import re
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from benchmarks.options import parse_with_files
from benchmarks.peers import PEERS, run_peer
from benchmarks.sets import ROUNDING, SETS, Case, with_thesis_records
from solvers.errors import InputError
from solvers.formats import read_instance, write_solution
from solvers.problem import Problem
from solvers.problem.solution import Objective, Routes
from solvers.registry import DEFAULT_ALGORITHM
from solvers.solve import solve
from solvers.verify import Verdict, verify

OURS = ("lns", "ils-mrd")


@dataclass(frozen=True)
class Row:
    case: Case
    solver: str
    verdict: Verdict
    seconds: float

    @property
    def gap(self) -> float | None:
        """Percent above the record's distance, if the vehicles are the record's."""
        if self.verdict.vehicles != self.case.vehicles:
            return None
        return 100 * (self.verdict.distance / self.case.distance - 1)

    @property
    def matched(self) -> bool:
        """Whether the result is as good as the record, or better."""
        found = self.verdict.vehicles, self.verdict.distance
        return found <= (self.case.vehicles, self.case.distance + ROUNDING)

    def __str__(self) -> str:
        case, verdict = self.case, self.verdict
        start = f"{case.name:12} {case.vehicles:3} {case.distance:10.2f}  {self.solver:8}"
        if not verdict.feasible:
            return f"{start} unsolved: {verdict.violations[0]}"
        extra = verdict.vehicles - case.vehicles
        gap = f"{extra:+} veh." if self.gap is None else f"{self.gap:+z.2f}%"
        return (
            f"{start} {verdict.vehicles:3} {verdict.distance:10.2f} {gap:>8} {self.seconds:6.1f} s"
        )


def totals(rows: list[Row]) -> str:
    """One solver's sums over the instances that it solved."""
    solved = [row for row in rows if row.verdict.feasible]
    gaps = [row.gap for row in solved if row.gap is not None]
    parts = [
        f"{len(solved)} of {len(rows)} solved",
        f"{sum(row.verdict.vehicles for row in solved)} vehicles",
        f"distance {sum(row.verdict.distance for row in solved):.2f}",
        f"{sum(row.matched for row in solved)} records matched",
    ]
    if gaps:
        parts.append(f"mean gap {fmean(gaps):z.3f}% on the {len(gaps)} with the record's vehicles")
    return ", ".join([*parts, f"{fmean(row.seconds for row in rows):.1f} s each"])


def search(solver: str, problem: Problem, options: argparse.Namespace) -> tuple[Routes, float]:
    """The routes, and the seconds that they took."""
    seconds = options.time_limit or SETS[options.set].seconds
    clock = time.process_time if options.cpu_time else time.perf_counter
    if solver in PEERS:
        started = clock()
        routes = run_peer(solver, problem, seconds, options.seed, options.objective)
        return routes, clock() - started
    result = solve(
        problem,
        solver,
        time_limit=seconds,
        seed=options.seed,
        objective=options.objective,
        parameters={"threads": options.threads} if solver == "lns" else {},
        clock=clock,
    )
    return result.routes, result.seconds


def measure(case: Case, solver: str, options: argparse.Namespace) -> Row:
    problem = read_instance(case.path)
    routes, seconds = search(solver, problem, options)
    if options.output:
        path = options.output / solver / f"{case.name}.txt"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(write_solution(routes, instance_name=case.name, reference=solver))
    return Row(case, solver, verify(problem, routes), seconds)


def run(options: argparse.Namespace) -> None:
    cases = SETS[options.set].cases(options.files)
    cases = [case for case in cases if re.search(options.only, case.name)]
    if options.records == "thesis":
        cases = with_thesis_records(cases)
    if not cases:
        raise InputError(f"no instance of {options.set} in {options.files} fits the options")
    rows = []
    for case in cases:
        for solver in options.solvers:
            rows.append(measure(case, solver, options))
            print(rows[-1], flush=True)
    vehicles, distance = sum(case.vehicles for case in cases), sum(case.distance for case in cases)
    print(f"\nrecords: {vehicles} vehicles, distance {distance:.2f}")
    for solver in options.solvers:
        print(f"{solver}: {totals([row for row in rows if row.solver == solver])}")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.heuristics", description=__doc__)
    add = parser.add_argument
    add("set", choices=SETS)
    add("--solvers", nargs="+", choices=[*OURS, *PEERS], default=[DEFAULT_ALGORITHM])
    add("--time-limit", type=float, help="seconds per instance; each set has a default")
    add("--seed", type=int, default=1)
    add("--objective", choices=[objective.value for objective in Objective], default="vehicles")
    add("--threads", type=int, default=1, help="for lns")
    add("--cpu-time", action="store_true", help="limit our solvers' CPU time, not wall time")
    add("--records", choices=["latest", "thesis"], default="latest", help="thesis: those of 2009")
    add("--only", default="", metavar="REGEX", help="run the instances whose names match")
    add("--output", type=Path, metavar="FOLDER", help="write FOLDER/SOLVER/INSTANCE.txt")
    options = parse_with_files(parser, arguments)
    try:
        run(options)
    except (InputError, OSError) as error:
        parser.error(str(error))
    except ModuleNotFoundError as error:
        parser.error(f"{error}; install the peers with: pip install '.[peers]'")


if __name__ == "__main__":
    main()
