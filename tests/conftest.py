import pytest

from tests.roads import imitation


@pytest.fixture
def road_server(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("solvers.roads.asking.PAUSE_SECONDS", 0)
    with imitation() as server:
        settings.OSRM_URL = server.url
        yield server
