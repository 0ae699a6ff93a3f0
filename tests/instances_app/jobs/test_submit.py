import math

import pytest
from django.contrib.auth.models import User
from django_q.models import OrmQ

from instances_app.jobs.submit import QuotaExceeded, check, submit
from instances_app.models import Run
from solvers.errors import InputError
from tests.instances_app.jobs.conftest import HALF


def test_check_completes_and_types_the_parameters(line):
    run = Run(instance=line, algorithm="ils-mrd", parameters={"max_iter": "7"}, warm_start=HALF)
    check(run)
    assert run.parameters["max_iter"] == 7
    assert run.parameters["construction"] == "c1"
    assert run.pk is None


@pytest.mark.parametrize(
    ("fields", "culprit"),
    [
        ({"algorithm": "magic"}, "algorithm"),
        ({"algorithm": "root-bound"}, "algorithm"),
        ({"parameters": {"colour": 1}}, "parameters"),
        ({"parameters": [1]}, "parameters"),
        ({"parameters": {"threads": 0}}, "threads"),
        ({"time_limit": 0}, "time_limit"),
        ({"time_limit": math.nan}, "time_limit"),
        ({"time_limit": 1e6}, "time_limit"),
        ({"iterations": 0}, "iterations"),
        ({"seed": 2**31}, "seed"),
        ({"objective": "fun"}, "objective"),
        ({"fleet": 0}, "fleet"),
        ({"fleet": 3}, "fleet"),
        ({"warm_start": [[2, 1]]}, "warm_start"),
        ({"warm_start": [["1", "2"]]}, "warm_start"),
    ],
)
def test_one_bad_run_is_named_and_none_is_queued(line, fields, culprit):
    with pytest.raises(InputError) as caught:
        submit([Run(instance=line, **{"algorithm": "lns"} | given) for given in ({}, fields)])
    assert caught.value.field == culprit
    assert not Run.objects.exists()
    assert not OrmQ.objects.exists()


def test_an_instance_without_its_file_is_refused(line):
    line.available = False
    with pytest.raises(InputError, match="has not been imported"):
        check(Run(instance=line, algorithm="lns"))


def test_many_runs_are_written_in_batches(line, django_assert_max_num_queries):
    with django_assert_max_num_queries(50):
        runs = submit([Run(instance=line, algorithm="lns", seed=seed) for seed in range(1000)])
    assert {run.pk for run in runs} == set(Run.objects.values_list("pk", flat=True))
    assert len(runs) == 1000
    assert OrmQ.objects.count() == 1


def test_the_quota_counts_unfinished_seconds_times_threads(queue, settings):
    settings.QUEUED_SECONDS_PER_USER, settings.UNLIMITED_RUN_SECONDS = 100, 30
    user = User.objects.create(username="user")
    queue(owner=user)
    threaded = queue(owner=user, time_limit=20, parameters={"threads": 3})
    with pytest.raises(QuotaExceeded):
        queue(owner=user, time_limit=6, parameters={"threads": 2})
    queue(owner=user, time_limit=10)
    Run.objects.filter(pk=threaded.pk).update(state="done")
    queue(owner=user, time_limit=60)
    assert Run.objects.count() == 4


def test_staff_and_local_users_have_no_quota(queue, settings):
    settings.QUEUED_SECONDS_PER_USER = 1
    queue(owner=User.objects.create(username="staff", is_staff=True), time_limit=9)
    queue(time_limit=9)
    assert Run.objects.count() == 2
