"""A plain problem's capacity, fleet, speed and so on, as changes to a Problem's own fields."""

from dataclasses import replace
from typing import Any

from solvers.errors import InputError
from solvers.problem.fleet import floats

OF_VEHICLE = {"capacity": "capacity", "fleet": "count"}
OF_PROFILE = {"metric": "metric", "matrix": "distances", "speed": "speed"}


def with_plain_changes(given: dict[str, Any]) -> dict[str, Any]:
    """The shift of a single vehicle type also follows the window of node 0."""
    fields = dict(given)
    if "demand" in fields:
        fields["loads"] = floats(fields.pop("demand"))[..., None]
    for key, names in (("vehicle_types", OF_VEHICLE), ("profiles", OF_PROFILE)):
        changes = {new: fields.pop(old) for old, new in names.items() if old in fields}
        if changes and len(fields[key]) != 1:
            raise InputError("there are several, so change each", field=key)
        if key == "vehicle_types" and len(fields[key]) == 1:
            changes |= _shift(fields)
        if changes:
            fields[key] = (replace(fields[key][0], **changes),)
    return fields


def _shift(fields: dict[str, Any]) -> dict[str, Any]:
    """Unless it is malformed, which validation must see."""
    (vehicle,), early, late = fields["vehicle_types"], fields["early"], fields["late"]
    if not (early.size and late.size and vehicle.early <= vehicle.late):
        return {}
    return {"early": early.flat[0], "late": late.flat[0]}
