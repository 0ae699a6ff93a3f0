"""One annealing that the threads share. In a round, each takes a group of the leader's routes."""

from solvers.heuristics.lns.annealer import Annealer
from solvers.heuristics.lns.group import Group, divide
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.schedule import Schedule

LEAST_ROUTES, GROUP_LAPS = 4, 15  # in a group, and in a round
WHOLE_STOPS = 2000  # a plain problem with more is annealed in parts, even by one thread
PART_ROUTES, PART_LAPS = 70, 60
LONGEST_ROUND = 0.01  # of the budget
# A round is slow to set up, so it does not pay until no route has been dropped for this long.
CALM_LAPS = 10


def advance(
    search: ParallelSearch, until: float, *, until_complete: bool = False, dropping: bool = False
) -> None:
    """Anneal the leader's plan until that share of the budget is spent."""
    leader, until = search.leader, min(until, 1.0)
    leader.control["until_complete"], leader.control["dropping"] = until_complete, dropping
    while (spent := leader.spent) < until and not (until_complete and leader.complete):
        sizes, fleet = _group_sizes(search), leader.reached[0]
        eventful = dropping and (leader.complete or search.calm_laps < CALM_LAPS)
        if sizes and not eventful:
            _share_round(search, sizes, serving=until_complete or dropping)
        else:
            leader.run_lap(spent)
            search.calm_laps = search.calm_laps + 1 if fleet == leader.reached[0] else 0
    search.offer(leader.candidate())


def anneal_groups(
    search: ParallelSearch, sizes: list[int], schedule: Schedule, until: float, as_parts: bool
) -> list[Annealer]:
    """Leave the leader on the best of each group. Returns the annealers that had one."""
    leader = search.leader

    def anneal(helper: Annealer, group: Group) -> Annealer:
        helper.borrow(leader, group, schedule, as_parts)
        helper.run_lap(helper.spent)  # however short the round is
        helper.advance(until)
        return helper

    helpers = search.round(anneal, divide(leader.data, leader.kept, leader.state, sizes))
    leader.take_back([(helper, helper.best) for helper in helpers])
    search.show(leader)
    return helpers


def _in_parts(search: ParallelSearch) -> bool:
    large = search.setup.task.plain and len(search.setup.data.nodes) > WHOLE_STOPS
    counts = search.leader.kept.counts
    return large and counts["banked"] < PART_ROUTES < counts["vehicles"] / 2


def _group_sizes(search: ParallelSearch) -> list[int]:
    """Empty where the leader does better alone."""
    routes = int(search.leader.kept.counts["vehicles"])
    groups = min(len(search.annealers), routes // LEAST_ROUTES)
    sizes = [(routes + number) // groups for number in range(groups)]
    if _in_parts(search):
        return [min(size, PART_ROUTES) for size in sizes]
    return sizes if groups > 1 else []


def _share_round(search: ParallelSearch, sizes: list[int], serving: bool) -> None:
    """The annealing goes on from where each group ends, unless their best is all that it seeks."""
    leader, as_parts = search.leader, _in_parts(search)
    steps = (PART_LAPS if as_parts else GROUP_LAPS) * leader.lap
    until = search.spent + min(LONGEST_ROUND, steps / search.expected_steps)
    # A request is in a group, where its price can fall, for only this share of the rounds.
    covered = sum(sizes) / leader.kept.counts["vehicles"]
    schedule = leader.schedule._replace(relief=leader.schedule.relief / covered)
    helpers = anneal_groups(search, sizes, schedule, until, as_parts)
    if not (serving and leader.complete):
        leader.take_back([(helper, helper.kept) for helper in helpers])
