import pytest
from django_q.models import OrmQ
from django_q.signing import SignedPackage

from instances_app.jobs.cancel import cancel
from instances_app.jobs.claims import beat, claim, for_slots, give_back
from instances_app.jobs.recovery import Patrol
from instances_app.jobs.solving import Attempt
from instances_app.jobs.wake import TASK, WakeUps
from instances_app.jobs.work import work
from instances_app.models import Run, Solution, Worker
from solvers.problem.solution import Outcome
from tests.instances_app.jobs.conftest import LONG, SHORT


@pytest.fixture
def patrol(db, settings):
    settings.STALE_SECONDS = 5
    return Patrol(Worker(name="here", slots=2))


def state_after(patrol, rounds):
    for _ in range(rounds):
        patrol.make_round()
    return Run.objects.get().state


def test_a_run_is_taken_back_only_after_an_unbroken_silence(queue, patrol):
    queue()
    run = claim(None, for_slots)
    assert state_after(patrol, 5) == "running"
    assert beat(run)
    assert state_after(patrol, 5) == "running"
    assert state_after(patrol, 1) == "queued"
    assert not beat(run)


def test_a_run_whose_workers_keep_dying_fails_with_the_reason(queue, patrol):
    queue()
    states = [claim(None, for_slots) and state_after(patrol, 6) for _ in range(3)]
    assert states == ["queued", "queued", "failed"]
    assert "its worker died" in Run.objects.get().error


def test_a_cancelled_run_does_not_wait_long_for_a_dead_worker(queue, patrol):
    queue()
    claim(None, for_slots)
    cancel(Run.objects.all())
    assert state_after(patrol, 3) == "cancelled"


@pytest.mark.parametrize("successor", [lambda: None, lambda: claim(None, for_slots), work])
def test_a_late_write_changes_nothing(queue, successor):
    scripts = [lambda task: Outcome(LONG)]
    queue(lambda task: scripts[-1](task))
    given_up = claim(None, for_slots)
    give_back(given_up)
    successor()
    before = list(Run.objects.values()), list(Solution.objects.values())
    scripts.append(lambda task: Outcome(SHORT))
    Attempt(given_up).execute()
    assert (list(Run.objects.values()), list(Solution.objects.values())) == before


def test_a_duplicate_message_changes_nothing(queue):
    queue(lambda task: Outcome(SHORT))
    work()
    before = list(Run.objects.values())
    work()
    assert list(Run.objects.values()) == before


def test_lost_messages_are_replaced_once(queue, patrol):
    queue()
    OrmQ.objects.all().delete()
    state_after(patrol, 3)
    assert OrmQ.objects.count() == 2


def test_a_message_signed_with_another_key_still_wakes_a_worker(queue, patrol):
    queue()
    OrmQ.objects.update(payload="from a site with another secret")
    [(_, package)] = WakeUps(patrol.worker.pk).dequeue()
    task = SignedPackage.loads(package)
    assert (task["func"], task["args"]) == (TASK, (patrol.worker.pk,))


def test_a_cluster_is_stuck_if_it_is_ready_and_leaves_work_waiting(queue, patrol):
    queue()
    state_after(patrol, 9)
    assert not patrol.cluster_is_stuck
    Worker.objects.update(ready=True)
    state_after(patrol, 6)
    assert patrol.cluster_is_stuck


def test_retiring_gives_back_only_the_workers_own_runs(queue, patrol):
    patrol.make_round()
    queue(), queue()
    claim(patrol.worker.pk, for_slots), claim(None, for_slots)
    patrol.retire()
    rows = Run.objects.order_by("id").values_list("state", "attempts")
    assert list(rows) == [("queued", 0), ("running", 1)]
    assert not Worker.objects.exists()
