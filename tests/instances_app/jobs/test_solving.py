import math
import os
import signal
import time

import psutil
import pytest

from instances_app.jobs import solving
from instances_app.jobs.cancel import cancel
from instances_app.jobs.fetch import start_fetch
from instances_app.jobs.incumbent import TRACE_ROWS
from instances_app.jobs.work import work
from instances_app.models import Run, Solution
from solvers.problem.solution import Outcome
from tests.instances_app.jobs.conftest import HALF, LONG, SHORT


def finish(run):
    work()
    run.refresh_from_db()
    assert run.token is run.best is None
    assert not [child for child in psutil.Process().children() if "solver" in child.name()]
    return run


def hang(task):
    task.report(LONG)
    time.sleep(600)


def search_until_stopped(task):
    task.report(LONG)
    while not task.stop.reached():
        time.sleep(0.01)
    return Outcome(SHORT, iterations=5)


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def test_a_run_ends_with_its_result_trace_and_solution(queue):
    def script(task):
        task.report(HALF, bound=-math.inf)
        task.report(LONG, bound=3)
        return Outcome(SHORT, 8, optimal=True, details={"cuts": {"subtour": 2, "order": 5}})

    run = finish(queue(script))
    assert (run.state, run.attempts, run.error) == ("done", 1, "")
    assert (run.status, run.vehicles, run.distance, run.lower_bound) == ("optimal", 1, 8, 8)
    assert run.cuts == 7
    assert [row[1:] for row in run.trace] == [[1, 4, 1, None], [1, 10, 0, 3], [1, 8, 0, 8]]
    assert run.result["routes"] == run.solution.routes == SHORT
    assert run.machine and run.version


def test_the_solver_is_given_what_was_asked(queue):
    def script(task):
        given = [task.seed, task.objective, task.warm_start, task.parameters, task.problem.fleet]
        return Outcome(
            SHORT, details={"given": [*given, task.stop.time_limit, task.stop.iterations]}
        )

    asked = {"seed": 9, "objective": "distance", "warm_start": HALF, "parameters": {"threads": 2}}
    asked |= {"fleet": 2, "time_limit": 50, "iterations": 7}
    assert finish(queue(script, **asked)).result["details"]["given"] == list(asked.values())


def test_incomplete_routes_are_a_result_but_no_solution(queue):
    run = finish(queue(lambda task: Outcome(HALF)))
    assert (run.state, run.status) == ("done", "unknown")
    assert [request["pickup"] for request in run.result["unserved"]] == [3]
    assert not Solution.objects.exists()


def test_routes_that_the_checker_rejects_fail_the_run(queue):
    run = finish(queue(lambda task: Outcome([[2, 1, 3, 4]])))
    assert (run.state, run.attempts, run.result) == ("failed", 1, None)
    assert "the checker rejected" in run.error
    assert not Solution.objects.exists()


def test_a_failed_run_says_why_and_keeps_its_progress_in_the_usual_shape(queue):
    usual = finish(queue(lambda task: Outcome(LONG, 5))).result
    run = finish(queue(lambda task: task.report(LONG, 5) or 1 / 0))
    assert (run.state, run.error) == ("failed", "ZeroDivisionError: division by zero")
    assert run.result | {"seconds": 0} == usual | {"seconds": 0}
    assert run.solution.distance == 10


def test_a_solver_that_keeps_dying_gets_three_attempts(queue):
    run = finish(queue(lambda task: task.report(LONG) or die()))
    assert (run.state, run.attempts) == ("failed", 3)
    assert "3 attempts" in run.error and "signal 9" in run.error
    assert run.result["routes"] == run.solution.routes == LONG


@pytest.mark.parametrize(("first", "second"), [(SHORT, LONG), (LONG, SHORT), (SHORT, HALF)])
def test_a_retry_starts_afresh_and_the_better_routes_are_kept(queue, tmp_path, first, second):
    def script(task):
        assert task.warm_start is None
        if not (tmp_path / "tried").exists():
            (tmp_path / "tried").touch()
            task.report(first, bound=6)
            die()
        return Outcome(second, lower_bound=2)

    run = finish(queue(script))
    assert (run.state, run.attempts, run.status) == ("done", 2, "feasible")
    assert run.result["routes"] == run.solution.routes == SHORT
    assert (run.distance, run.lower_bound, run.result["gap"]) == (8, 6, 25)
    assert ("routes_from_an_earlier_attempt" in run.result["details"]) == (first == SHORT)


def test_a_solver_that_overruns_is_ended(queue, settings, after_progress):
    after_progress(lambda: setattr(settings, "OVERRUN_SECONDS", 0))
    run = finish(queue(hang, time_limit=0.1))
    assert (run.state, run.attempts, run.distance) == ("failed", 1, 10)
    assert "overran its time limit of 0.1 s" in run.error


def test_a_solver_that_takes_too_much_memory_is_ended(queue, settings):
    def script(task):
        task.report(LONG)
        hoard = b"x" * (400 << 20)
        time.sleep(len(hoard))

    memory = psutil.Process().memory_info()  # a fork starts without the pages of the libraries
    settings.RUN_MEMORY_MB = (memory.rss - getattr(memory, "shared", 0)) / 2**20 + 250
    run = finish(queue(script, time_limit=60))
    assert (run.state, run.attempts, run.distance) == ("failed", 1, 10)
    assert "memory limit" in run.error


def test_a_run_without_a_time_limit_is_given_none_but_is_stopped(queue, settings):
    settings.UNLIMITED_RUN_SECONDS = 0.1
    run = finish(queue(lambda task: task.stop.unlimited and search_until_stopped(task)))
    assert (run.state, run.distance) == ("done", 8)
    assert run.error.startswith("Stopped after 0.1 s")


def test_progress_is_stored_while_the_result_waits(queue, after_progress, monkeypatch):
    def look_and_cancel():
        seen.extend(Run.objects.values_list("state", "distance", "solution__distance", "result"))
        assert cancel(Run.objects.all()) == 1

    seen = []
    monkeypatch.setattr(solving, "CANCEL_SECONDS", 60)
    after_progress(look_and_cancel)
    run = finish(queue(search_until_stopped))
    assert seen == [("running", 10, 10, None)]
    assert (run.state, run.result["iterations"], run.solution.distance) == ("cancelled", 5, 8)


def test_a_solver_that_ignores_a_cancel_is_ended(queue, after_progress):
    after_progress(lambda: cancel(Run.objects.all()))
    run = finish(queue(hang))
    assert (run.state, run.error, run.result["routes"]) == ("cancelled", "", LONG)


def test_cancelling_ends_a_queued_run_at_once_and_leaves_an_ended_one(queue):
    ended = finish(queue(lambda task: Outcome(SHORT)))
    waiting = queue()
    assert cancel(Run.objects.active()) == 1
    assert cancel(Run.objects.all()) == 0
    assert (finish(waiting).state, waiting.attempts, finish(ended).state) == (
        "cancelled",
        0,
        "done",
    )


def test_deleting_a_run_ends_its_solver(queue, after_progress):
    after_progress(Run.objects.all().delete)
    queue(hang)
    work()
    assert not Run.objects.exists()
    assert not Solution.objects.exists()


def test_a_long_trace_is_thinned_and_keeps_its_ends(queue):
    def script(task):
        for step in range(2000):
            task.report(bound=step / 1000)
        return Outcome(lower_bound=2)

    run = finish(queue(script))
    bounds = [row[4] for row in run.trace]
    assert TRACE_ROWS / 2 <= len(bounds) <= TRACE_ROWS
    assert bounds == sorted(set(bounds))
    assert (run.status, bounds[0], bounds[-1]) == ("bound", 0, 2)


def test_a_sample_gives_its_slot_to_a_run_and_starts_again(queue, after_progress, tmp_path):
    def script(task):
        task.report(SHORT)
        while task.seed == 1 and not (tmp_path / "solved").exists():
            time.sleep(0.01)
        (tmp_path / "solved").touch()
        return Outcome(SHORT)

    queue(script, background=True)
    after_progress(lambda: queue(script, seed=2))
    work()
    own, sample = Run.objects.order_by("finished_at")
    assert (own.seed, own.state, sample.state, sample.attempts) == (2, "done", "done", 1)


def test_a_fetch_takes_no_slot(queue):
    download, run = start_fetch(None), queue(lambda task: Outcome(SHORT))
    work()
    download.refresh_from_db(), run.refresh_from_db()
    assert (download.state, run.state) == ("queued", "done")
