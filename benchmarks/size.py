"""Time `pdsite solve` to its first solution, and see what more time buys on generated problems."""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.options import parse_with_files

REPEATS = 5
SEARCHES = [(500, 20), (5000, 60), (5000, 600)]  # requests and seconds


def pdsite(*arguments: object) -> str:
    command = [sys.executable, "-m", "pdsite", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{done.stderr}pdsite ended with status {done.returncode}")
    return done.stdout


def solve(path: Path, *options: object) -> dict[str, Any]:
    """Its result, with the seconds of the whole command."""
    began = time.perf_counter()
    result = json.loads(pdsite("solve", path, "--json", *options))
    return {**result, "whole": time.perf_counter() - began}


def generated(folder: Path, requests: int) -> Path:
    path = folder / f"{requests}-requests.txt"
    if not path.exists():
        pdsite("generate", "--requests", requests, "--seed", 1, "--output", path)
    return path


def first_solution(path: Path) -> str:
    results = [solve(path, "--iterations", 1) for _ in range(REPEATS)]
    first, whole = (median(result[key] for result in results) for key in ("seconds", "whole"))
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000
    return f"{first:.2f} s, and the whole command {whole:.1f} s; at most {megabytes:.0f} MB so far"


def search(path: Path, seconds: float) -> str:
    result = solve(path, "--time-limit", seconds)
    pace = result["iterations"] / result["seconds"]
    return f"{result['vehicles']} vehicles in {seconds} s, at {pace:,.0f} steps per second"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.size", description=__doc__)
    files = parse_with_files(parser).files
    public = [
        files / f"vrp-benchmarks/instances/LiLim/{name}.txt" for name in ("lc101", "lr2_10_3")
    ]
    with tempfile.TemporaryDirectory() as folder:
        for path in [*public, generated(Path(folder), 2500)]:
            print(f"{path.stem}: {first_solution(path)}", flush=True)
        for requests, seconds in SEARCHES:
            path = generated(Path(folder), requests)
            print(f"{path.stem}: {search(path, seconds)}", flush=True)


if __name__ == "__main__":
    main()
