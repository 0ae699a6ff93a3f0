"""Small sheets of the kinds that people bring, each with the plan that it must get."""

import csv
import shlex
from argparse import ArgumentParser
from pathlib import Path

import pytest

from instances_app.management.reading import add_read_options, read_instance_file
from solvers.errors import InputError
from solvers.solve import solve

FOLDER = Path(__file__).with_name("sheets")
CASES = list(csv.DictReader((FOLDER / "expected.csv").read_text().splitlines()))
GERMAN = ["Auftrag=request", "Gewicht=load", "Abholung X=pickup_x", "Abholung Y=pickup_y"]
GERMAN += ["Zustellung X=delivery_x", "Zustellung Y=delivery_y"]
ANSWERS = {
    "dotted_times.csv": ["--times=dotted"],
    "quantity_and_weight.csv": ["--column=Weight=load"],
    "german_titles.csv": [f"--column={choice}" for choice in GERMAN],
}


def read(name, flags):
    add_read_options(parser := ArgumentParser())
    return read_instance_file(Path(name), vars(parser.parse_args(flags))).problem


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_gets_its_plan_and_asks_only_if_it_may(case, monkeypatch):
    monkeypatch.chdir(FOLDER)
    flags, answer = shlex.split(case["flags"]), ANSWERS.get(case["file"], [])
    if answer:
        assert case["may_ask"]
        with pytest.raises(InputError, match="Answer with"):
            read(case["file"], flags)
    result = solve(read(case["file"], flags + answer), iterations=500)
    assert (result.vehicles, len(result.unserved)) == (int(case["vehicles"]), int(case["unserved"]))
    assert result.distance == pytest.approx(float(case["distance"]), abs=0.01)
