"""The limits of a route: each vehicle's own, and those that are given once for the fleet."""

from collections.abc import Callable
from typing import Any

from solvers.errors import InputError
from solvers.orders import roles
from solvers.orders.building.cells import Cells
from solvers.orders.building.travel import Geometry
from solvers.orders.notation.units import UNITS, Unit
from solvers.orders.sheets.rows import Row


def own_limits(cells: Cells, row: Row, geometry: Geometry) -> dict[str, Any]:
    return _limits(lambda role, unit: cells.amount(row, cells.by_role.get(role), unit), geometry)


def usual_limits(orders: Cells, geometry: Geometry) -> dict[str, Any]:
    return _limits(orders.setting, geometry)


def _limits(read: Callable[[str, Unit | None], float | None], geometry: Geometry) -> dict[str, Any]:
    """As arguments of a VehicleType. A limit of 0 is none."""
    units = {"max_stops": None, "max_distance": geometry.length}
    found = {r: limit for r in roles.LIMITS if (limit := read(r, units.get(r, UNITS["min"])))}
    if (
        "max_distance" in found
        and geometry.matrix
        and geometry.matrix.times is not None
        and not geometry.length
    ):
        raise InputError(
            "a longest distance needs distances, and it has only times", field="matrix"
        )
    return found
