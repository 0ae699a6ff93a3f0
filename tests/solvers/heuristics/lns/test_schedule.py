import pytest

from solvers.heuristics.lns.schedule import MOST_GROWTH, Schedule, skirting
from solvers.heuristics.lns.tuning import COMMON, PLAIN


def test_it_cools_by_the_same_factor_in_equal_times():
    schedule = Schedule(8, 0.5, began=0.2, ends=0.6)
    heat = [schedule.at(spent, 0)[0] for spent in (0.2, 0.3, 0.4, 0.6, 0.9)]
    assert heat == pytest.approx([8, 4, 2, 0.5, 0.5])


@pytest.mark.parametrize(("settling", "growth", "relief"), [(0, 1, 1), (4, 1 / 2, 1 / 8)])
def test_prices_slow_down_only_below_the_settling_temperature(settling, growth, relief):
    schedule = Schedule(1, 1, price=3, growth=0.1, relief=0.01, settling=settling)
    assert schedule.at(0.5, 0) == pytest.approx((1, 0.1 * growth, 0.01 * relief))


def test_prices_hurry_while_an_empty_bank_is_overdue():
    schedule = Schedule(1, 1, price=3, growth=0.001, due=0.5)
    times = [(0.5, 0), (0.6, 0), (0.6, 0.55), (0.6, 0.6), (1, 0)]
    growth = [schedule.at(*time)[1] for time in times]
    assert growth == pytest.approx([0.001, 0.004, 0.002, 0.001, MOST_GROWTH])


@pytest.mark.parametrize(("tuning", "factor"), [(PLAIN, 10), (COMMON, 1)])
def test_more_steps_make_plain_prices_move_more_slowly(tuning, factor):
    short, long = (skirting(Schedule(1, 1), tuning, 300, steps) for steps in (1e6, 1e7))
    assert (short.growth / long.growth, short.relief / long.relief) == pytest.approx([factor] * 2)
