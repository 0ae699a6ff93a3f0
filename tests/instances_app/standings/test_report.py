from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest, rankdata

from instances_app.jobs.experiments import Plan, Setting
from instances_app.models import Instance
from instances_app.standings.report import Report
from instances_app.standings.significance import holm, signed_rank_p

# For each setting and instance, the (vehicles, distance) of its two seeds.
OUTCOMES = [
    [[(2, 100), (2, 104)], [(3, 50), (3, 50)], [(1, 80), (1, 80)], [(1, 11), (1, 11)]],
    [[(3, 90), (2, 100)], [(3, 50), (3, 50)], [(1, 88), (1, 88)], [(1, 10), (1, 10)]],
]


@pytest.fixture
def report(db):
    Instance.objects.update(available=True)
    instances = list(Instance.objects.all()[:4])
    settings = [Setting("lns", label="A"), Setting("ils-mrd", label="B")]
    experiment = Plan("Trial", instances, settings, [1, 2]).queue(None)
    for run in experiment.runs.all():
        outcome = OUTCOMES[run.setting][instances.index(run.instance)][run.seed - 1]
        run.vehicles, run.distance = outcome
        run.state, run.status, run.seconds = "done", "feasible", run.seed
        run.save()
    return Report(experiment)


def test_best_mean_and_spread(report):
    table = report.results()
    first = table.values(table.rows[0])
    assert (first["setting1_distance"], first["setting1_mean_distance"]) == (100, 102)
    assert first["setting1_spread"] == pytest.approx(8**0.5)
    assert (first["setting2_vehicles"], first["setting2_distance"]) == (2, 100)
    assert (first["setting2_mean_vehicles"], first["setting2_seconds"]) == (2.5, 1.5)


def test_vehicles_decide_a_win_before_distance(report):
    table = report.head_to_head.pairs
    pair = table.values(table.rows[0])
    assert (pair["first"], pair["wins"], pair["ties"], pair["losses"]) == ("A", 2, 1, 1)


def test_profile(report):
    assert report.head_to_head.profile() == {"A": [0, 0, 0, 10], "B": [None, 0, 10, 0]}


def test_signed_rank_against_counting():
    # Six differences all on one side: 2 of the 64 sign patterns are as extreme.
    assert signed_rank_p([1, 2, 3, 4, 5, 6, 0]) == pytest.approx(2 / 64)
    assert signed_rank_p([0, 0]) == 1


@given(st.lists(st.integers(-3, 3), max_size=10))
def test_tied_ranks_against_every_way_to_sign_them(differences):
    decided = [d for d in differences if d]
    ranks = rankdata([abs(d) for d in decided])
    observed = abs(sum(rank if d > 0 else -rank for rank, d in zip(ranks, decided, strict=True)))
    sums = [abs(ranks @ signs) for signs in product((-1, 1), repeat=len(decided))]
    assert signed_rank_p(differences) == pytest.approx(sum(s >= observed for s in sums) / len(sums))


def test_equal_differences_give_the_sign_test():
    assert signed_rank_p([1] * 40 + [-1] * 20) == pytest.approx(binomtest(20, 60).pvalue)
    assert signed_rank_p([1] * 170 + [-1] * 130) == pytest.approx(binomtest(130, 300).pvalue, 0.2)


def test_holm():
    assert holm([0.04, 0.01, 0.03]) == pytest.approx([0.06, 0.03, 0.06])
