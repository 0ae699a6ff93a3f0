"""Compare two tunings of lns over several seeds, so that a gain can be told from noise."""

import argparse
import math
import re
import time
from dataclasses import fields, replace
from statistics import fmean, stdev
from unittest.mock import patch

from scipy.stats import binomtest

from benchmarks.options import parse_with_files
from benchmarks.sets import SETS
from solvers.errors import InputError
from solvers.formats import read_instance
from solvers.heuristics.lns.tuning import TUNINGS, Tuning
from solvers.problem import Problem
from solvers.solve import solve

Score = tuple[int, float]  # vehicles and distance
Changes = dict[str, float]


def changes(text: str) -> Changes:
    """From `name=value,name=value`."""
    types, found = {field.name: field.type for field in fields(Tuning)}, {}
    for name, _, value in (item.partition("=") for item in text.split(",") if item):
        if name not in types:
            raise argparse.ArgumentTypeError(f"{name} is not one of {', '.join(types)}")
        found[name] = int(value) if types[name] is int else float(value)
    return found


def score(problem: Problem, changed: Changes, seed: int, seconds: float) -> Score:
    tunings = {kind: replace(tuning, **changed) for kind, tuning in TUNINGS.items()}  # type: ignore[arg-type]
    with patch.dict(TUNINGS, tunings):
        result = solve(problem, time_limit=seconds, seed=seed, clock=time.process_time)
    if result.unserved or result.vehicles is None or result.distance is None:
        raise InputError(f"{changed} left requests of {problem.name} unserved")
    return result.vehicles, round(result.distance, 6)


def summary(pairs: list[tuple[Score, Score]]) -> str:
    """Of B against A. The p-value is the two-sided sign test's."""
    wins, losses = sum(b < a for a, b in pairs), sum(b > a for a, b in pairs)
    chance = binomtest(wins, wins + losses).pvalue if wins + losses else 1.0
    vehicles = [b[0] - a[0] for a, b in pairs]
    distances = [100 * (b[1] / a[1] - 1) for a, b in pairs if a[0] == b[0]]
    return (
        f"B wins {wins} and loses {losses} of {len(pairs)}, p = {chance:.3f}\n"
        f"vehicles {_mean(vehicles)} a run; distance {_mean(distances)} % "
        f"on the {len(distances)} with equal vehicles"
    )


def _mean(values: list[int] | list[float]) -> str:
    """With its standard error."""
    error = stdev(values) / math.sqrt(len(values)) if len(values) > 1 else math.nan
    return f"{fmean(values or [math.nan]):+z.2f} ± {error:.2f}"


def run(options: argparse.Namespace) -> None:
    cases = [c for c in SETS[options.set].cases(options.files) if re.search(options.only, c.name)]
    if not cases:
        raise InputError(f"no instance of {options.set} in {options.files} fits the options")
    seconds, pairs = options.time_limit or SETS[options.set].seconds, []
    for case in cases:
        problem = read_instance(case.path)
        for seed in range(1, options.seeds + 1):
            a, b = (score(problem, changed, seed, seconds) for changed in (options.a, options.b))
            pairs.append((a, b))
            cells = f"A {a[0]:4} {a[1]:10.2f}  B {b[0]:4} {b[1]:10.2f}"
            print(f"{case.name:12} seed {seed}  {cells}", flush=True)
    print(summary(pairs))


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.compare", description=__doc__)
    add = parser.add_argument
    add("set", choices=SETS)
    add("-a", type=changes, default={}, metavar="NAME=VALUE,...", help="by default, no change")
    add("-b", type=changes, required=True, metavar="NAME=VALUE,...")
    add("--seeds", type=int, default=3)
    add("--time-limit", type=float, help="CPU seconds per run; each set has a default")
    add("--only", default="", metavar="REGEX", help="run the instances whose names match")
    options = parse_with_files(parser, arguments)
    try:
        run(options)
    except (InputError, OSError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
