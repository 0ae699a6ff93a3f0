"""Distance conventions, and the matrices that the solvers work on."""

from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EARTH_RADIUS_KM = 6371.0088
TSPLIB_EARTH_RADIUS_KM = 6378.388
TSPLIB_PI = 3.141592


class Metric(StrEnum):
    EUCLIDEAN = "euclidean"
    ROUNDED = "rounded"
    CEILING = "ceiling"
    FLOOR = "floor"
    TENTHS = "tenths"
    THOUSANDTHS = "thousandths"
    MANHATTAN = "manhattan"
    MAXIMUM = "maximum"
    ATT = "att"
    GEO = "geo"
    GREAT_CIRCLE = "great-circle"
    MATRIX = "matrix"

    @property
    def description(self) -> str:
        return _DESCRIPTIONS[self]


FROM_COORDINATES: list[Metric] = [metric for metric in Metric if metric is not Metric.MATRIX]

_DESCRIPTIONS = {
    Metric.EUCLIDEAN: "Euclidean, unrounded",
    Metric.ROUNDED: "Euclidean, rounded to the nearest integer",
    Metric.CEILING: "Euclidean, rounded up",
    Metric.FLOOR: "Euclidean, rounded down",
    Metric.TENTHS: "Euclidean, rounded down to one decimal",
    Metric.THOUSANDTHS: "Euclidean, rounded to three decimals",
    Metric.MANHATTAN: "Manhattan, rounded to the nearest integer",
    Metric.MAXIMUM: "Larger of the two axis distances, rounded to the nearest integer",
    Metric.ATT: "TSPLIB's pseudo-Euclidean ATT",
    Metric.GEO: "TSPLIB's GEO: whole kilometres between degrees.minutes",
    Metric.GREAT_CIRCLE: "Straight-line kilometres over the globe, not road distance",
    Metric.MATRIX: "Given by a matrix",
}


def distance_matrix(coords: Floats, metric: Metric) -> Floats:
    """All distances. Built by rows, so that no temporary is as large as the result."""
    matrix = np.empty((len(coords), len(coords)))
    for row, point in enumerate(coords):
        matrix[row] = distances_from(point, coords, metric)
    np.fill_diagonal(matrix, 0.0)
    return matrix


def distances_from(point: Floats, coords: Floats, metric: Metric) -> Floats:
    if metric is Metric.GREAT_CIRCLE:
        return EARTH_RADIUS_KM * _angles(np.radians(point), np.radians(coords))
    if metric is Metric.GEO:
        angles = _angles(_geo_radians(point), _geo_radians(coords))
        return np.floor(TSPLIB_EARTH_RADIUS_KM * angles + 1)
    dx, dy = np.abs(coords[:, 0] - point[0]), np.abs(coords[:, 1] - point[1])
    match metric:
        case Metric.MANHATTAN:
            return np.floor(dx + dy + 0.5)
        case Metric.MAXIMUM:
            return np.floor(np.maximum(dx, dy) + 0.5)
        case Metric.ATT:
            return np.ceil(np.sqrt((dx * dx + dy * dy) / 10))
    length = np.sqrt(dx * dx + dy * dy)
    match metric:
        case Metric.ROUNDED:
            return np.floor(length + 0.5)
        case Metric.CEILING:
            return np.ceil(length)
        case Metric.FLOOR:
            return np.floor(length)
        case Metric.TENTHS:
            return np.floor(10 * length) / 10
        case Metric.THOUSANDTHS:
            return np.floor(1000 * length + 0.5) / 1000
    return length


def _angles(point: Floats, coords: Floats) -> Floats:
    """Central angles by the haversine formula, from (latitude, longitude) in radians."""
    halves = np.sin((coords - point) / 2) ** 2
    haversine = halves[:, 0] + np.cos(point[0]) * np.cos(coords[:, 0]) * halves[:, 1]
    return 2 * np.arcsin(np.sqrt(np.clip(haversine, 0.0, 1.0)))


def _geo_radians(values: Floats) -> Floats:
    degrees = np.trunc(values)
    return TSPLIB_PI * (degrees + 5 * (values - degrees) / 3) / 180
