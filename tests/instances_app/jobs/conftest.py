"""A scripted algorithm. The solver's process is a fork, so it sees what a test has patched in."""

import sys
from types import SimpleNamespace

import pytest

from instances_app.catalog.instances import store_instance
from instances_app.jobs import solving
from instances_app.jobs.incumbent import Incumbent
from instances_app.jobs.submit import submit
from instances_app.models import Run
from solvers.algorithm import Algorithm, Parameter
from solvers.problem import Kind, Problem
from solvers.registry import ALGORITHMS

# Four stops on a line, at 1, 2, 3 and 4.
SHORT = [[1, 2, 3, 4]]  # 8
LONG = [[3, 4, 1, 2]]  # 10
HALF = [[1, 2]]  # 4


@pytest.fixture
def line(db):
    coords = [(x, 0) for x in range(5)]
    problem = Problem.create([(1, 2), (3, 4)], name="line", coords=coords, fleet=2)
    return store_instance(problem, "test")[0]


@pytest.fixture
def queue(line, monkeypatch):
    """`queue(script, **fields)` submits a run that `script(task)` will solve."""
    algorithm = Algorithm("scripted", "", (Kind.PDPTW,), "scripted", (Parameter("threads", 1, ""),))
    monkeypatch.setitem(ALGORITHMS, "scripted", algorithm)
    monkeypatch.setattr(solving, "HEARTBEAT_SECONDS", 0.02)

    def queue(script=None, **fields):
        module = SimpleNamespace(compile_kernels=lambda: None, run=script)
        monkeypatch.setitem(sys.modules, "scripted", module)
        return submit([Run(instance=line, algorithm="scripted", **fields)])[0]

    return queue


@pytest.fixture
def after_progress(monkeypatch):
    """`after_progress(action)` calls it once, when a run's first progress has been stored."""
    save = Incumbent.save

    def after_progress(action):
        def save_and_act(incumbent):
            ours = save(incumbent)
            if incumbent.best:
                monkeypatch.setattr(Incumbent, "save", save)
                action()
            return ours

        monkeypatch.setattr(Incumbent, "save", save_and_act)

    return after_progress
