"""The dispatcher's own changes to a plan."""

from collections.abc import Sequence
from dataclasses import replace

from instances_app.dispatch.news import News
from instances_app.dispatch.outlook import Outlook
from instances_app.dispatch.versions import keep_routes, search
from instances_app.models import PlanVersion, Run
from instances_app.plans import breaches
from instances_app.plans.plan import Plan
from solvers.dispatch.insertion import inserted
from solvers.dispatch.vehicles import with_stranded
from solvers.errors import InputError
from solvers.verify.timetable import Trip

ANYWHERE, LAST = "", "last"  # positions; any other is the id of the call to come before


class Move:
    """An order on its way to a vehicle. `breaks` says which limits that would newly break."""

    def __init__(
        self, plan: Plan, news: News, key: int, vehicle: str, positions: Sequence[str]
    ) -> None:
        """`positions` are for the last of the order's stops."""
        cancelled = set(plan.situation.cancelled) - {key}
        self.outlook = outlook = Outlook(plan, news, cancelled=cancelled, taken_out=key)
        self.key, self.vehicle, self.name = key, vehicle, plan.orders.name(plan.orders.rows[key])
        self.number = self._vehicle_number()
        self.routes = dict(outlook.keeping.routes)
        for request in outlook.requests_of(key):
            self._insert(request, positions)
        self.breaks = _new_breaches(outlook, self.routes)

    def _vehicle_number(self) -> int:
        outlook, number = self.outlook, self.outlook.orders.vehicle_number(self.vehicle)
        track, requests = outlook.tracks.get(self.vehicle), outlook.requests_of(self.key)
        if not requests:
            raise InputError(f"{self.name} has been served by then")
        if number is None or (track and track.broken):
            raise InputError("that vehicle is out of service")
        for holder in {outlook.aboard.get(request, number) for request in requests} - {number}:
            name = outlook.orders.problem.vehicle_name(holder)
            raise InputError(
                f"{self.name} is aboard {name} by then, and loads stay on their vehicles"
            )
        return number

    def _insert(self, request: int, positions: Sequence[str]) -> None:
        outlook, route = self.outlook, self.routes.get(self.number, [])
        stops = outlook.problem.stops_of(request)
        gaps = [None, *(self._gap(route, position) for position in positions)][-len(stops) :]
        if None not in gaps and gaps != sorted(gaps):  # type: ignore[type-var]
            raise InputError("the delivery cannot come before the pickup")
        stranded = outlook.keeping.stranded(self.routes | {0: stops}, outlook.problem)
        problem = with_stranded(outlook.problem, stranded)
        self.routes[self.number] = route = inserted(problem, route, self.number, request, gaps)
        if Trip(problem, route, problem.type_of(self.number)).blocked:
            raise InputError(f"there is no way to or from {self.name} in that position")

    def _gap(self, route: list[int], position: str) -> int | None:
        if position in (ANYWHERE, LAST):
            return None if position == ANYWHERE else len(route)
        calls = self.outlook.ahead.get(self.vehicle, ())
        tasks = [self.outlook.stop(node).task for node in route]
        task = next((call.stop.task for call in calls if call.id == position), None)
        if task not in tasks:
            raise InputError("that position is in the past by then; choose a later one")
        return tasks.index(task)

    def keep(self, pin: bool) -> Run:
        """A route that breaks a limit on her word is safe from later searches."""
        outlook, situation = self.outlook, self.outlook.situation
        outlook.situation = replace(
            situation,
            pins=situation.pins + [(self.key, self.vehicle)] * pin,
            fixed=sorted({*situation.fixed, *[self.vehicle] * bool(self.breaks)}),
        )
        name = outlook.orders.problem.vehicle_name(self.number)
        return keep_routes(outlook, self.routes, f"{self.name} was moved by hand, to {name}.")


def _new_breaches(outlook: Outlook, routes: dict[int, list[int]]) -> list[str]:
    before = breaches.breaches(outlook.plan)
    return [text for text in breaches.breaches(outlook.plan_with(routes)) if text not in before]


def cancel(plan: Plan, news: News, key: int) -> Run:
    """Its stops go, and it stays cancelled though a later table has it.

    Nothing else moves, unless that would break a limit, as a load that stays aboard may.
    """
    outlook = Outlook(plan, news, cancelled={*plan.situation.cancelled, key})
    name, routes = plan.orders.name(plan.orders.rows[key]), outlook.keeping.routes
    if any(done == key for done, _ in outlook.state.done):
        raise InputError(f"{name} has been served by then")
    if _new_breaches(outlook, routes):
        return search(outlook, f"{name} was cancelled.")
    return keep_routes(outlook, routes, f"{name} was cancelled.")


def set_pin(plan: Plan, key: int, vehicle: str | None) -> None:
    """It changes nothing for the drivers, so it makes no new version."""
    assert plan.version
    pins = [pin for pin in plan.situation.pins if pin[0] != key]
    stored = plan.version.situation | {"pins": pins + [(key, vehicle)] * (vehicle is not None)}
    PlanVersion.objects.filter(pk=plan.version.pk).update(situation=stored)


def use_given(plan: Plan) -> Run:
    """The table's own vehicles and order of stops, whatever they break."""
    given = plan.given()
    if given is None:
        raise InputError("this table has no plan of its own, or the day has changed since")
    outlook = Outlook(plan, News())
    fixed = [one.key for one in given.rounds if breaches.of_round(given, one)]
    outlook.situation = replace(outlook.situation, pins=[], told={}, fixed=fixed)
    return keep_routes(outlook, dict(given.routes.by_vehicle), "The table's own plan, as it is.")
