import re
from xml.etree import ElementTree

import pytest

from instances_app.pictures.route_map import route_map
from instances_app.pictures.svg import Scale
from instances_app.pictures.timeline import Axis, fleet_timeline, lanes_of_trips, vehicle_timeline
from instances_app.tables.schedule import trips_of
from solvers.problem import Problem


def marks(problem):
    paths = ElementTree.fromstring(route_map(problem)).iter("path")
    return {p.get("class"): [*map(float, re.findall(r"[\d.]+", p.get("d"))[:2])] for p in paths}


def test_a_geographic_map_keeps_its_true_aspect():
    # At 60° north, two degrees of longitude are as long as one of latitude.
    coords = [(60, 10), (61, 10), (60, 12)]
    found = marks(Problem.create([(1, 2)], coords=coords, metric="great-circle"))
    north = found["depot"][1] - found["pickup"][1]
    east = found["delivery"][0] - found["depot"][0]
    assert north > 0
    assert east / north == pytest.approx(1, abs=0.02)


def test_a_matrix_alone_gets_no_map():
    assert route_map(Problem.create([(1, 2)], matrix=[[1] * 3] * 3)) is None


def test_pictures_of_one_point_keep_names_and_clock_times_as_text():
    name = '<script>"&'
    problem = Problem.create(
        [(1, 2)],
        name=name,
        coords=[(5, 5)] * 3,
        early=[480, 510, 510],
        late=[600, 540, 570],
        clock=True,
        request_names=[name],
    )
    trips = trips_of(problem, [[1, 2]], [1])
    lanes, axis = lanes_of_trips(problem, trips), Axis(of_day=True)
    pictures = [route_map(problem, trips), vehicle_timeline(lanes[1], axis)]
    for picture in pictures:
        text = " ".join(ElementTree.fromstring(picture).itertext())
        assert name in text
        assert "08:30" in text
    assert "Vehicle 1" in fleet_timeline(lanes, 1, axis)


def test_ticks_are_round():
    assert Scale(3, 47, 0, 1).ticks() == [10, 20, 30, 40]
    assert Scale(480, 720, 0, 1).ticks(5, (15, 30, 60)) == [480, 540, 600, 660, 720]
