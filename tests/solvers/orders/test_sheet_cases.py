"""Small sheets of the kinds that people bring, each with the plan that it must get."""

import csv
import shlex
from argparse import ArgumentParser
from pathlib import Path

import pytest

from instances_app.catalog.sample_orders import sample_workbook
from instances_app.management.reading import add_read_options, read_instance_file
from solvers.errors import InputError
from solvers.formats import request_table_template
from solvers.solve import solve
from tests.solvers.formats.helpers import parse


def cases(name):
    folder = Path(__file__).with_name(name)
    rows = csv.DictReader((folder / "expected.csv").read_text().splitlines())
    return [pytest.param(folder, row, id=row["file"]) for row in rows]


def read(case, *more):
    add_read_options(parser := ArgumentParser())
    flags = parser.parse_args([*shlex.split(case["flags"]), *more])
    return read_instance_file(Path(case["file"]), vars(flags))


def assert_accepting_changes_nothing(case, file):
    answers = [f"--answer={doubt.key}={doubt.proposal}" for doubt in file.doubts]
    assert read(case, "--strict", *answers).problem.fingerprint == file.problem.fingerprint
    if answers:
        with pytest.raises(InputError, match="--strict refuses"):
            read(case, "--strict", *answers[1:])


@pytest.mark.parametrize(("folder", "case"), cases("sheets"))
def test_each_gets_its_plan_and_has_doubts_only_if_it_may(folder, case, monkeypatch):
    monkeypatch.chdir(folder)
    result = solve((file := read(case)).problem, iterations=500)
    assert (result.vehicles, len(result.unserved)) == (int(case["vehicles"]), int(case["unserved"]))
    assert result.distance == pytest.approx(float(case["distance"]), abs=0.01)
    assert case["may_ask"] or not file.doubts
    assert_accepting_changes_nothing(case, file)


@pytest.mark.parametrize(("folder", "case"), cases("traps"))
def test_a_trap_is_planned_rightly_or_else_named(folder, case, monkeypatch):
    """`right` is False where no plan is right without a word."""
    monkeypatch.chdir(folder)
    if case["file"] == "formula_zero.xlsx":
        with pytest.raises(InputError, match=case["or_a_doubt_naming"]):
            read(case)
        return
    result = solve((file := read(case)).problem, iterations=500)
    facts = vars(result) | {
        "used": sorted(result.route_vehicles),
        "left": [order.request for order in result.unserved],
        "stops": sum(map(len, result.routes)),
    }
    if case["right"] == "False":
        assert any(case["or_a_doubt_naming"] in doubt.message for doubt in file.doubts)
    else:
        assert eval(case["right"], facts)
    assert_accepting_changes_nothing(case, file)


def test_the_template_and_the_sample_have_no_doubt():
    assert parse(request_table_template()).doubts == parse(sample_workbook()).doubts == []


def test_riders_arrive_shortly_before_their_appointments():
    file = parse(
        Path(__file__).with_name("traps").joinpath("appointments.xlsx").read_bytes(), speed=20
    )
    problem = file.problem
    assert (problem.early[26], problem.late[26], problem.service[1]) == (825, 855, 7)
    assert [vehicle.capacity for vehicle in problem.vehicle_types] == [(6, 2), (4, 1), (3, 0)]
    assert problem.loads[1:3].tolist() == [[0, 1], [1, 0]]
    assert max(len(doubt.answers) for doubt in file.doubts) <= 7
