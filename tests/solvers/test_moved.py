from importlib import import_module

import pytest

from solvers.moved import MOVED


@pytest.mark.parametrize("old", MOVED)
def test_an_earlier_path_gives_the_present_module(old):
    assert import_module(old) is import_module(MOVED[old])


def test_what_an_algorithm_or_a_format_of_an_earlier_release_imports():
    from solvers.features import Feature
    from solvers.formats.requests.guessing.guess import guess
    from solvers.formats.text import Document
    from solvers.solution import Outcome

    from solvers.problem import Kind

    homes = [each.__module__ for each in (Feature, guess, Document, Kind, Outcome)]
    assert homes == [
        "solvers.problem.features",
        "solvers.orders.guessing.guess",
        "solvers.files.text",
        "solvers.problem.problem",
        "solvers.problem.solution",
    ]


def test_a_module_that_never_existed_is_not_found():
    with pytest.raises(ModuleNotFoundError):
        import_module("solvers.formats.requests.nothing")
