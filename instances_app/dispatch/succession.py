"""A changed table of orders, with the keys that the day already has for them."""

from collections import defaultdict
from collections.abc import Iterator

from instances_app.models import Instance
from instances_app.plans.calls import Stop
from instances_app.plans.matching import same_orders, terms_of
from instances_app.plans.orders import Orders
from instances_app.plans.plan import Plan
from instances_app.plans.whereabouts import Whereabouts
from solvers.errors import InputError
from solvers.orders.doubts import first_few


class Succession:
    def __init__(self, plan: Plan, instance: Instance) -> None:
        self.plan, old = plan, plan.orders
        matched = same_orders(old.instance, instance)
        self.last_key = max(plan.situation.last_key, *old.keys)
        self.edited = {
            old.keys[row]
            for row, twin in matched.items()
            if instance != old.instance
            and terms_of(old.problem, row) != terms_of(instance.problem, twin)
        }
        self.orders = Orders(instance, old.carried)
        keys = {twin: old.keys[row] for row, twin in matched.items()}
        gone = self._gone(set(keys.values()))
        for row in (row for row in range(instance.requests) if row not in keys):
            keys[row] = self._returning(row, gone) or self._new_key()
        self.orders.set_keys([keys[row] for row in sorted(keys)])

    def _new_key(self) -> int:
        self.last_key += 1
        return self.last_key

    def _gone(self, present: set[int]) -> dict[int, list[Stop]]:
        """The stops of the orders in the day's history that the last table no longer had."""
        gone = defaultdict(list)
        for one in self.plan.rounds:
            for call in one.history:
                for stop in (call.stop, *call.loaded):
                    if (
                        stop.key
                        and stop.key not in present
                        and stop.key not in self.plan.orders.rows
                    ):
                        gone[stop.key].append(stop)
        return gone

    def _returning(self, row: int, gone: dict[int, list[Stop]]) -> int | None:
        """A table may have an order again that was dropped from it once it was under way."""
        stops = self.orders.stops(row) if gone else []

        def is_same(past: Stop) -> bool:
            if self.orders.details.named:
                return past.order == stops[0].order
            return any(_terms(past) == _terms(stop) for stop in stops)

        key = next((key for key, own in gone.items() if any(map(is_same, own))), None)
        gone.pop(key or 0, None)
        return key

    def require_same_measures(self) -> None:
        """History is kept in the old table's."""
        old, new = self.plan.orders, self.orders
        for what, measure in (
            ("another date", lambda orders: orders.day or old.day or new.day),
            ("its times in another form", lambda o: (o.clock.of_day, o.clock.minute)),
            (
                "other loads or units",
                lambda o: (o.problem.loads.shape[1], [*filter(None, o.details.load_units)]),
            ),
            ("another unit of distance", lambda orders: orders.details.distance_unit),
        ):
            if measure(old) != measure(new):
                message = f"the day is under way, and the new table has {what} than the one before"
                raise InputError(message, field="file")

    def too_late(self, state: Whereabouts) -> Iterator[str]:
        """Of the changes that came after the fact."""
        rows = self.orders.rows
        done = [self.orders.name(rows[key]) for key, _ in sorted(state.done) if key in self.edited]
        if done:
            yield f"Already served, so the table's changes do not count: {first_few(done)}."
        loads = {key: load.stop for (key, _), load in state.aboard.items() if key in self.edited}
        heavier = [
            s.order for k, s in loads.items() if s.amounts != self.orders.stops(rows[k])[0].amounts
        ]
        if heavier:
            yield f"Already aboard, so the load stays as it was: {first_few(heavier)}."


def _terms(stop: Stop) -> object:
    return stop.action, stop.spot.point, stop.windows, list(stop.amounts)
