"""Make every run behind docs/benchmarks.md, on two cores, with a log for each in a folder.

A run that has its log is not made again, so the command can be stopped and started.
"""

import argparse
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from solvers.heuristics.lns import solver

ON_BOTH_CORES = ["heuristics panel-c --threads 2 --time-limit 30", "replan"]
ON_ONE_CORE = [
    "heuristics panel-c",
    "heuristics panel-c --time-limit 51",
    "heuristics cities",
    *(f"heuristics li-lim-200 --seed {seed}" for seed in (1, 2, 3)),
    "heuristics li-lim-200 --solvers ils-mrd --records thesis --time-limit 20",
    "size",
    "heuristics panel-a --solvers lns commiv vroom pyvrp ortools",
    "heuristics panel-a --objective distance --solvers lns pyvrp",
    "heuristics panel-b --objective distance --solvers lns pyvrp",
    *(f"fleets {name} --peers pyvrp" for name in ("vrptw", "hfvrp", "mdvrptw", "sdvrptw")),
    "heuristics gehring-homberger-200",
    "fleets dial-a-ride-2003",
    "fleets dial-a-ride",
    "heuristics renaud-20 --solvers lns pdp-hgs",
    "fleets pcvrptw --peers pyvrp",
    *(f"heuristics panel-c --only [cr]2_ --time-limit 10 --seed {seed}" for seed in (1, 2, 3, 4)),
    *(f"fleets mixed-{stops} --peers vroom pyvrp" for stops in (400, 100)),
    *(f"fleets days-{kind} --peers vroom" for kind in (400, 100, "short")),
    "heuristics li-lim-100 --solvers ils-mrd --records thesis --time-limit 3.5",
    "heuristics li-lim-100",
    "pages --runs 100000 --repeats 5",
    "fleets ships --only Call_(7|18|35|80|130)_",
    "heuristics sartori-100",
    *(f"fleets {order} --peers ortools" for order in ("lifo", "fifo")),
    "fleets ships --only Call_300 --time-limit 60",
    "heuristics dumitrescu",
]


def run(folder: Path, command: str) -> bool:
    """Whether it succeeded. The log gets its name only then."""
    log = folder / (re.sub(r"\W+", "-", command).strip("-") + ".log")
    if log.exists():
        return True
    module, *arguments = command.split()
    unfinished = log.with_suffix(".part")
    with unfinished.open("w") as output:
        call = [sys.executable, "-m", f"benchmarks.{module}", *arguments]
        failed = subprocess.call(call, stdout=output, stderr=subprocess.STDOUT)
    print(f"Failed: see {unfinished}" if failed else unfinished.rename(log), flush=True)
    return not failed


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.figures", description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args(arguments).folder
    folder.mkdir(parents=True, exist_ok=True)
    solver.compile_kernels()  # once, and not in each of the first runs
    succeeded = [run(folder, command) for command in ON_BOTH_CORES]
    with ThreadPoolExecutor(2) as cores:
        succeeded += cores.map(partial(run, folder), ON_ONE_CORE)
    sys.exit(not all(succeeded))


if __name__ == "__main__":
    main()
