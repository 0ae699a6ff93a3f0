"""Time every page and API list on a scratch database of the fetched sets and many runs.

    python -m benchmarks.pages FOLDER_OF_PUBLIC_FILES --runs 10000 100000

The runs are filler: copies of the imported solutions, with made-up times and worse distances.
"""

import argparse
import os
import random
import statistics
import tempfile
import time
from pathlib import Path

import django

FETCHED = ("vrp-benchmarks", "PDTSP")  # the folders of the sets that a site fetches
RUNS_PER_EXPERIMENT = 1000
ADDRESSES = [
    "/",
    "/leaderboard/",
    "/leaderboard/?set=li-lim&size=100",
    "/leaderboard/?set=li-lim&algorithm=lns&sort=-gap",
    "/leaderboard/?set=dumitrescu",
    "/compare/?set=li-lim&method=published:Ropke06&method=run:ils-mrd&method=run:lns",
    "/thesis/1/",
    "/thesis/8/",
    "/thesis/14/",
    "/instances/",
    "/instances/{large}/",
    "/runs/",
    "/runs/?state=done&algorithm=lns&q=lr1",
    "/runs/?sort=-seconds",
    "/runs/new/",
    "/runs/{run}/",
    "/solutions/{solution}/",
    "/experiments/",
    "/experiments/new/",
    "/experiments/{experiment}/",
    "/status/",
    *(f"/api/v1/{name}/" for name in ("instances", "runs", "solutions", "experiments")),
    "/api/v1/leaderboard/",
]


def add_runs(total: int) -> None:
    """Add experiments of finished runs until there are `total` runs."""
    from instances_app.models import Experiment, Run, Solution

    rng = random.Random(total)
    records = list(
        Solution.objects.filter(origin="import", instance__objective="vehicles").records()
    )
    algorithms = ["lns", "ils-mrd"]
    while Run.objects.count() < total:
        settings = [{"label": name} for name in algorithms]
        experiment = Experiment.objects.create(
            name="Filler", settings=settings, seeds=[1, 2, 3, 4, 5], objective="vehicles"
        )
        sources = rng.sample(records, RUNS_PER_EXPERIMENT // 10) * 10
        runs = []
        for index, source in enumerate(sources):
            setting, seconds = 2 * index // len(sources), rng.uniform(1, 60)
            distance = source.distance * rng.choice([1, rng.uniform(1, 1.05)])
            runs.append(
                Run(
                    instance_id=source.instance_id,
                    algorithm=algorithms[setting],
                    experiment=experiment,
                    setting=setting,
                    objective="vehicles",
                    state="done",
                    status="feasible",
                    vehicles=source.vehicles,
                    distance=distance,
                    cost=distance,
                    lower_bound=0.9 * source.distance if source.vehicles == 1 else None,
                    seconds=seconds,
                    result={"routes": source.routes, "unserved": [], "distance": distance},
                    trace=[
                        [seconds * k / 50, source.vehicles, distance, 0, None] for k in range(50)
                    ],
                )
            )
        Run.objects.bulk_create(runs)
        copied = (
            "instance_id",
            "vehicles",
            "ranked_vehicles",
            "duration",
            "waiting",
            "digest",
            "routes",
        )
        Solution.objects.bulk_create(
            Solution(
                **{name: getattr(source, name) for name in copied},
                run=run,
                origin="run",
                method=run.algorithm,
                distance=run.distance or 0,
                cost=run.distance or 0,
                score=run.distance or 0,
                seconds=run.seconds,
                found_on=run.created_at.date(),
            )
            for source, run in zip(sources, runs, strict=True)
        )


def time_pages(repeats: int) -> None:
    from django.test import Client

    from instances_app.models import Run

    run = Run.objects.filter(instance__size=1000).latest("pk")
    ids = {"run": run.pk, "solution": run.solution.pk, "large": run.instance_id}
    client = Client(SERVER_NAME="localhost")
    for address in ADDRESSES:
        times = []
        for _ in range(repeats):
            start = time.perf_counter()
            response = client.get(address.format(**ids, experiment=run.experiment_id))
            times.append(time.perf_counter() - start)
            assert response.status_code == 200, address
        print(f"{1000 * statistics.median(times):6.0f} ms  {address}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="?", default=os.environ.get("PDSITE_BENCHMARKS"))
    parser.add_argument("--runs", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--repeats", type=int, default=9)
    options = parser.parse_args()
    if options.files is None:
        parser.error("name the folder of the public files, or set PDSITE_BENCHMARKS")
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(PDSITE_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="pdsite.settings")
        os.environ.pop("DATABASE_URL", None)
        django.setup()
        from django.core.management import call_command

        start = time.perf_counter()
        call_command("import_data", *(options.files / name for name in FETCHED))
        print(f"Migrating and importing took {time.perf_counter() - start:.1f} s")
        for total in options.runs:
            add_runs(total)
            print(f"\nMedian of {options.repeats} requests with {total:,} runs")
            time_pages(options.repeats)


if __name__ == "__main__":
    main()
