import numpy as np
import pytest

from solvers.errors import InputError
from solvers.problem import Kind
from solvers.problem.generate import LAYOUTS, generate_pdptw, generate_tsppd
from solvers.verify.screening import impossible_requests
from tests.solvers.oracle import brute_force


def test_a_tsppd_is_uniform_points_with_rounded_costs():
    problem = generate_tsppd(200, 3)
    assert (problem.name, problem.kind, problem.requests) == ("gen-tsppd-200-s3", Kind.TSPPD, 200)
    assert 0 <= problem.coords.min() < 20 and 980 < problem.coords.max() <= 1000
    assert (problem.distances % 1 == 0).all()


@pytest.mark.parametrize("generate", [generate_tsppd, generate_pdptw])
def test_the_seed_decides_the_problem(generate):
    assert generate(20, 1).fingerprint == generate(20, 1).fingerprint != generate(20, 2).fingerprint


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("requests", [1, 2, 3, 4])
def test_a_small_pdptw_can_be_served_by_its_fleet(layout, requests):
    for seed in range(3):
        assert brute_force(generate_pdptw(requests, seed, layout))[0] == 0


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_pdptw_is_in_whole_numbers(layout):
    problem = generate_pdptw(503, 1, layout)
    assert (problem.name, problem.kind) == (f"gen-{layout}-503-s1", Kind.PDPTW)
    for values in (problem.coords, problem.early, problem.late, problem.demand, problem.capacity):
        assert np.all(values % 1 == 0)
    assert not impossible_requests(problem)


def test_clusters_bring_stops_together():
    def spacing(layout):
        return np.sort(generate_pdptw(100, 1, layout).distances)[:, 1].mean()

    assert spacing("clustered") < spacing("mixed") < spacing("random")


@pytest.mark.parametrize(
    ("arguments", "field"),
    [((0, 1), "requests"), ((5001, 1), "requests"), ((5, -1), "seed"), ((5, 1, "grid"), "layout")],
)
def test_bad_arguments_are_refused(arguments, field):
    with pytest.raises(InputError, match=field):
        generate_pdptw(*arguments)
