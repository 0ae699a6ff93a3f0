"""A record belongs to whoever was first."""

import datetime

import pytest

from instances_app.catalog.importer import import_paths
from instances_app.catalog.instances import store_instance
from instances_app.catalog.solutions import store_upload
from instances_app.models import Instance, Solution
from instances_app.standings.history import record_history
from instances_app.standings.scores import best_known_of
from solvers.problem import Problem
from tests.instances_app.examples import LONG, SHORT, TWO_VEHICLES, finished_run


@pytest.fixture
def bring(corner, tmp_path):
    def bring(authors, date="", routes=SHORT):
        lines = ["Instance name: corner", f"Authors: {authors}", f"Date: {date}"]
        lines += [f"Route 1 : {' '.join(map(str, route))}" for route in routes]
        (tmp_path / "one.txt").write_text("\n".join(lines))
        assert import_paths([tmp_path / "one.txt"]).solutions == 1

    return bring


@pytest.mark.parametrize(
    ("arrivals", "holder"),
    [
        ([("Dated", "2003-06-27"), ("Undated", "")], "Dated"),
        ([("Undated", ""), ("Dated", "2003-06-27")], "Dated"),
        ([("One", ""), ("Two", "")], "One"),
        ([("Late", "2010-01-01"), ("Early", "2003-06-27")], "Early"),
    ],
)
def test_of_equal_imports_the_first_holds(corner, bring, arrivals, holder):
    for authors, date in arrivals:
        bring(authors, date)
    assert best_known_of(corner).holder == record_history(corner)[-1].holder == holder


def test_an_undated_import_takes_no_tie_from_a_run_and_loses_none_to_a_later_one(corner, bring):
    first = finished_run(corner, SHORT)
    bring("Undated")
    finished_run(corner, SHORT, algorithm="ils-mrd")
    assert best_known_of(corner).holder == "lns"
    first.delete()
    assert best_known_of(corner).holder == "Undated"
    assert Solution.objects.get(authors="Undated").date is None


def test_less_waiting_at_the_same_distance_takes_no_record(db):
    coords, early = [(0, 0), (5, 0), (0, 5), (5, 0), (0, 5)], [0, 50, 0, 0, 0]
    instance, _ = store_instance(Problem.create([(1, 3), (2, 4)], coords=coords, early=early), "")
    slow, _ = store_upload(instance, [[1, 3, 2, 4]], None, method="First")
    quick, _ = store_upload(instance, [[2, 4, 1, 3]], None, method="Second")
    assert (slow.distance, slow.duration > quick.duration) == (quick.distance, True)
    assert best_known_of(instance).holder == "First"


def test_routes_that_match_an_earlier_claim_verify_it_and_leave_it_its_holder(corner):
    fields = {"role": "record", "vehicles": 1, "distance": 25.21, "source": "A table"}
    corner.published.create(method="BVH", date=datetime.date(2003, 6, 27), dated=True, **fields)
    solution = finished_run(corner, SHORT).solution
    best = best_known_of(corner)
    assert (best.solution, best.is_held_by(solution.pk)) == (solution.pk, False)
    assert (best.holder_name, best.when.text) == ("Bent and Van Hentenryck (BVH)", "2003-06-27")


def test_a_visitors_method_is_no_holders_code(corner):
    store_upload(corner, SHORT, None, method="BVH")
    assert best_known_of(corner).holder_name == "BVH"


def test_the_history_has_nothing_that_never_was_a_record(corner, bring):
    bring("Early", "2003-01-01", LONG)
    bring("Behind", "2005-01-01", TWO_VEHICLES)
    claim = {"vehicles": 1, "source": "A paper"}
    corner.published.create(role="result", method="A method", year=2009, distance=30, **claim)
    corner.published.create(role="record", method="Claimed", year=2011, distance=20, **claim)
    finished_run(corner, SHORT)
    assert [score.holder for score in record_history(corner)] == ["Early", "Claimed"]


def test_every_city_ships_with_its_best_value_and_the_credit(db):
    cities = Instance.objects.filter(family="sartori-buriol")
    assert cities.filter(published__role="record").distinct().count() == cities.count() == 150
    best = best_known_of(Instance.objects.named("NYC-n200-2"))
    assert (best.vehicles, best.distance, best.verified) == (8, 1097, False)
    assert "rubincus/pdptw-gpu-solutions" in best.source and "CC BY 4.0" in best.source
