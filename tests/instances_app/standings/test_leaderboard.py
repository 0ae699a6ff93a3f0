import pytest

from instances_app.catalog.published import SOURCES
from instances_app.catalog.solutions import store_upload
from instances_app.models import Instance, Run
from instances_app.standings.history import record_history
from instances_app.standings.leaderboard import LeaderboardQuery
from instances_app.standings.scores import best_known_of
from instances_app.tables.table import PROVEN, SHORTEST
from tests.instances_app.examples import LONG, SHORT, SHORT_DISTANCE, TWO_VEHICLES, finished_run


def board(**filters):
    query = LeaderboardQuery({"set": "uploaded"} | filters)
    assert query.is_valid()
    return query.table()


def row(**filters):
    table = board(**filters)
    return table.values(table.rows[0])


def claim(instance, distance, **fields):
    fields = {"role": "record", "method": "A paper", "source": "Page 1", "vehicles": 1} | fields
    instance.published.create(distance=distance, **fields)


def test_fewer_vehicles_rank_first_and_the_gap_says_so(corner):
    finished_run(corner, TWO_VEHICLES)
    store_upload(corner, LONG, None, method="Rival")
    assert (row()["best_vehicles"], row()["best_source"], row()["gap"]) == (1, "Rival", None)
    assert board().rows[0]["gap"].text == "+1 vehicle"


def test_the_gap_at_equal_vehicles(corner):
    finished_run(corner, LONG)
    store_upload(corner, SHORT, None)
    assert row()["gap"] == pytest.approx(100 * (28 / SHORT_DISTANCE - 1))
    assert not row()["matched"]


def test_a_better_claim_is_marked_and_hides_no_verified_solution(corner):
    store_upload(corner, SHORT, None)
    claim(corner, 20)
    assert (row()["best_distance"], row()["best_verified"]) == (20, False)
    assert row()["verified_distance"] == pytest.approx(SHORT_DISTANCE)
    assert "verified_distance" in [column.key for column in board().shown]


@pytest.mark.parametrize("fields", [{"distance": 25.21}, {"distance": 20, "doubt": "A misprint."}])
def test_an_equal_or_doubtful_claim_gives_way(corner, fields):
    claim(corner, **fields)
    finished_run(corner, SHORT)
    assert (row()["best_verified"], row()["matched"], row()["gap"]) == (True, True, 0)


def test_the_same_routes_in_another_order_are_no_record(corner):
    first, _ = store_upload(corner, TWO_VEHICLES, None, method="First")
    assert store_upload(corner, TWO_VEHICLES[::-1], None, method="First") == (first, False)
    second, _ = store_upload(corner, TWO_VEHICLES[::-1], None, method="Second")
    assert (first.is_record, second.is_record, row()["best_source"]) == (True, False, "First")


def test_filters_choose_among_our_runs(corner):
    finished_run(corner, SHORT, seconds=3600)
    quick = finished_run(corner, LONG, seconds=1.01, algorithm="ils-mrd")
    assert row()["seconds"] == 3600
    assert row(within=1)["run"] == row(algorithm="ils-mrd")["run"] == quick.pk


def test_only_a_proof_of_the_ranked_objective_counts(corner):
    proof = {"algorithm": "branch-and-cut", "status": "optimal", "lower_bound": SHORT_DISTANCE}
    finished_run(corner, SHORT, objective="distance", **proof)
    assert (row()["proven"], row()["lower_bound"]) == (False, None)
    Run.objects.update(objective="vehicles")
    assert row()["proven"]
    assert row()["bound_gap"] == pytest.approx(0, abs=1e-9)


def test_a_fleet_and_a_distance_are_marked_each_by_its_own_proof(corner):
    def marks():
        cells = board().rows[0]
        return [cell.mark for cell in (cells["best_vehicles"], cells["best_distance"])]

    finished_run(corner, TWO_VEHICLES, fleet_bound=1, lower_bound=20)
    assert (row()["fleet_bound"], row()["fleet_proven"], marks()) == (1, False, [None, None])
    assert row()["bound_gap"] == pytest.approx(100 - 2000 / row()["best_distance"])
    finished_run(corner, SHORT, lower_bound=SHORT_DISTANCE * (1 - 1e-7))
    assert marks() == [PROVEN, PROVEN]
    assert "1 minimal in vehicles" in board().note
    Run.objects.update(fleet_bound=None)
    assert (row()["distance_proven"], row()["proven"], marks()) == (True, False, [None, SHORTEST])


def test_a_bound_under_a_vehicle_limit_that_may_be_too_low_does_not_count(corner):
    finished_run(corner, TWO_VEHICLES)
    Run.objects.create(
        instance=corner, objective="vehicles", fleet=1, status="unknown", lower_bound=999
    )
    assert row()["lower_bound"] is None


def test_totals_say_what_they_cover(corner):
    finished_run(corner, TWO_VEHICLES, seconds=4)
    table = board(set="")
    totals = table.values(table.totals)
    assert (totals["vehicles"], totals["best_vehicles"], totals["seconds"]) == (2, 2, 4)
    assert f"the 1 of {Instance.objects.count()} instances" in table.note


def test_history_keeps_strict_improvements_only(corner):
    claim(corner, 30, vehicles=2, year=2001)
    for name, routes in zip("abcde", [TWO_VEHICLES, LONG, TWO_VEHICLES, SHORT, SHORT], strict=True):
        store_upload(corner, routes, None, method=name)
    assert [m.holder for m in record_history(corner)] == ["A paper", "a", "b", "d"]


def test_beating_a_loose_published_value_makes_no_record_holder(corner, client):
    claim(corner, 27, source=SOURCES["cutoffs"].citation, year=2020)
    run = finished_run(corner, SHORT)
    assert row()["best_source"] == record_history(corner)[-1].holder == "No record; best here: lns"
    assert (row()["best_distance"], row()["gap"]) == (pytest.approx(SHORT_DISTANCE), 0)
    assert not best_known_of(corner).is_held_by(run.solution.pk)
    assert "need not be a record" in client.get(run.get_absolute_url()).text


@pytest.mark.parametrize(("name", "classes"), [("ships", 1), ("dumitrescu", 7)])
def test_sizes_are_classes_only_where_they_group_instances(db, name, classes):
    assert len({row["class"].value for row in board(set=name).rows}) == classes
