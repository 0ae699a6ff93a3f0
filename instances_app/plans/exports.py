"""A plan as CSV and as GeoJSON."""

import json
from typing import Any

from instances_app.plans.plan import Plan
from instances_app.plans.tables import rounds_table, stops_table
from instances_app.tables import exports
from solvers.errors import InputError


def to_csv(plan: Plan) -> str:
    """With the mark by which a spreadsheet knows UTF-8."""
    return "\ufeff" + exports.to_csv(stops_table(plan))


def to_geojson(plan: Plan) -> str:
    """A line for each vehicle, straight from stop to stop, and a point for each stop.

    A break on the way has no point.
    """
    if not plan.problem.geographic:
        raise InputError("GeoJSON needs latitude and longitude", field="download")
    rounds, stops = rounds_table(plan), stops_table(plan)
    features = [
        _feature(
            "LineString",
            [call.stop.spot.point[::-1] for call in one.calls if call.stop.spot.point],
            rounds.values(row),
        )
        for one, row in zip(plan.rounds, rounds.rows, strict=True)
    ]
    for values in map(stops.values, stops.rows):
        point = [values.pop("longitude"), values.pop("latitude")]
        features += [_feature("Point", point, values)] * (None not in point)
    note = {"note": stops.note} if stops.note else {}
    return json.dumps({"type": "FeatureCollection", "features": features, **note})


def _feature(kind: str, coordinates: list[Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }
