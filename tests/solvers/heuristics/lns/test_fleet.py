import pytest

from solvers.algorithm import Task
from solvers.heuristics.lns import fleet
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.schedule import MOST_GROWTH
from solvers.heuristics.lns.sharing import advance
from solvers.problem.generate import generate_pdptw
from solvers.solve import solve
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


def test_prices_hurry_only_after_slow_ones_have_had_their_whole_wait(monkeypatch):
    rounds = []

    def noting(search, until, **options):
        rounds.append((search.leader.schedule.growth, fleet._growth(search)))
        advance(search, until, **options)

    def noted_rounds():
        rounds.clear()
        solve(generate_pdptw(50, 1), "lns", iterations=200_000, parameters={"threads": 1})
        return list(rounds)

    monkeypatch.setattr(fleet, "advance", noting)
    both = noted_rounds()
    monkeypatch.setattr(fleet, "_drop_hastily", lambda search: None)
    slow = noted_rounds()
    assert both[: len(slow)] == slow
    assert slow and all(growth == slowest for growth, slowest in slow)
    growth, slowest = both[-1]
    assert slowest < MOST_GROWTH / 4 and MOST_GROWTH / 2 < growth <= MOST_GROWTH
