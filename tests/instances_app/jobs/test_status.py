from datetime import timedelta

from django.utils import timezone

from instances_app.jobs.claims import claim, for_slots
from instances_app.jobs.status import (
    QueueStatus,
    free_cores,
    queue_status,
    runs_ahead,
    waiting_for,
    worker_state,
)
from instances_app.models import Experiment, Run, Worker


def test_single_runs_go_first_and_samples_last(queue):
    experiment = Experiment.objects.create(name="Trial", settings=[], seeds=[1])
    kinds = [{"background": True}, {"background": True, "experiment": experiment}, {}]
    runs = [queue(**kind) for kind in 2 * kinds]
    assert [runs_ahead(run) for run in runs] == [4, 2, 0, 5, 3, 1]
    assert [claim(None, for_slots) for _ in range(7)] == [
        *(runs[k] for k in (2, 5, 1, 4, 0, 3)),
        None,
    ]


def test_only_workers_seen_lately_count(queue):
    Worker.objects.create(name="gone", slots=8, seen_at=timezone.now() - timedelta(minutes=1))
    assert worker_state() == "none"
    alive = Worker.objects.create(name="here", slots=2)
    queue(), queue(), queue()
    claim(None, for_slots)
    assert worker_state() == "preparing"
    assert queue_status() == QueueStatus([alive], slots=2, queued=2, running=1)


def test_free_cores_are_those_of_the_smallest_worker_less_the_threads_of_other_runs(queue):
    assert free_cores() == 1
    Worker.objects.create(name="gone", slots=2, seen_at=timezone.now() - timedelta(minutes=1))
    Worker.objects.create(name="small", slots=6), Worker.objects.create(name="large", slots=16)
    assert free_cores() == 6
    queue()
    Run.objects.filter(pk=queue().pk).update(parameters={"threads": 3})
    assert free_cores() == 2
    queue(), queue(), queue()
    assert free_cores() == 1


def test_a_queued_run_says_what_it_waits_for(queue, client):
    first, second = queue(), queue()
    assert waiting_for(first) == "a worker"
    Worker.objects.create(name="here", slots=1)
    for path in ("/", "/runs/", first.get_absolute_url(), f"/api/v1/runs/{first.pk}/"):
        assert "the solvers to compile" in client.get(path).text
    Worker.objects.update(ready=True)
    assert [waiting_for(run) for run in (first, second)] == ["a free worker", "1 earlier run"]
