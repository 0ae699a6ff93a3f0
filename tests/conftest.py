import gc
import os

import pytest

from tests import kernels
from tests.roads import imitation

gc.set_threshold(20_000)  # as the command does


def pytest_xdist_auto_num_workers():
    """One more than there are cores, since tests of real processes mostly wait."""
    return min(os.cpu_count() + 1, 8)


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    if session.config.getoption("numprocesses", None):  # in the process that starts the others
        kernels.compile_all()


@pytest.fixture
def road_server(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("solvers.roads.asking.PAUSE_SECONDS", 0)
    with imitation() as server:
        settings.OSRM_URL = server.url
        yield server
