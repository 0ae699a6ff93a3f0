"""Solomon's format and VRPLIB, with their solutions."""

import math

import pytest

from solvers.formats import parse_solution, read_instance, read_solution
from solvers.formats.vrplib.writer import to_vrplib
from solvers.solve import solve
from solvers.verify import verify
from tests.public import ROOT, needs_public_files
from tests.solvers.formats.helpers import parse, read, refusal
from tests.solvers.formats.samples import SOLOMON, VRPLIB

CVRP = """NAME : three
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 5
NODE_COORD_SECTION
1 0 0
2 1 1
3 2 2
4 0 3
DEMAND_SECTION
1 0
2 2
3 3
4 3
DEPOT_SECTION
1
-1
"""


def test_solomon_is_ranked_by_vehicles_on_unrounded_distances():
    problem = read(SOLOMON)
    result = solve(problem, iterations=200)
    assert (problem.name, problem.kind, result.objective) == ("line3", "vrptw", "vehicles")
    assert sorted(map(sorted, result.routes)) == [[1], [2, 3]]
    assert result.distance == pytest.approx(10 + 10 + math.hypot(6, 0.5) + 7.5)
    (violation,) = verify(problem, [[1, 2, 3]]).violations
    assert str(violation) == "route 1: the load of 13 at the start exceeds the capacity of 10"


def test_stops_count_on_from_the_depots_and_each_vehicle_has_its_line():
    problem = read(VRPLIB)
    result = solve(problem, iterations=200)
    text = to_vrplib(problem, result.routes, result.route_vehicles)
    assert text == "Route #1: 2\nRoute #2:\nRoute #3: 3 4\nCost 9.434\n"
    file = parse_solution(text.encode())
    assert verify(problem, file.routes, file.vehicles_in(problem)).feasible
    (violation,) = verify(problem, [[1, 2], [3, 4]], [1, 3]).violations
    assert violation.message == "is not one of the stops 2 to 4"
    start = {"warm_start": file.routes, "warm_vehicles": file.route_numbers}
    assert solve(problem, iterations=1, **start).distance == 9.434


@pytest.mark.parametrize(
    ("old", "new", "cost"),
    [
        ("", "", 1 + 1 + 3 + 6),
        ("TYPE : CVRP", "TYPE : OVRP", 1 + 1 + 3),
        ("EUC_2D", "EXACT_2D", 4 * math.sqrt(2) + 6),
        ("CAPACITY : 5", "CAPACITY : 9\nDISTANCE : 9\nSERVICE_TIME : 1", 1 + 1 + 2 + 2 + 3 + 2),
        ("DEPOT_SECTION", "PRIZE_SECTION\n1 0\n2 0\n3 9\n4 4\nDEPOT_SECTION", 5 + 4),
        (
            "DEPOT_SECTION",
            "BACKHAUL_SECTION\n1 0\n2 4\n3 4\n4 0\nDEPOT_SECTION",
            3 + 2 + 1 + 6,
        ),
    ],
)
def test_what_a_cvrp_file_may_say(old, new, cost):
    assert solve(read(CVRP.replace(old, new, 1)), iterations=200).cost == pytest.approx(cost)


def test_the_rounding_that_a_file_does_not_state_gets_a_note():
    assert "as is usual for MDVRPTW: Euclidean, rounded to three" in parse(VRPLIB).notes[0]
    chosen = parse(VRPLIB, metric="tenths")
    assert (chosen.notes, chosen.problem.distances[0, 2]) == ([], 1.4)


@pytest.mark.parametrize(
    ("text", "old", "new", "words"),
    [
        (SOLOMON, "2 6 8 4 20 30", "2 6 8 4 40 30", "line 11: the window closes at 30"),
        (SOLOMON, "3 0 7.5", "4 0 7.5", "line 12: expected customer 3"),
        (SOLOMON, "3 0 90 5", "3 0", "line 12: expected 7 values"),
        (SOLOMON, "2 10", "0 10", "line 5: the vehicles must be"),
        (VRPLIB, "4 0 5\n", "", "TIME_WINDOW_SECTION: has 4 rows, and needs 5"),
        (VRPLIB, "3 4\n4 4", "4 4\n3 4", "line 16, DEMAND_SECTION: expected row 3"),
        (VRPLIB, "3 2\n", "3 4\n", "vehicle 3 has node 4, which is no depot"),
        (VRPLIB, "1\n2\nEOF", "1\n3\nEOF", "the depots must be the first nodes"),
        (VRPLIB, "EOF", "RELEASE_TIME_SECTION", "RELEASE_TIME_SECTION is not a key"),
        (CVRP, "TYPE : CVRP", "TYPE : VRPTW", "TIME_WINDOW_SECTION: is missing"),
        (CVRP, "1 0\n2 2", "1 1\n2 2", "must have 0 for a depot"),
    ],
)
def test_bad_input_names_its_place(text, old, new, words):
    assert old in text
    assert words in refusal(text.replace(old, new))


@needs_public_files
def test_the_best_known_vrplib_solutions_have_their_stated_costs():
    paths = sorted(ROOT.glob("vrplib/*/*.sol"))
    for path in paths:
        problem, file = read_instance(path.with_suffix(".vrp")), read_solution(path)
        verdict = verify(problem, file.routes, file.vehicles_in(problem))
        stated = float(path.read_text().split()[-1])
        assert verdict.feasible, path
        assert any(abs(verdict.cost - stated / scale) < 0.011 for scale in (1, 10, 1000)), path
    assert len(paths) == 22
