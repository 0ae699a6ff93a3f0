"""What a vehicle does in a day, in the user's own words."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from instances_app.tables.events import BREAK
from instances_app.tables.numbers import point_in_words
from solvers.orders.details import Carried
from solvers.orders.mapping import Point
from solvers.problem.fleet import VehicleType
from solvers.problem.windows import Window, Windows, window_at

# Actions, besides a break and the other kinds of an order's stop.
START, END, WAIT, BREAKDOWN = "start", "end", "wait", "out of service"
PICKUP, EXCHANGE, VISIT = "pickup", "exchange", "visit"
# A call's progress. The first two are a driver's word.
DONE, FAILED = "done", "failed"
PAST, UNDER_WAY, NOT_MADE = "past", "under way", "not made"
ALWAYS: Windows = ((0.0, math.inf),)
LONG_WAIT = 30  # minutes; a vehicle that would wait for longer has better things to do

Part = tuple[int, bool]  # an order's key, and whether this is what it gives for the end


class Spot(NamedTuple):
    """A place, such that it can be found again in a changed table."""

    name: str
    point: Point | None
    anchor: str = ""  # the order's stop, or the vehicle's end, whose place it is

    def __str__(self) -> str:
        return self.name or (point_in_words(self.point) if self.point else "its place")


class Stop(NamedTuple):
    """A stop of an order, a break, or an end of a route."""

    action: str
    spot: Spot
    order: str = ""  # or a break's name
    key: int | None = None  # of its order; the same in all versions of a day
    carried: Carried = []
    windows: Windows = ALWAYS
    amounts: Sequence[float] = ()  # loaded or unloaded
    returns: Sequence[float] = ()  # loaded in exchange
    for_end: bool = False  # whether what it loads stays aboard to the end
    max_ride: float = math.inf
    source: str = ""  # the vehicle from which its load is taken over

    @property
    def part(self) -> Part:
        return self.key or 0, self.for_end

    @property
    def task(self) -> tuple[Part, bool]:
        """Equal for the same work in two versions, wherever it is done."""
        return self.part, self.action == PICKUP

    @property
    def code(self) -> str:
        """Names an order's stop in what is stored."""
        return f"{self.key}-{self.action}"

    def __str__(self) -> str:
        return f"the {self.action}" + f" of {self.order}" * bool(self.key)

    def without_carried(self) -> "Stop":
        return self._replace(spot=self.spot._replace(name=""), carried=[])


class Call(NamedTuple):
    stop: Stop
    sets_off: float  # for here
    reached: float  # when the driving is over, which a break may follow
    arrival: float
    start: float
    departure: float
    aboard: Sequence[float]
    number: int | None = None  # of an order's stop; shared by one loading's calls
    leave_by: float = math.inf  # after this a limit would be broken, given the times so far
    leg: float = 0.0  # in the user's unit
    driving: float = 0.0
    travel_cost: float = 0.0
    stay_cost: float = 0.0
    loaded: Sequence[Stop] = ()  # in a vehicle's first call: the deliveries whose goods it has
    # These follow from the whole day, and are not stored.
    id: str = ""  # of an order's stop; the same in later versions, while the vehicle is
    progress: str = ""
    ride: float | None = None  # that ends here

    @property
    def window(self) -> Window:
        """The one in which it starts."""
        return window_at(self.stop.windows, self.start)


def with_ids(calls: list[Call]) -> Iterator[Call]:
    tries: Counter[str] = Counter()
    for call in calls:
        tries[name := call.stop.code] += 1
        yield call._replace(id=f"{name}-{tries[name]}") if call.stop.key else call


def last_spot(calls: Sequence[Call]) -> Spot:
    """Where a vehicle is after these. A break may be anywhere on the way."""
    return next((c for c in reversed(calls) if c.stop.action != BREAK), calls[-1]).stop.spot


@dataclass(frozen=True)
class Round:
    """One vehicle's whole day."""

    vehicle: int
    key: str  # the same in all versions of a day
    name: str
    carried: Carried
    terms: VehicleType | None  # unless the table no longer has it
    fixed_cost: float
    calls: list[Call]
    past: int = 0  # how many of the calls are history
    broken: bool = False

    @property
    def history(self) -> list[Call]:
        return self.calls[: self.past]

    @property
    def ahead(self) -> list[Call]:
        return self.calls[self.past :]

    @property
    def stops(self) -> int:
        return max(call.number or 0 for call in self.calls)

    @property
    def distance(self) -> float:
        return math.fsum(call.leg for call in self.calls)

    @property
    def cost(self) -> float:
        return self.fixed_cost + math.fsum(c.travel_cost + c.stay_cost for c in self.calls)

    @property
    def leaves(self) -> float:
        first = self.calls[0]
        return first.departure if first.stop.action == START else first.start

    @property
    def ends(self) -> float:
        return self.calls[-1].departure

    @property
    def duration(self) -> float:
        return self.ends - self.calls[0].start
