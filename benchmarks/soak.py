"""Short runs on two clusters, under random kills and concurrent readers.

    python -m benchmarks.soak                 # on SQLite
    .ci/postgres python -m benchmarks.soak    # on PostgreSQL

Fails unless every run ends exactly once, no page gives a server error and no process is left.
"""

import argparse
import random
import statistics
import sys
import threading
import time
from collections import Counter
from contextlib import suppress
from datetime import datetime
from http.client import HTTPException
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.error import HTTPError

import psutil

from solvers.problem.generate import generate_pdptw
from tests.databases import Database, SQLite, scratch_database
from tests.processes import PATIENCE, Service, Site, is_running, open_url, wait_for

READERS = 3
RUN_SECONDS = 0.5
SECONDS_BETWEEN_KILLS = 2.0  # on average
PAGES = (
    *("", "leaderboard/", "runs/", "runs/{run}/", "instances/{instance}/", "status/"),
    *("api/v1/runs/", "api/v1/runs/{run}/", "api/v1/leaderboard/"),
)
# What is killed, by its title in `ps`. No title stands for the command itself.
VICTIMS = {
    "solver": "solver of run",
    "worker": "processing|idle",
    "pusher or monitor": "pusher|monitor",
    "cluster": "pdsite cluster",
    "web server": "pdsite web",
    "whole command": None,
}
UNFINISHED = "state IN ('queued', 'running')"


class Soak:
    def __init__(self, site: Site, worker: Service, database: Database, seed: int) -> None:
        self.site, self.worker, self.database = site, worker, database
        self.random = random.Random(seed)
        self.instance = site.upload(generate_pdptw(25, seed))
        self.runs: list[int] = []
        self.kills: Counter[str] = Counter()
        self.answers: list[int | None] = []  # HTTP statuses; None while the site is down
        self.seen: set[psutil.Process] = set()
        self.over = threading.Event()

    def time_the_calm(self, runs: int) -> None:
        """Overhead and cancelling, one run at a time, before anything is killed."""
        overheads, cancels = [], []
        for _ in range(runs):
            run = self.site.ended(self.site.submit(self.instance, time_limit=RUN_SECONDS))
            start, end = (datetime.fromisoformat(run[key]) for key in ("created_at", "finished_at"))
            overheads.append((end - start).total_seconds() - run["result"]["seconds"])
            cancels.append(self._time_a_cancel())
        for name, seconds in (("Overhead per run", overheads), ("Cancelling", cancels)):
            print(f"{name}: median {statistics.median(seconds):.2f} s, most {max(seconds):.2f} s")

    def storm(self, runs: int) -> None:
        _record_endings(self.database)
        started = time.monotonic()
        self.runs = [
            self.site.submit(self.instance, time_limit=RUN_SECONDS, seed=seed)
            for seed in range(runs)
        ]
        readers = [threading.Thread(target=self._read, daemon=True) for _ in range(READERS)]
        for reader in readers:
            reader.start()
        # The kills stop when the queue first empties, so that the soak does too.
        while self._count("state = 'queued'") and time.monotonic() < started + 60 + 3 * runs:
            time.sleep(self.random.uniform(0, 2 * SECONDS_BETWEEN_KILLS))
            self._kill_something()
        wait_for(lambda: not self._count(UNFINISHED))
        self.over.set()
        for reader in readers:
            reader.join()
        print(f"{runs} runs in {time.monotonic() - started:.0f} s")

    def faults(self) -> list[str]:
        """Print the figures and return what went wrong. The processes must have been stopped."""
        rows = self.database.query(
            "SELECT r.state, r.attempts, r.error, r.distance, s.distance FROM instances_app_run r "
            f"LEFT JOIN instances_app_solution s ON s.run_id = r.id WHERE r.id >= {self.runs[0]}"
        )
        endings = sorted(run for (run,) in self.database.query("SELECT run FROM endings"))
        statuses = Counter(self.answers)
        print("Kills:", dict(self.kills))
        print("Runs by state and attempts:", dict(Counter(row[:2] for row in rows)))
        print("Pages by status:", dict(statuses))
        checks = {
            "a run did not end exactly once": endings == self.runs,
            "a run failed before its third attempt": all(
                state == "done" or (attempts == 3 and error) for state, attempts, error, *_ in rows
            ),
            "a result and its solution differ": all(
                found == stored is not None for state, *_, found, stored in rows if state == "done"
            ),
            "a page gave an error": set(statuses) - {None} == {200},
            "a process was left running": not any(map(is_running, self.seen)),
        }
        return [fault for fault, passed in checks.items() if not passed]

    def _time_a_cancel(self) -> float:
        run = self.site.submit(self.instance, time_limit=60)
        wait_for(lambda: self._count(f"id = {run} AND distance IS NOT NULL"))
        started = time.monotonic()
        self.site.api(f"runs/{run}/cancel/", {})
        self.site.ended(run)
        return time.monotonic() - started

    def _count(self, condition: str) -> int:
        query = f"SELECT count(*) FROM instances_app_run WHERE {condition}"
        return self.database.query(query)[0][0]

    def _kill_something(self) -> None:
        service = self.random.choice([self.site, self.worker])
        kind, title = self.random.choice(list(VICTIMS.items()))
        self.seen.update(service.processes())
        if title is None:
            service.process.kill()
            service.process.wait()
            service.start()
            self.kills[kind] += 1
        elif victims := service.processes(title):
            with suppress(psutil.NoSuchProcess):
                self.random.choice(victims).kill()
                self.kills[kind] += 1

    def _read(self) -> None:
        while not self.over.wait(0.2):
            page = random.choice(PAGES).format(run=random.choice(self.runs), instance=self.instance)
            try:
                with open_url(self.site.url + page, timeout=PATIENCE) as response:
                    response.read()
                    self.answers.append(response.status)
            except HTTPError as error:
                self.answers.append(error.code)
            except (OSError, HTTPException):
                self.answers.append(None)


def _record_endings(database: Database) -> None:
    """Have the database itself note each write that ends a run or touches an ended one."""
    database.query("CREATE TABLE endings (run bigint)")
    trigger = (
        "CREATE TRIGGER note_ending AFTER UPDATE ON instances_app_run FOR EACH ROW "
        f"WHEN (NOT (new.{UNFINISHED} AND old.{UNFINISHED}))"
    )
    note = "INSERT INTO endings VALUES (new.id);"
    if isinstance(database, SQLite):
        database.query(f"{trigger} BEGIN {note} END")
    else:
        body = f"$$ BEGIN {note} RETURN NULL; END $$ LANGUAGE plpgsql"
        database.query(f"CREATE FUNCTION note_ending() RETURNS trigger AS {body}")
        database.query(f"{trigger} EXECUTE FUNCTION note_ending()")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--runs", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--stale-seconds", default="20", help="sets PDSITE_STALE_SECONDS")
    options = parser.parse_args()
    env = {"PDSITE_STALE_SECONDS": options.stale_seconds}
    with TemporaryDirectory() as folder, scratch_database(Path(folder)) as database:
        site = Site(Path(folder, "site"), workers=2, env=env, database_url=database.url)
        worker = Service(
            Path(folder, "worker"), "worker", "--workers", 2, env=env, database_url=database.url
        )
        with site, worker:
            site.wait_for_workers()
            worker.wait_for_workers()
            soak = Soak(site, worker, database, options.seed)
            soak.time_the_calm(max(1, options.runs // 25))
            soak.storm(options.runs)
        time.sleep(0.5)  # for the kernel to finish with the killed
        if faults := soak.faults():
            sys.exit("\n".join([site.log, worker.log, *faults]))
    print("Every run ended exactly once.")


if __name__ == "__main__":
    main()
