"""The named sets of public instances, and the values that results are held against."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from solvers.formats import read_instance, read_solution, walk
from solvers.installation import data_dir
from solvers.verify import verify

CATALOG = Path(__file__).parents[1] / "instances_app/catalog"
ROUNDING = 0.01  # published distances are rounded or cut to two decimals
VEHICLE_COST = 10_000  # in Ropke and Cordeau's values
PANEL_C = """
    lc1_4_4 lc2_4_9 lr1_4_9 lr2_4_6 lrc1_4_7 lrc2_4_5 lc1_6_8 lc2_6_3 lr1_6_5 lr2_6_2 lrc1_6_9
    lrc2_6_7 lc1_8_10 lc2_8_7 lr1_8_2 lr2_8_9 lrc1_8_4 lrc2_8_6 lc1_10_9 lc2_10_4 lr1_10_7 lr2_10_5
    lrc1_10_6 lrc2_10_1
"""


@dataclass(frozen=True)
class Case:
    path: Path
    vehicles: int  # of the record
    distance: float

    @property
    def name(self) -> str:
        return self.path.stem


@dataclass(frozen=True)
class BenchmarkSet:
    seconds: float  # for each instance
    cases: Callable[[Path], list[Case]]  # given the folder of the public files


def _rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def _sintef(benchmark: str, pattern: str, root: Path) -> list[Case]:
    folder = root / "vrp-benchmarks"
    files = folder / "instances" / benchmark
    files = files if files.is_dir() else _unpacked(root.parent / "archives", benchmark)
    return [
        Case(files / f"{name}.txt", int(row["routes"]), float(row["distance"]))
        for row in _rows(folder / "tables.csv")
        if row["benchmark"] == benchmark and re.fullmatch(pattern, name := row["instance"])
    ]


def _unpacked(mirror: Path, benchmark: str) -> Path:
    """The instances of a set that only the mirror of the whole archive has."""
    folder = data_dir() / "benchmarks" / benchmark
    folder.mkdir(parents=True, exist_ok=True)
    for archive in mirror.glob("*/vrp-benchmarks/archive/*.zip"):
        for name, load in walk(archive):
            if f"/instances/{benchmark}/" in name and not (folder / Path(name).name).exists():
                (folder / Path(name).name).write_bytes(load())
    return folder


_li_lim = partial(_sintef, "LiLim")


def _measured(instance: Path, solution: Path) -> Case:
    verdict = verify(read_instance(instance), read_solution(solution).routes)
    return Case(instance, verdict.vehicles, verdict.distance)


def _sartori(root: Path) -> list[Case]:
    folder = root / "sartori-buriol"
    return [
        _measured(path, next(folder.glob(f"solutions/{path.stem}.*")))
        for path in sorted(folder.glob("instances/*-n100-*"))
    ]


def _cities(root: Path) -> list[Case]:
    folder = root / "sartori-buriol-large"
    return [
        Case(
            folder / f"instances/{row['name']}.txt",
            int(row["best_vehicles"]),
            float(row["best_cost"]),
        )
        for row in _rows(folder / "panel.csv")
    ]


def _more_cities(root: Path) -> list[Case]:
    """Against the best published values."""
    rows = _rows(CATALOG / "published/sartori-buriol.csv")
    return [
        min(
            (Case(path, int(row["vehicles"]), float(row["value"])) for row in its),
            key=lambda case: (case.vehicles, case.distance),
        )
        for path in sorted(root.glob("sartori-buriol-more/*.txt"))
        if (its := [row for row in rows if row["instance"] == path.stem])
    ]


def _ropke_cordeau(root: Path) -> list[Case]:
    """Against upper bounds, some of them loose."""
    folder = root / "ropke-cordeau"
    values = {row["instance"]: float(row["cutoff"]) for row in _rows(folder / "cutoffs.csv")}
    return [
        Case(folder / f"{name}.txt", int(value // VEHICLE_COST), value % VEHICLE_COST)
        for name, value in values.items()
    ]


def _tours(folder: str, root: Path, spread: int | None = None) -> list[Case]:
    """By size and name. A `spread` takes that many at even steps, from the first to the last."""
    files = (root / "PDTSP/instances" / folder).rglob("*.*")
    paths = [path for path in files if path.suffix != ".sol"]
    paths.sort(key=lambda path: (read_instance(path).size, path.name))
    if spread and paths:
        paths = [paths[round(i)] for i in np.linspace(0, len(paths) - 1, spread)]
    return [_measured(path, path.with_suffix(".sol")) for path in paths]


def with_thesis_records(cases: list[Case]) -> list[Case]:
    """The cases in the thesis's Tables 1 to 6, with the best values known in 2009."""
    rows = {row["instance"]: row for row in _rows(CATALOG / "thesis/tables_01_06.csv")}
    return [
        Case(case.path, int(row["best_vehicles"]), float(row["best_distance"]))
        for case in cases
        if (row := rows.get(case.name))
    ]


SETS = {
    "li-lim-100": BenchmarkSet(3, partial(_li_lim, r"[a-z]+\d{3}")),
    "li-lim-200": BenchmarkSet(10, partial(_li_lim, r".*_2_\d+")),
    "panel-a": BenchmarkSet(10, partial(_li_lim, r".*_2_(3|7|10)")),
    "panel-b": BenchmarkSet(60, partial(_li_lim, r".*_10_3")),
    "panel-c": BenchmarkSet(60, partial(_li_lim, "|".join(PANEL_C.split()))),
    "li-lim": BenchmarkSet(60, partial(_li_lim, ".*")),
    "gehring-homberger-200": BenchmarkSet(10, partial(_sintef, "GehringHomberger", r".*_2_\d+")),
    "gehring-homberger": BenchmarkSet(60, partial(_sintef, "GehringHomberger", ".*")),
    "cities": BenchmarkSet(60, _cities),
    "more-cities": BenchmarkSet(60, _more_cities),
    "ropke-cordeau": BenchmarkSet(3, _ropke_cordeau),
    "sartori-100": BenchmarkSet(5, _sartori),
    "dumitrescu": BenchmarkSet(1, partial(_tours, "Dumitrescu")),
    "renaud-20": BenchmarkSet(10, partial(_tours, "RBO00", spread=20)),
    "renaud": BenchmarkSet(10, partial(_tours, "RBO00")),
}
