"""Real processes are killed, frozen and cut off, and no run is lost, stuck or counted twice."""

import signal
import time
from contextlib import suppress

import psutil
import pytest

from solvers.problem.generate import generate_pdptw
from tests.processes import Site, is_running, wait_for

STALE_SECONDS = 4


@pytest.fixture(scope="module")
def started_site(tmp_path_factory, database):
    # SQLite gives up on a lock after a second here, so that a short outage is felt.
    url = database.url + ("?timeout=1" if database.url.startswith("sqlite") else "")
    env = {"PDSITE_STALE_SECONDS": str(STALE_SECONDS)}
    with Site(tmp_path_factory.mktemp("site"), workers=2, env=env, database_url=url) as site:
        site.instance = site.upload(generate_pdptw(15, seed=1))
        yield site


@pytest.fixture
def site(started_site):
    if started_site.process.poll() is not None:
        started_site.start()
    started_site.wait_for_workers()
    return started_site


@pytest.fixture
def row(database):
    def row(run, columns):
        return database.query(f"SELECT {columns} FROM instances_app_run WHERE id = {run}")[0]

    return row


@pytest.fixture
def long_run(site, row):
    """A run that has stored routes, and its solver. It must end with routes at least as good."""
    run = site.submit(site.instance, time_limit=600)
    wait_for(lambda: row(run, "status") == ("feasible",))
    score = row(run, "vehicles, distance")
    yield run, solver_of(site, run)
    if site.process.poll() is not None:
        site.start()
    site.api(f"runs/{run}/cancel/", {})
    ended = site.ended(run)
    assert ended["state"] == "cancelled"
    assert (ended["result"]["vehicles"], ended["result"]["distance"]) <= score
    assert site.api(f"solutions/{ended['solution']}/")["distance"] == ended["result"]["distance"]
    wait_for(lambda: not site.processes("solver"))


def solver_of(site, run):
    [solver] = wait_for(lambda: site.processes(rf"solver of run {run}\b"))
    with suppress(psutil.NoSuchProcess):
        solver.nice(19)  # it only marks time, and other tests need the cores
    return solver


@pytest.mark.parametrize("victim", ["solver", "worker", "cluster", "serve"])
def test_after_a_kill_no_solver_is_left_and_the_run_is_retried(site, long_run, row, victim):
    run, solver = long_run
    family = dict(
        zip(["solver", "worker", "cluster", "serve"], [solver, *solver.parents()[:3]], strict=True)
    )
    doomed = [family[victim], *family[victim].children(recursive=True)]
    family[victim].kill()
    wait_for(lambda: not any(map(is_running, doomed)))
    if victim == "serve":
        site.process.wait()
        site.start()
    wait_for(lambda: row(run, "state, attempts") == ("running", 2), 60)
    assert solver_of(site, run) != solver


def test_killing_the_idle_parts_disturbs_nothing(site, long_run, row):
    run, solver = long_run
    wait_for(lambda: site.processes("idle"))
    for process in site.processes("idle|pusher|monitor|web"):
        process.kill()
    assert site.ended(site.submit(site.instance, iterations=10))["state"] == "done"
    assert is_running(solver)
    assert row(run, "state, attempts") == ("running", 1)


def test_a_frozen_worker_is_replaced_and_steps_aside_when_it_wakes(site, long_run, row, database):
    run, solver = long_run
    worker = solver.parent()
    with database.runs_locked():  # so that it is not frozen in the middle of a write
        worker.suspend()
        wait_for(lambda: worker.status() == psutil.STATUS_STOPPED)
    try:
        wait_for(lambda: row(run, "state, attempts") == ("running", 2), 60)
    finally:
        worker.resume()
    wait_for(lambda: not is_running(solver))
    assert row(run, "state, attempts") == ("running", 2)


def test_a_result_outlasts_a_database_outage(site, database, row):
    run = site.submit(site.instance, time_limit=2)
    solver = solver_of(site, run)
    with database.outage():
        wait_for(lambda: not is_running(solver))
        time.sleep(STALE_SECONDS)
    wait_for(lambda: row(run, "state") != ("running",))
    assert row(run, "state, attempts, status") == ("done", 1, "feasible")
    assert "Waiting for the database" in site.log


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_everything_and_requeues_the_run(site, long_run, row, database, number):
    everything = site.processes()
    site.process.send_signal(number)
    assert site.process.wait(10) == 0
    wait_for(lambda: not any(map(is_running, everything)), 10)
    assert row(long_run[0], "state, attempts") == ("queued", 0)
    assert not database.query(
        f"SELECT 1 FROM instances_app_worker WHERE name LIKE '%:{site.process.pid}'"
    )
