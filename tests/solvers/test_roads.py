import json
import math
import os
import random
import shutil
import subprocess
import sys
import time
from email.utils import formatdate

import numpy as np
import pytest

from solvers.errors import InputError
from solvers.roads import asking
from solvers.roads.network import on_roads, points_of
from solvers.roads.osrm import fetch_table
from solvers.solve import solve
from tests.processes import open_url
from tests.roads import MONACO, needs_osrm, orders_at, real_osrm, two_islands
from tests.solvers.formats.helpers import parse

LINE = [(50 + k / 1000, 8.0) for k in range(151)]


def in_monaco(count):
    rng = random.Random(1)
    return [
        (round(rng.uniform(43.728, 43.75), 6), round(rng.uniform(7.41, 7.435), 6))
        for _ in range(count)
    ]


@pytest.fixture(scope="module")
def osrm(tmp_path_factory):
    shutil.copyfile(MONACO, path := tmp_path_factory.mktemp("osrm") / MONACO.name)
    with real_osrm(path) as url:
        yield url


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def planned(url, points):
    file = parse(orders_at(points), roads=True)
    file, _ = on_roads(file, fetch_table(url, points_of(file.problem)))
    return file, solve(file.problem, iterations=100)


@needs_osrm
def test_a_table_in_blocks_agrees_with_single_routes(osrm):
    points = in_monaco(230)
    table = fetch_table(osrm, points)
    for a, b in ((0, 1), (3, 150), (229, 7), (120, 210)):
        ends = ";".join(f"{lon},{lat}" for lat, lon in (points[a], points[b]))
        with open_url(f"{osrm}/route/v1/driving/{ends}?overview=false") as response:
            route = json.load(response)["routes"][0]
        assert 60 * table.minutes[a, b] == pytest.approx(route["duration"], abs=0.2)
        assert 1000 * table.km[a, b] == pytest.approx(route["distance"], rel=0.01)


@needs_osrm
def test_real_pairs_with_no_way_are_never_driven(tmp_path):
    (path := tmp_path / "islands.osm").write_text(two_islands())
    with real_osrm(path) as url:
        _, result = planned(url, [*((1, 1.001 + k / 1000) for k in range(4)), (1.01, 1.002)])
    assert [(u.request, u.reason) for u in result.unserved] == [
        ("O1", "there is no way from its pickup to its delivery")
    ]


@needs_osrm
def test_a_point_off_the_map_is_out_of_reach(osrm):
    points = [*in_monaco(4), (44.5, 7.4)]
    file, result = planned(osrm, points)
    assert "Off the road map, and so out of reach: the delivery of O1." in file.warnings
    assert [left.request for left in result.unserved] == ["O1"]
    with pytest.raises(InputError, match="a depot is off"):
        planned(osrm, points[::-1])


@needs_osrm
def test_the_command_asks_for_roads(osrm, tmp_path):
    (path := tmp_path / "orders.csv").write_text(orders_at(points := in_monaco(3)))
    command = [
        sys.executable,
        "-m",
        "pdsite",
        "solve",
        path,
        "--roads",
        "--iterations=50",
        "--json",
    ]
    result = json.loads(
        subprocess.check_output(command, env=os.environ | {"PDSITE_OSRM_URL": osrm})
    )
    km = fetch_table(osrm, points).km
    assert result["distance"] == pytest.approx(km[0, 1] + km[1, 2] + km[2, 0])
    assert "by road" in result["notes"][-1]


def test_blocks_shrink_to_what_the_server_takes(road_server):
    road_server.most_cells = 40 * 40
    table = fetch_table(road_server.url, LINE)
    assert table.km == pytest.approx(np.abs(np.subtract.outer(range(151), range(151))) / 10)


def test_known_pairs_are_not_asked_for_again(road_server):
    known = fetch_table(road_server.url, LINE[:150])
    known.minutes[3, 4], road_server.requests = 77, 0
    table = fetch_table(road_server.url, LINE[::-1], known)
    assert (table.minutes[147, 146], table.minutes[0, 150], road_server.requests) == (
        77,
        pytest.approx(15),
        4,
    )


def test_null_is_no_way(road_server):
    assert fetch_table(road_server.url, [(50, 8), (61, 8)]).minutes[:, 0].tolist() == [0, math.inf]


def test_a_server_that_fails_halfway_gives_no_table(road_server):
    road_server.fails_after = 2
    with pytest.raises(InputError, match="answered with status 503, 3 times") as caught:
        fetch_table(road_server.url, LINE)
    assert "127.0.0.1" not in str(caught.value)


def answer(status, *headers, **body):
    return ["\r\n".join([f"HTTP/1.0 {status} X", *headers, "", json.dumps(body)]).encode()]


def test_a_refusal_is_not_repeated_and_keeps_its_message(road_server):
    road_server.script = [answer(400, code="InvalidValue", message="Bad point\nat 127.0.0.1")]
    with pytest.raises(InputError, match=r"status 400 \('Bad point at …'\)\. Nothing was stored"):
        fetch_table(road_server.url, LINE[:2])
    assert road_server.requests == 1


@pytest.mark.parametrize("status", [429, 503])
def test_the_wait_that_a_server_asks_for_is_kept(road_server, monkeypatch, status):
    monkeypatch.setattr(asking.time, "sleep", (waits := []).append)
    date = formatdate(time.time() + 20, usegmt=True)
    road_server.script = [answer(status, f"Retry-After: {when}") for when in (7, date)]
    assert fetch_table(road_server.url, LINE[:2]).km[0, 1] == pytest.approx(0.1)
    assert waits == [0, 7, pytest.approx(15, abs=5)]


def test_a_long_wait_is_passed_on_to_the_user(road_server):
    road_server.script = [answer(429, "Retry-After: 3600")]
    with pytest.raises(InputError, match="left alone for 3,600 s"):
        fetch_table(road_server.url, LINE[:2])
    assert road_server.requests == 1


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nX: ", b"HTTP/1.0 200 OK\r\n\r\n"])
def test_an_answer_that_trickles_is_given_up(road_server, monkeypatch, start):
    monkeypatch.setattr(asking, "ANSWER_SECONDS", 0.1)
    road_server.script = [[start, *[b" "] * 200]] * 3
    with pytest.raises(InputError, match=r"took over 0\.1 s, 3 times"):
        fetch_table(road_server.url, LINE[:2])


def test_roads_need_a_server_and_the_globe():
    with pytest.raises(InputError, match="set PDSITE_OSRM_URL"):
        fetch_table("", LINE)
    with pytest.raises(InputError, match="need latitude and longitude"):
        points_of(parse("order,load\nA,1", matrix=b"0 1 1\n1 0 1\n1 1 0").problem)
