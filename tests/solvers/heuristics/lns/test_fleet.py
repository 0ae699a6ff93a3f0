import pytest

from solvers.algorithm import Task
from solvers.heuristics.lns import fleet
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.problem.generate import generate_pdptw
from solvers.stop import Stop


def test_the_prices_of_a_large_bank_grow_no_faster_in_sum_than_those_of_a_small_one():
    search = ParallelSearch(Task(generate_pdptw(100, 1), {"threads": 1}, Stop()), executor=None)
    growths = {}
    for vehicles in (2, 8, 100):
        search.leader.start([], vehicles)
        growths[search.leader.missing] = fleet._growth(search)
    unshared = growths.pop(0)
    assert len(growths) == 2 and min(growths) > fleet.SMALL_BANK
    for banked, growth in growths.items():
        assert banked * growth == pytest.approx(fleet.SMALL_BANK * unshared)
