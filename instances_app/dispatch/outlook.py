"""A plan at a later time, with the orders as they now are: what is past, and what is to be kept."""

import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from instances_app.dispatch.history import History, at_home, presumed_done
from instances_app.dispatch.network import Network
from instances_app.dispatch.news import News
from instances_app.dispatch.remainder import NOTHING, Remainder
from instances_app.dispatch.succession import Succession
from instances_app.dispatch.tasks import Tasks
from instances_app.models import Instance
from instances_app.plans.calls import NOT_MADE, PICKUP, Call, Part, Stop
from instances_app.plans.plan import Plan, Routes
from instances_app.plans.situation import Situation, Track
from instances_app.plans.whereabouts import Whereabouts, failure_in_words
from solvers.dispatch.keeping import Keeping
from solvers.errors import InputError
from solvers.problem.fleet import Unloading


class Outlook:
    """`problem` is what there is to plan, and `keeping` what a search must keep of the plan.

    The order with the key `taken_out` leaves its route, to be put elsewhere by hand.
    """

    def __init__(
        self,
        plan: Plan,
        news: News,
        instance: Instance | None = None,
        cancelled: Collection[int] | None = None,
        taken_out: int | None = None,
    ) -> None:
        _check_time(plan, news.now)
        self.plan, self.news, self.taken_out = plan, news, taken_out
        self.succession = Succession(plan, instance or plan.orders.instance)
        self.orders = self.succession.orders
        given = plan.situation.cancelled if cancelled is None else cancelled
        self.cancelled = [key for key in given if key in self.orders.rows]
        self.ahead: dict[str, list[Call]] = {}  # by the keys of the vehicles that can still do them
        self.not_yet: list[Call] = []  # of all vehicles, wanted or not
        self.tracks = self._tracks()
        self.state = Whereabouts({key: track.calls for key, track in self.tracks.items()})
        self.situation = self._situation()
        self.problem = self.orders.problem
        self.aboard: dict[int, int] = {}  # vehicles, by request
        self.homeward: dict[int, list[int]] = {}  # by vehicle, the visit that begins its route
        if not self.situation.is_whole_day:
            self._take_the_rest()
        self.stops = self.situation.stops or list(map(self.orders.stop, self.problem.stops))
        self.keeping = self._keeping()

    def stop(self, node: int) -> Stop:
        return self.stops[node - self.problem.first_stop]

    def requests_of(self, key: int) -> list[int]:
        firsts = enumerate(self.problem.pairs[:, 0].tolist())
        return [request for request, node in firsts if self.stop(node).key == key]

    def plan_with(self, routes: dict[int, list[int]]) -> Plan:
        return Plan(self.orders, Routes(self.problem, routes), self.situation, self.plan.marks)

    # The past

    def _tracks(self) -> dict[str, Track]:
        """Of the vehicles that have left, are late or are out of service."""
        plan, news, before = self.plan, self.news, self.plan.situation.tracks
        now, tracks = -math.inf if news.now is None else news.now, {}
        for key in dict.fromkeys([*plan.by_key, *before, *news.vehicles]):
            report, number = news.of(key), self.orders.vehicle_number(key)
            if one := plan.by_key.get(key):
                history = History(one, now, report, plan.clock.minute, self._stands)
                track = history.track
                self.not_yet += history.ahead
                if key in before and not one.past and not track.calls:
                    track = replace(track, ready=max(track.ready, before[key].ready))
                if number and not track.broken:
                    self.ahead[key] = [c for c in history.ahead if c.id and self._is_wanted(c)]
                elif track.is_out and history.ahead:
                    raise InputError(
                        f"{one.name} is out, but the table no longer has it. "
                        "Keep it there, or say that it is out of service"
                    )
            elif number:
                known = before.get(key, Track(self.orders.problem.vehicle_name(number)))
                track = at_home(known, now, report, self.orders.problem.type_of(number).early)
            else:
                continue
            if track.calls or track.broken or track.ready > now:
                tracks[key] = track
        if any(track.calls for track in tracks.values()):
            self.succession.require_same_measures()
        return tracks

    def _is_wanted(self, call: Call) -> bool:
        key = call.stop.key
        is_kept = key in self.orders.rows and key not in (*self.cancelled, self.taken_out)
        return is_kept and call.progress != NOT_MADE

    def _stands(self, call: Call) -> bool:
        """Unless its order has changed, or the vehicle that it is to fetch from has moved."""
        for key, track in self.plan.situation.tracks.items():
            report = self.news.of(key)
            if call.stop.source == track.name and (report.point or report.broken is False):
                return False
        is_edited = call.stop.key in self.succession.edited
        return not call.id or (self._is_wanted(call) and not is_edited)

    def _situation(self) -> Situation:
        plan, news, succession = self.plan, self.news, self.succession
        unmarked = (presumed_done(track, news.now) for track in self.tracks.values())
        return Situation(
            keys=self.orders.keys,
            last_key=succession.last_key,
            now=news.now,
            tracks=self.tracks,
            cancelled=self.cancelled,
            pins=[
                (key, vehicle)
                for key, vehicle in plan.situation.pins
                if self._in_service(vehicle) and key in self.orders.rows and key != self.taken_out
            ],
            fixed=[key for key in self.ahead if self._is_fixed(key)],
            told={} if news.afresh else self._told(),
            notes=[*succession.too_late(self.state), *filter(None, unmarked)],
        )

    def _told(self) -> dict[str, float]:
        """The times of the stops that their vehicles keep, and of riders' pickups by any."""
        kept = [call for own in self.ahead.values() for call in own]
        pickups = (c for c in self.not_yet if c.stop.action == PICKUP and not c.stop.source)
        boardings = [call for call in pickups if self.plan.orders.is_ride(call.stop)]
        edited = self.succession.edited
        return {c.stop.code: c.start for c in kept + boardings if c.stop.key not in edited}

    def _in_service(self, vehicle: str) -> bool:
        is_broken = vehicle in self.tracks and self.tracks[vehicle].broken
        return not is_broken and self.orders.vehicle_number(vehicle) is not None

    def _is_fixed(self, vehicle: str) -> bool:
        was = vehicle in self.plan.situation.fixed and not self.news.afresh
        return self.news.of(vehicle).is_fixed(was)

    # What is left

    def _take_the_rest(self) -> None:
        orders, network = self.orders, Network(self.orders)
        meant_for = {
            call.stop.key or 0: (key, call)
            for key, one in self.plan.by_key.items()
            for call in reversed(self.ahead.get(key, ()))
        }
        has_left = {key for key, track in self.tracks.items() if track.calls}
        waiting = {key for key in self.ahead if not self.news.of(key).late} - has_left
        maker = Tasks(network, self.tracks, self.state, meant_for, waiting)
        rows = [row for row, key in enumerate(orders.keys) if key not in self.cancelled]
        tasks = [task for row in rows for task in maker.of_row(row)]
        rest = Remainder(network, self.situation, self.state, tasks)
        self.problem = rest.problem(f"What is left of {orders.problem.name}")
        self.situation = replace(self.situation, stops=[side.words for side in rest.sides])
        self.homeward = {n: self.problem.stops_of(r) for n, r in rest.homeward.items()}
        self.aboard = {
            request: self._number(task.holder) for request, task in enumerate(tasks) if task.holder
        }

    def _number(self, vehicle: str) -> int:
        number = self.orders.vehicle_number(vehicle)
        assert number is not None
        return number

    def _keeping(self) -> Keeping:
        problem, pins = self.problem, dict(self.situation.pins)
        firsts = [self.stop(node) for node in problem.pairs[:, 0].tolist()]
        held = {r: why for r, stop in enumerate(firsts) if (why := self._why_held(stop))}
        nodes = {self.stop(n).task: n for n in problem.stops if problem.request_of[n] not in held}
        out = [key for key, track in self.tracks.items() if track.calls and self._in_service(key)]
        fixed = {*self.situation.fixed, *filter(self._is_stacked, out)}
        return Keeping(
            routes={self._number(key): self._route(key, nodes) for key in self.ahead},
            afresh=self.news.afresh,
            out=list(map(self._number, out)),
            fixed=sorted(map(self._number, fixed)),
            aboard=self.aboard,
            pinned={
                request: self._number(pins[stop.key])
                for request, stop in enumerate(firsts)
                if stop.key in pins and request not in self.aboard
            },
            held=held,
        )

    def _why_held(self, first: Stop) -> str:
        """A call that has failed is tried again only on the dispatcher's word."""
        failed = self.state.failed.get(first.key or 0)
        if failed is None or first.key == self.taken_out:
            return NOTHING * (first.key is None and first.order == NOTHING)
        again = any(c.stop.task == failed.stop.task for own in self.ahead.values() for c in own)
        return "" if again else failure_in_words(failed)

    def _is_stacked(self, vehicle: str) -> bool:
        """The model cannot say in which order its loads came aboard, so no search may touch it."""
        terms = self.orders.problem.type_of(self._number(vehicle))
        return terms.unloading != Unloading.ANY and bool(self.state.held_by(vehicle))

    def _route(self, vehicle: str, nodes: dict[tuple[Part, bool], int]) -> list[int]:
        """Its calls ahead. Goods that were to be aboard from its start are picked up first."""
        problem, number = self.problem, self._number(vehicle)
        found = defaultdict(list)
        route = list(
            dict.fromkeys(nodes[c.stop.task] for c in self.ahead[vehicle] if c.stop.task in nodes)
        )
        for node in route:
            found[problem.request_of[node]].append(node)
        loadings, dropped = [], set()
        for request, own in found.items():
            stops = problem.stops_of(request)
            if self.aboard.get(request, number) != number or own not in (stops, stops[-1:]):
                dropped.update(own)
            elif own != stops:
                loadings.append(stops[0])
        kept = [node for node in route if node not in dropped]
        return self.homeward.get(number, []) + loadings + kept


def _check_time(plan: Plan, now: float | None) -> None:
    if now is None and plan.begun:
        why = "drivers have marked stops" if plan.marks else "this plan was made under way"
        raise InputError(f"the day has begun, since {why}. Give the time", field="now")
    if now is not None and plan.now is not None and now < plan.now:
        message = f"must not be before {plan.clock.time(plan.now)}, from which this plan was made"
        raise InputError(message, field="now")
