"""Ordinary mess changes nothing, and damage raises nothing but InputError."""

import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.errors import InputError
from solvers.formats import classify, li_lim, parse_solution, problem_to_json, renaud
from solvers.problem.generate import generate_pdptw, generate_tsppd
from tests.solvers.formats import samples
from tests.solvers.formats.helpers import read
from tests.solvers.oracle import random_problem

SEEDED = settings(derandomize=True, deadline=None, database=None)

SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "windows line ends": lambda text: text.replace("\n", "\r\n"),
    "old mac line ends": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: "\n" + text.replace("\n", "\n \n"),
    "no last line end": str.rstrip,
}
TYPED_AS = {
    "tabs": lambda text: text.replace(" ", "\t"),
    "padding": lambda text: text.replace(" ", "   ").replace("\n", " \n "),
    "lower case": str.lower,
    "a title": lambda text: f"Monday's problem, 2nd try\n\n{text}",
    "commas": lambda text: text.replace(" ", ","),
    "decimal commas": lambda text: text.replace(".", ","),
    "semicolons": lambda text: text.replace(".", ",").replace(" ", ";").replace("\n", ";;\n"),
}


@pytest.mark.parametrize("change", SAVED_AS)
def test_however_it_is_saved(change):
    for text in samples.ALL:
        assert read(SAVED_AS[change](text)).fingerprint == read(text).fingerprint


@pytest.mark.parametrize("change", TYPED_AS)
def test_however_a_benchmark_file_is_typed(change):
    for text in samples.BENCHMARKS:
        assert read(TYPED_AS[change](text)).fingerprint == read(text).fingerprint


@SEEDED
@given(st.integers(0, 999), st.integers(1, 6), st.booleans(), st.booleans())
def test_the_json_form_round_trips(seed, requests, windows, matrix):
    problem = random_problem(seed, requests, windows=windows, matrix=matrix)
    text = json.dumps(problem_to_json(problem), allow_nan=False)
    assert read(text).fingerprint == problem.fingerprint


@SEEDED
@given(st.floats(0.1, 900))
def test_any_speed_on_the_globe_round_trips(speed):
    problem = read(samples.JSON_FORM, speed=speed)
    assert read(json.dumps(problem_to_json(problem))).fingerprint == problem.fingerprint


@pytest.mark.parametrize("seed", range(3))
def test_generated_files_round_trip(seed):
    fleet, tour = generate_pdptw(20, seed, "mixed"), generate_tsppd(20, seed)
    assert read(li_lim.write(fleet)).fingerprint == fleet.fingerprint
    assert read(renaud.write(tour)).fingerprint == tour.fingerprint


SPLICES = st.binary(max_size=3) | st.sampled_from(
    [b"\n", b" ", b",", b";", b'"', b"-", b":", b"0", b"99999", b"1e400", b"null", b"[]", b"{}"]
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 3, 20, 999]), SPLICES), max_size=4
)


@settings(SEEDED, max_examples=600)
@given(st.sampled_from([*samples.ALL, "Route 1 : 1 2\n", '{"routes": [[1, 2]]}']), EDITS)
def test_a_damaged_file_is_read_whole_or_refused(text, edits):
    data = text.encode()
    for share, length, splice in edits:
        place = int(share * len(data))
        data = data[:place] + splice + data[place + length :]
    assert classify(data) in ("instance", "solution", "other")
    with suppress(InputError):
        assert all(type(stop) is int for route in parse_solution(data).routes for stop in route)
    with suppress(InputError):
        problem = read(data)
        assert read(json.dumps(problem_to_json(problem))).fingerprint == problem.fingerprint
