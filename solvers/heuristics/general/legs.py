"""Travel between places. Vehicles that differ in speed alone share one table, their network's."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from solvers.jit import inlined_kernel
from solvers.problem.fleet import Profile
from solvers.problem.metrics import Floats

NEVER = 1e29  # the end of a window that has none
NO_WAY = 1e42  # a travel time that misses every window, at any speed

LEG = np.dtype([("time", "f8"), ("distance", "f8")])  # at a speed of 1


class Leg(NamedTuple):
    time: float
    cost: float


@inlined_kernel
def drive(vehicle: Any, legs: Any, here: int, there: int) -> Leg:
    """`legs` is the table of the vehicle's network."""
    leg = legs[here, there]
    time = leg.time * vehicle.pace
    return Leg(time, vehicle.time_cost * time + vehicle.distance_cost * leg.distance)


def by_locality(places: np.ndarray, coords: Floats | None) -> np.ndarray:
    """Halved again and again across the longer side, so that nearby legs share a cache line."""
    if coords is None or len(places) <= 4:
        return places
    points = coords[places]
    along = places[np.argsort(points[:, np.ptp(points, axis=0).argmax()], kind="stable")]
    return np.concatenate([by_locality(half, coords) for half in np.array_split(along, 2)])


def make_legs(networks: Sequence[Profile], places: np.ndarray, coords: Floats | None) -> Any:
    """Filled by rows, so that no temporary is as large as a table."""
    legs = np.zeros((len(networks), len(places) + 1, len(places) + 1), LEG)
    for table, profile in zip(legs, networks, strict=True):
        for row, place in zip(table, places.tolist(), strict=False):
            distances, times = (values[places] for values in profile.legs_from(place, coords))
            row["time"][:-1] = np.minimum(times, NO_WAY)
            row["distance"][:-1] = np.where(np.isfinite(times), distances, 0.0)
    return legs


def quickest_times(legs: Any, vehicles: Any, place: np.ndarray) -> Floats:
    """The least travel time of any class between nodes."""
    times, network, pace = legs["time"], vehicles["network"], vehicles["pace"][:, None]
    best_pace = np.full((len(legs), 1), np.inf)
    np.minimum.at(best_pace, network, pace)
    travel = np.empty((len(place), len(place)))
    for row, here in zip(travel, place.tolist(), strict=True):
        row[:] = (best_pace * times[:, here]).min(axis=0)[place]
    travel[0] = (pace * times[network, vehicles["start"]]).min(axis=0)[place]
    travel[:, 0] = (pace * times[network, :, vehicles["end"]]).min(axis=0)[place]
    np.fill_diagonal(travel, 0.0)
    travel.flags.writeable = False
    return travel
