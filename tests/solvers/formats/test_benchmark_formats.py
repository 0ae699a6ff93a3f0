import json

import numpy as np
import pytest

from solvers.formats import UnsupportedProblem, problem_to_json, read_instance, read_solution
from solvers.verify import verify
from tests.public import LI_LIM as LI_LIM_FOLDER
from tests.public import ROOT, needs_public_files
from tests.solvers.formats import samples
from tests.solvers.formats.helpers import read, refusal
from tests.solvers.formats.samples import GRUBHUB_MATRIX, LI_LIM, LKH, RENAUD, SARTORI_BURIOL


def test_li_lim():
    problem = read(LI_LIM)
    assert (problem.name, problem.fleet, problem.capacity) == ("sample", 2, 10)
    assert problem.pairs.tolist() == [[1, 3], [4, 2]]
    assert (problem.distances[0, 1], problem.early[2], problem.service[1]) == (3.5, 10, 2)


def test_renaud_rounds_and_counts_partners_by_row():
    problem = read(RENAUD)
    assert (problem.kind, problem.distances[0, 1]) == ("tsppd", 4)
    assert problem.pairs.tolist() == [[1, 3], [4, 2]]
    assert read(RENAUD.replace("3 0 4 1 5", "1 0 4 1 5")).fingerprint == problem.fingerprint


def test_sartori_buriol_is_asymmetric_and_geographic():
    problem = read(SARTORI_BURIOL)
    assert (problem.distances[1, 2], problem.distances[2, 1]) == (2.5, 4)
    assert (problem.name, problem.geographic, problem.fleet) == ("town", True, None)


def test_grubhub_is_one_problem_in_three_forms_with_a_free_return():
    forms = [read(text) for text in (GRUBHUB_MATRIX, samples.GRUBHUB_TSPLIB, samples.GRUBHUB_JSON)]
    assert len({problem.fingerprint for problem in forms}) == 1
    assert verify(forms[1], [[1, 2]]).distance == 9


@pytest.mark.parametrize(
    "text",
    [
        LKH,
        "CAPACITY: 10\n# a comment\n" + LKH.replace("CAPACITY : 10\n", ""),
        LKH.replace("\n1 0 0", "\n0 0 0"),
        LKH.replace("1 0 0 90 0 0 0\n", "").replace("DEPOT_S", "1 0 0 90 0 0 0\nDEPOT_S"),
    ],
)
def test_lkh_is_the_same_problem_as_li_lim(text):
    assert read(text).fingerprint == read(LI_LIM).fingerprint


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "0 1 2 1\n0 3 2 3 0"),
        ("UPPER_ROW", "1 2\n3"),
        ("LOWER_ROW", "1\n2 3"),
        ("UPPER_DIAG_ROW", "0 1 2 0 3 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 3 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 3 0"),
        ("LOWER_DIAG_COL", "0 1 2 0 3 0"),
    ],
)
def test_matrix_layouts_and_lkh_tours(layout, weights):
    problem = read(
        f"TYPE: PDTSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{weights}\nPICKUP_AND_DELIVERY_SECTION\n"
        "1 0 0 0 0 0 0\n2 0 0 0 0 0 3\n3 0 0 0 0 2 0\n"
    )
    assert (problem.distances.tolist(), problem.kind) == (
        [[0, 1, 2], [1, 0, 3], [2, 3, 0]],
        "tsppd",
    )


def test_options_override_the_file():
    problem = read(LI_LIM, metric="rounded", capacity=7, vehicles=1, speed=2)
    assert (problem.distances[0, 1], problem.travel_times[0, 1]) == (4, 2)
    assert (problem.capacity, problem.fleet) == (7, 1)
    assert "no coordinates" in refusal(GRUBHUB_MATRIX, metric="euclidean")
    assert "request table" in refusal(LI_LIM, depot=(1, 1))


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (LI_LIM, "4 0 8 4 0 70 1 0 2\n", "", "line 4: its partner 4 is not among"),
        (LI_LIM, "0 70 1 0 2\n", "0 7", "line 6: expected 9 values"),
        (LI_LIM, "0 60 0 1 0", "0 60 0 4 0", "line 3: stop 1 names its partner 3 on line 5"),
        (LI_LIM, "3 6 0 -5", "3 6 0 -4", "line 3: the load 5 does not balance"),
        (LI_LIM, "10 80", "80 10", "line 4: the window closes"),
        (LI_LIM, "3.5", "nan", "line 3, x: 'nan' is not a number"),
        (LI_LIM, "3.5", "1e999", "line 3, x: 1e999 is past"),
        (LI_LIM, "3.5", "1,234", "line 3, x: 1,234 is ambiguous"),
        (LI_LIM, "\n3 6", "\n2 6", "line 5: expected stop 3"),
        (LI_LIM, "2 10 1", "0 10 1", "line 1: the vehicles"),
        (RENAUD, "5\n1", "7\n1", "line 1: 7 nodes are announced, but 5"),
        (RENAUD, "5\n1", "999999999\n1", "line 1: 999,999,998 stops are more than the limit"),
        (SARTORI_BURIOL, "8 0 2.5", "8 0", "line 12: this row of the matrix has 2 values"),
        (SARTORI_BURIOL, "8 0 2.5", "8 0 inf", "line 12: 'inf' is not a number"),
        (SARTORI_BURIOL, "8 0 2.5", "8 0 -1", "line 12: the matrix has a negative"),
        (SARTORI_BURIOL, "6 4 0\nEOF\n", "", "should have 3 rows"),
        (SARTORI_BURIOL, "SIZE: 3", "SIZE: 5", "line 6, NODES: has 3 rows"),
        (SARTORI_BURIOL, "SIZE: 3", "SIZE: 99999999", "line 3: 99,999,998 stops"),
        (LKH, "CAPACITY", "CAPACTY", "line 5: CAPACTY is not a key of this format; did you mean"),
        (LKH, "NAME : corner", "CAPACITY : 3", "line 5: CAPACITY is given twice"),
        (LKH, "5 4 0 70", "4 4 0 70", "line 18: stop 4 is listed twice"),
        (LKH, "EXACT_2D", "XRAY1", "line 6, EDGE_WEIGHT_TYPE"),
        (LKH, "1\n-1", "1\n2\n-1", "one depot"),
        (LKH, "EOF", "DEMAND_SECTION\n1 0\n2 9\n3 -4\n4 -5\n5 4", "line 24, DEMAND_SECTION"),
        (samples.GRUBHUB_TSPLIB, "9 0 4 0", "9 0 4", "has 9 values"),
        (samples.GRUBHUB_JSON, "[5, 0, 0, 4]", "[5, 0, 4]", "edges[2]"),
        (samples.JSON_FORM, '"capacity"', '"capasity"', "did you mean capacity?"),
        (samples.JSON_FORM, '"load": 2', '"load": NaN', "requests[0].load"),
        (samples.JSON_FORM, '"load": 2', '"load": 2, "load": 3', "given twice"),
        (samples.JSON_FORM, '"speed": 30,', "", "speed: latitude and longitude"),
        (samples.JSON_FORM, "}}]}", "}", "line 6: the JSON is broken"),
    ],
)
def test_bad_input_names_its_place(text, old, new, message):
    assert old in text
    assert message in refusal(text.replace(old, new))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("NAME: a\nTYPE: VRPB\nDIMENSION: 2\nDEMAND_SECTION\n1 0\n", "VRPB"),
        ("NAME: a\nTYPE: TSP\nDIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n", "TSP"),
    ],
)
def test_other_problems_are_named(text, name):
    with pytest.raises(UnsupportedProblem, match=name):
        read(text)


@needs_public_files
@pytest.mark.parametrize(
    ("instance", "solution", "cost"),
    [
        ("PDTSP/instances/Dumitrescu/prob10a.txt", "PDTSP/**/prob10a.sol", 4896),
        ("sartori-buriol/instances/bar-n100-1.txt", "sartori-buriol/**/bar-n100-1.6_*", 732),
        ("lkh/lc101.pdptw", "vrp-benchmarks/**/lc101.10_*", 828.9369),
    ],
)
def test_public_solutions_have_their_published_cost(instance, solution, cost):
    problem = read_instance(ROOT / instance)
    verdict = verify(problem, read_solution(next(ROOT.glob(solution))).routes)
    assert (verdict.feasible, round(verdict.distance, 4)) == (True, cost)
    assert read(json.dumps(problem_to_json(problem))).fingerprint == problem.fingerprint


@needs_public_files
def test_lkh_and_li_lim_files_agree():
    lkh, original = (
        read_instance(ROOT / "lkh/lrc206.vrp"),
        read_instance(LI_LIM_FOLDER / "lrc206.txt"),
    )
    np.testing.assert_array_equal(lkh.distances, np.floor(original.distances + 0.5))
    np.testing.assert_array_equal(lkh.pairs, original.pairs)
