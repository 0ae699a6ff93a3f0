"""What a vehicle has done by a time. A driver's marks count, and otherwise the plan's times."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

from instances_app.dispatch.news import Report
from instances_app.plans.calls import (
    BREAKDOWN,
    DONE,
    END,
    FAILED,
    LONG_WAIT,
    PICKUP,
    WAIT,
    Call,
    Round,
    Spot,
    Stop,
    last_spot,
)
from instances_app.plans.situation import Track
from instances_app.tables.events import BREAK


class History:
    """`track` is what can no longer change, and `ahead` has the round's other calls."""

    def __init__(
        self, one: Round, now: float, report: Report, minute: float, stands: Callable[[Call], bool]
    ) -> None:
        """`stands` says whether a call is still to be made as it was planned."""
        self.one, self.now, self.late, self.minute = one, now, report.late, minute
        calls = one.calls
        marked = [k for k, call in enumerate(calls) if _is_certain(call)]
        # A vehicle that is late is where the plan had it that much earlier.
        self.time = max([now - report.late, *(min(now, calls[k].start) for k in marked)])
        done = {k for k, call in enumerate(calls) if call.start <= self.time}
        done |= _with_implied(calls, marked)
        self.past = [calls[k] for k in sorted(done)]
        self.ahead = [call for k, call in enumerate(calls) if k not in done]
        self.is_early = any(call.start > now and call.id for call in self.past)
        if self.is_early:
            self.past = [_by(call, now) for call in self.past]
        self.ready = self._ready()
        broken = report.is_broken(one.broken)
        if broken:
            self._break_down(report)
        elif self.is_on_its_way:
            self._drive_on(stands)
        self.track = Track(one.name, one.carried, one.fixed_cost, self.past, self.ready, broken)

    def _ready(self) -> float:
        if not self.past:
            return max(self.now, self.ahead[0].start + self.late if self.late else -math.inf)
        free = self.past[-1].departure
        planned = self.ahead[0].sets_off if self.ahead and not self.is_early else free
        return max(self.now, max(free, planned) + self.late)

    @property
    def leg(self) -> list[Call]:
        """The next calls, up to the first that is no break."""
        breaks = list(takewhile(lambda call: call.stop.action == BREAK, self.ahead))
        return self.ahead[: len(breaks) + 1]

    @property
    def is_on_its_way(self) -> bool:
        target = self.leg[-1] if self.past and self.ahead and not self.is_early else None
        return target is not None and target.stop.action != BREAK and target.sets_off < self.time

    def _drive_on(self, stands: Callable[[Call], bool]) -> None:
        """It finishes its leg, and makes the call there unless it would only stand and wait."""
        *_, target = leg = self.leg
        has_to_wait = target.start > max(self.time, target.reached) + LONG_WAIT * self.minute
        is_free = has_to_wait and (target.reached <= self.time or target.stop.action == END)
        if is_free or not stands(target):
            leg = [call for call in leg[:-1] if call.start < target.reached]
            self.ahead = self.ahead[len(leg) :]
            leg += [self._waiting(target, leg)] if target.leg or target.driving else []
        else:
            self.ahead = self.ahead[len(leg) :]
        self.past += _delayed(leg, self.late)
        self.ready = max(self.now, self.past[-1].departure) if leg else self.ready

    def _waiting(self, target: Call, breaks: list[Call]) -> Call:
        """The leg to a call, without the call."""
        last = [*self.past, *breaks][-1]
        time = max(target.reached, last.departure)
        return Call(
            Stop(WAIT, target.stop.spot),
            target.sets_off,
            target.reached,
            arrival=time,
            start=time,
            departure=time,
            aboard=last.aboard,
            leg=target.leg,
            driving=target.driving,
            travel_cost=target.travel_cost,
        )

    def _break_down(self, report: Report) -> None:
        """It stands at the last place that it has reached, unless the report says where."""
        if not self.past or (self.past[-1].stop.action == END and not report.point):
            return
        last = self.past[-1]
        if last.stop.action != BREAKDOWN:
            time = max(self.now, last.departure)
            last = Call(Stop(WAIT, last_spot(self.past)), time, time, time, time, time, last.aboard)
            if self.is_on_its_way and self.leg[-1].reached <= self.time:
                last = self._waiting(self.leg[-1], [])._replace(start=time, departure=time)
            self.past.append(last)
        spot = Spot("", report.point) if report.point else last.stop.spot
        self.past[-1] = last._replace(stop=Stop(BREAKDOWN, spot))


def at_home(before: Track, now: float, report: Report, opens: float) -> Track:
    """Of a vehicle that has no round. Its shift `opens`."""
    ready = max(now, before.ready)
    broken = report.is_broken(before.broken)
    return replace(
        before, ready=max(ready, opens) + report.late if report.late else ready, broken=broken
    )


def presumed_done(track: Track, now: float | None) -> str:
    """A warning, if its driver has marked stops, but not the last ones that count as done."""
    stops = [call for call in track.calls if call.id and call.departure < (now or 0)]
    since = list(takewhile(lambda call: not _is_certain(call), reversed(stops)))
    if not since or len(since) == len(stops):
        return ""
    return (
        f"{track.name} has marked nothing after stop {stops[-len(since) - 1].number}. Up to stop "
        f"{since[0].number}, the plan's times count as done. If it is behind, say how late it is."
    )


def _is_certain(call: Call) -> bool:
    return call.progress in (DONE, FAILED) or call.stop.action == BREAKDOWN


def _with_implied(calls: Sequence[Call], marked: list[int]) -> set[int]:
    """A vehicle that has made a call has left, and has picked up what it delivers."""
    last = {calls[k].stop.part: k for k in marked if calls[k].stop.action != PICKUP}
    pickups = (
        k for k, c in enumerate(calls) if c.stop.action == PICKUP and k < last.get(c.stop.part, 0)
    )
    return {0, *marked, *pickups} if marked else set()


def _by(call: Call, now: float) -> Call:
    """It was done sooner than planned."""
    times = ("sets_off", "reached", "arrival", "start", "departure")
    sooner: dict[str, Any] = {name: min(getattr(call, name), now) for name in times}
    return call._replace(**sooner)


def _delayed(calls: list[Call], delay: float) -> Iterator[Call]:
    """Any waiting makes up for some of it."""
    for call in calls:
        late = max(0.0, call.arrival + delay - call.start) if delay else 0.0
        yield call._replace(
            sets_off=call.sets_off + delay,
            reached=call.reached + delay,
            arrival=call.arrival + delay,
            start=call.start + late,
            departure=call.departure + late,
            leave_by=max(call.leave_by, call.departure + late),
        )
        delay = late
