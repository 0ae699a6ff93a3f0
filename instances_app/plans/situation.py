"""What a version of a plan knows besides its run: the day so far, and the dispatcher's word."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from instances_app.plans.calls import Call, Spot, Stop
from solvers.orders.details import Carried

NOT_STORED = ("id", "progress", "ride")


@dataclass(frozen=True)
class Track:
    """A vehicle's day so far."""

    name: str
    carried: Carried = field(default_factory=list)
    fixed_cost: float = 0.0
    calls: list[Call] = field(default_factory=list)  # none if it has not left
    ready: float = -math.inf  # for anything new
    broken: bool = False

    @property
    def is_out(self) -> bool:
        """It has left, and is in service."""
        return bool(self.calls) and not self.broken


@dataclass(frozen=True)
class Situation:
    """It is stored as JSON, so a later field needs a default. Orders and vehicles go by key."""

    keys: list[int] = field(default_factory=list)  # of each order; by default 1, 2, 3...
    last_key: int = 0
    now: float | None = None  # once the day has begun
    tracks: dict[str, Track] = field(default_factory=dict)
    cancelled: list[int] = field(default_factory=list)
    pins: list[tuple[int, str]] = field(default_factory=list)
    fixed: list[str] = field(default_factory=list)  # the vehicles whose stops no search changes
    told: dict[str, float] = field(default_factory=dict)  # the times to keep, by the stops' codes
    notes: list[str] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)  # from 1, if the run covers only what is left

    @property
    def is_whole_day(self) -> bool:
        """Whether the table's own problem says all that there is to plan."""
        return self.now is None and not (self.tracks or self.cancelled)

    def is_broken(self, vehicle: str) -> bool:
        return vehicle in self.tracks and self.tracks[vehicle].broken

    def without_carried(self) -> "Situation":
        def bare(call: Call) -> Call:
            return call._replace(stop=call.stop.without_carried())

        tracks = {
            key: replace(track, carried=[], calls=list(map(bare, track.calls)))
            for key, track in self.tracks.items()
        }
        return replace(self, tracks=tracks, stops=[stop.without_carried() for stop in self.stops])

    def stored(self) -> dict[str, Any]:
        return _plain(self)

    @classmethod
    def of(cls, stored: dict[str, Any]) -> "Situation":
        tracks = {key: _track(track) for key, track in stored.get("tracks", {}).items()}
        stops = list(map(_stop, stored.get("stops", ())))
        return replace(cls(**stored), tracks=tracks, stops=stops)


def _plain(value: Any) -> Any:
    """With each record as an object, and infinity as text, since no database takes it in JSON."""
    if isinstance(value, Situation | Track):
        return _plain(vars(value))
    if isinstance(value, Call | Stop | Spot):
        return _plain({k: v for k, v in value._asdict().items() if k not in NOT_STORED})
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    return str(value) if value in (math.inf, -math.inf) else value


def _track(stored: dict[str, Any]) -> Track:
    calls, ready = list(map(_call, stored["calls"])), float(stored["ready"])
    return replace(Track(**stored), calls=calls, ready=ready, carried=_pairs(stored["carried"]))


def _call(stored: dict[str, Any]) -> Call:
    stop, loaded = _stop(stored["stop"]), list(map(_stop, stored["loaded"]))
    return Call(**stored)._replace(stop=stop, loaded=loaded, leave_by=float(stored["leave_by"]))


def _stop(stored: dict[str, Any]) -> Stop:
    spot = stored["spot"]
    return Stop(**stored)._replace(
        spot=Spot(**spot)._replace(point=spot["point"] and tuple(spot["point"])),
        carried=_pairs(stored["carried"]),
        windows=tuple((float(opens), float(closes)) for opens, closes in stored["windows"]),
        max_ride=float(stored["max_ride"]),
    )


def _pairs(carried: list[list[str]]) -> Carried:
    return [(title, text) for title, text in carried]
