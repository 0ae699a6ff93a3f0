from dataclasses import replace
from pathlib import Path

import pytest

from instances_app.catalog import records
from instances_app.catalog.instances import adopt_public_instances, store_instance
from instances_app.models import Solution
from instances_app.standings.scores import best_known_of
from solvers.formats import read_instance
from solvers.problem.generate import generate_pdptw
from tests.public import ROOT, needs_public_files

NAMES = sorted(path.stem for path in Path(records.__file__).parent.glob("*.txt"))


@needs_public_files
@pytest.mark.parametrize("name", NAMES)
def test_a_record_appears_with_its_instance_and_beats_every_claim(name, db):
    problem = read_instance(next(ROOT.glob(f"sartori-buriol-*/**/{name}.txt")))
    instance, _ = store_instance(problem, "Sartori & Buriol")
    best = best_known_of(instance)
    assert (best.holder, best.verified, best.when.exact) == ("pdsite", True, True)
    assert all(
        best.rank < claim for claim in instance.published.values_list("vehicles", "distance")
    )
    Solution.objects.all().delete()  # as in a database from before it shipped
    for _ in range(2):
        adopt_public_instances()
    assert "from nothing" in instance.solutions.get().reference


@needs_public_files
def test_the_page_of_a_record_does_not_deny_that_pdsite_has_solved_it(client, db):
    problem = read_instance(ROOT / "sartori-buriol-more/nyc-n200-3.txt")
    instance, _ = store_instance(problem, "Sartori & Buriol")
    page = client.get(instance.get_absolute_url()).text
    assert "None on this site yet" in page
    assert "No run has solved" not in page


def test_another_problem_of_the_same_name_gets_no_record(db):
    instance, _ = store_instance(replace(generate_pdptw(3, 1), name=NAMES[0]), "JSON")
    adopt_public_instances()
    assert not instance.solutions.exists()
