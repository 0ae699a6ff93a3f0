"""One annealing that the threads share, in rounds.

As rivals, each anneals the leader's whole plan, and all go on from where the best one ends. A large
problem lacks steps more than luck, so there each takes a group of routes, and all changes are kept.
"""

from solvers.heuristics.lns.annealer import Annealer
from solvers.heuristics.lns.group import Group, divide, whole
from solvers.heuristics.lns.parallel import ParallelSearch
from solvers.heuristics.lns.schedule import Schedule

WHOLE_STOPS = 2000  # a problem with more is large
LEAST_ROUTES = 4  # in a group
# A large plain problem with this many routes is annealed in parts, even by one thread.
PARTED_ROUTES, PART_ROUTES = 140, 32
ROUND_LAPS, LONGEST_ROUND = 15, 0.01  # the second is a share of the budget
# A round is slow to set up, so it does not pay until no route has been dropped for this long.
CALM_LAPS = 10


def advance(
    search: ParallelSearch, until: float, *, until_complete: bool = False, dropping: bool = False
) -> None:
    """Anneal the leader's plan until that share of the budget is spent."""
    leader, until, serving = search.leader, min(until, 1.0), until_complete or dropping
    leader.control["until_complete"], leader.control["dropping"] = until_complete, dropping
    while (spent := leader.spent) < until and not (until_complete and leader.complete):
        if dropping and (leader.complete or search.calm_laps < CALM_LAPS):
            _lap_alone(search, spent)
        elif sizes := _group_sizes(search):
            _round_of_groups(search, sizes, serving)
        elif len(search.annealers) > 1:
            _round_of_rivals(search, serving)
        else:
            _lap_alone(search, spent)
    search.offer(leader.candidate())


def anneal_groups(
    search: ParallelSearch, sizes: list[int], schedule: Schedule, until: float, as_parts: bool
) -> list[Annealer]:
    """Leave the leader on the best of each group. Returns the annealers that had one."""
    leader = search.leader
    groups = divide(leader.data, leader.kept, leader.state, sizes)
    helpers = _lend(search, groups, schedule, until, as_parts)
    leader.take_back([(helper, helper.best) for helper in helpers])
    search.show(leader)
    return helpers


def _lap_alone(search: ParallelSearch, spent: float) -> None:
    fleet = search.leader.reached[0]
    search.leader.run_lap(spent)
    search.calm_laps = search.calm_laps + 1 if fleet == search.leader.reached[0] else 0


def _round_of_groups(search: ParallelSearch, sizes: list[int], serving: bool) -> None:
    """The annealing goes on from where each group ends, unless their best is all that it seeks."""
    leader = search.leader
    # A request is in a group, where its price can fall, for only this share of the rounds.
    covered = sum(sizes) / leader.kept.counts["vehicles"]
    schedule = leader.schedule._replace(relief=leader.schedule.relief / covered)
    helpers = anneal_groups(search, sizes, schedule, _end_of_round(search), _in_parts(search))
    if not (serving and leader.complete):
        leader.take_back([(helper, helper.kept) for helper in helpers])


def _round_of_rivals(search: ParallelSearch, serving: bool) -> None:
    leader = search.leader
    copies = [whole(leader.kept, leader.state)] * len(search.annealers)
    rivals = _lend(search, copies, leader.schedule, _end_of_round(search), as_parts=False)
    finder, winner = min(rivals, key=Annealer.score), min(rivals, key=Annealer.energy)
    leader.take_back([(finder, finder.best)])
    search.show(leader)
    if not (serving and leader.complete):
        leader.take_back([(winner, winner.kept)])


def _lend(
    search: ParallelSearch, groups: list[Group], schedule: Schedule, until: float, as_parts: bool
) -> list[Annealer]:
    def anneal(helper: Annealer, group: Group) -> Annealer:
        helper.borrow(search.leader, group, schedule, as_parts)
        helper.run_lap(helper.spent)  # however short the round is
        helper.advance(until)
        return helper

    return search.round(anneal, groups)


def _end_of_round(search: ParallelSearch) -> float:
    steps = ROUND_LAPS * search.leader.lap
    return search.spent + min(LONGEST_ROUND, steps / search.expected_steps)


def _in_parts(search: ParallelSearch) -> bool:
    counts = search.leader.kept.counts
    return search.setup.task.plain and 2 * counts["banked"] < PARTED_ROUTES < counts["vehicles"]


def _group_sizes(search: ParallelSearch) -> list[int]:
    """Empty where the plan is better annealed whole."""
    if len(search.setup.data.nodes) <= WHOLE_STOPS:
        return []
    routes = int(search.leader.kept.counts["vehicles"])
    groups = min(len(search.annealers), routes // LEAST_ROUTES)
    sizes = [(routes + number) // groups for number in range(groups)]
    if _in_parts(search):
        return [min(size, PART_ROUTES) for size in sizes]
    return sizes if groups > 1 else []
