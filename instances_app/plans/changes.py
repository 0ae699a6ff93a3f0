"""What moved between two plans, and what that cost."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from instances_app.plans.matching import same_orders, terms_of
from instances_app.plans.plan import Plan
from instances_app.plans.tables import with_unit
from instances_app.tables.table import Cell, Column, Row, Table
from solvers.orders.doubts import counted

NOTICEABLE = 5  # minutes; a smaller shift of time is not listed
KEYS = ("before", "now", "change")


class Slot(NamedTuple):
    vehicle: str
    pickup: float
    delivery: float
    lone: bool  # whether those two are one stop


def totals_table(old: Plan, new: Plan, titles: tuple[str, str] = ("Before", "Now")) -> Table:
    measures = [
        ("Orders served", 0, old.served, new.served),
        ("Unserved", 0, len(old.unserved), len(new.unserved)),
        ("Vehicles", 0, len(old.rounds), len(new.rounds)),
    ]
    rows = [_change(*measure) for measure in measures]
    if old.details.distance_unit == new.details.distance_unit:
        rows.append(
            _change(with_unit("Distance", new.details.distance_unit), 1, old.distance, new.distance)
        )
    rows.append(_hours(new, old.duration, new.duration))
    if old.has_costs and new.has_costs:
        rows.append(_change("Cost", 2, old.cost, new.cost))
    columns = [
        Column("measure", "Total"),
        *(
            Column(key, title, digits=2)
            for key, title in zip(KEYS, (*titles, "Change"), strict=True)
        ),
    ]
    return Table("Totals before and now", columns, rows)


def saving(old: Plan, new: Plan) -> str:
    """What the new one saves, in words; nothing if it saves nothing."""
    parts = []
    if (vehicles := len(old.rounds) - len(new.rounds)) > 0:
        parts.append(counted(vehicles, "vehicle"))
    if round(distance := old.distance - new.distance, 1) > 0:
        saved, whole = map(new.orders.way, (distance, old.distance))
        parts.append(f"{saved} of {whole} ({distance / old.distance:.0%})")
    if new.has_costs and round(cost := old.cost - new.cost, 2) > 0:
        parts.append(f"{cost:,.2f} in cost ({cost / old.cost:.0%})")
    fewer = old.served - new.served
    return " and ".join(parts) + f", but serves {counted(fewer, 'order')} fewer" * bool(
        parts and fewer > 0
    )


def _change(title: str, digits: int, before: float, now: float) -> Row:
    change = f"{now - before:+,.{digits}f}" if round(now - before, digits) else "none"
    return {
        "measure": Cell(title),
        "before": Cell(before, text=f"{before:,.{digits}f}"),
        "now": Cell(now, text=f"{now:,.{digits}f}"),
        "change": Cell(now - before, text=change),
    }


def _hours(plan: Plan, before: float, now: float) -> Row:
    if not plan.clock.known:
        return _change("Duration", 2, before, now)
    minute = plan.clock.minute
    change = minute * (round(now / minute) - round(before / minute))
    texts = [*map(plan.clock.length, (before, now, abs(change)))]
    texts[2] = f"{'+' if change > 0 else '-'}{texts[2]}" if change else "none"
    cells = (
        Cell(value, text=text) for value, text in zip((before, now, change), texts, strict=True)
    )
    return {"measure": Cell("Hours")} | dict(zip(KEYS, cells, strict=True))


def moves_table(old: Plan, new: Plan) -> Table:
    titles = {"order": "Order", "change": "Change", "before": "Before", "now": "Now"}
    rows = [dict(zip(titles, map(Cell, move), strict=True)) for move in _moves(old, new)]
    note = f"Times that moved by less than {NOTICEABLE} minutes are not listed." * new.clock.known
    return Table("Orders that changed", [Column(*pair) for pair in titles.items()], rows, note=note)


def _moves(old: Plan, new: Plan) -> Iterator[tuple[str, str, str, str]]:
    """The user's own changes come first. A cancelled order counts as dropped."""
    twins = same_orders(old.orders.instance, new.orders.instance)
    (before, had), (now, has) = _slots(old), _slots(new)
    matched = {row: twin for row, twin in twins.items() if row in had and twin in has}
    for row in sorted(has - set(matched.values())):
        yield new.orders.name(row), "added", "", _in_words(new, now.get(row))
    done = {key for key, _ in new.whereabouts.done} if new.begun else set()
    for row in sorted(row for row in had - set(matched) if old.orders.keys[row] not in done):
        yield old.orders.name(row), "dropped", _in_words(old, before.get(row)), ""
    edited = {
        row
        for row, twin in matched.items()
        if old.problem is not new.problem
        and terms_of(old.problem, row) != terms_of(new.problem, twin)
    }
    for row, twin in sorted(matched.items(), key=lambda pair: (pair[0] not in edited, pair)):
        was, slot = before.get(row), now.get(twin)
        if changes := ["edited"] * (row in edited) + _effect(was, slot, new.clock.minute):
            yield (
                new.orders.name(twin),
                ", ".join(changes),
                _in_words(old, was),
                _in_words(new, slot),
            )


def _slots(plan: Plan) -> tuple[dict[int, Slot], set[int]]:
    """Of the orders that are served, by their rows; and the rows of all that are wanted."""
    rows, left = plan.orders.rows, {order.stops[0].key for order in plan.unserved}
    calls = defaultdict(list)
    for one in plan.rounds:
        for call in one.calls:
            if call.stop.key in rows and call.stop.key not in left:
                calls[rows[call.stop.key]].append((call.start, one.name))
    slots = {}
    for row, own in calls.items():
        (first, _), (last, vehicle) = min(own), max(own)
        lone = bool(plan.problem.kind_of(row))
        slots[row] = Slot(vehicle, last if lone else first, last, lone)
    return slots, {row for key, row in rows.items() if key not in plan.situation.cancelled}


def _effect(was: Slot | None, now: Slot | None, minute: float) -> list[str]:
    if was is None or now is None:
        return [] if was == now else ["now served" if now else "now unserved"]
    if was.vehicle != now.vehicle:
        return ["another vehicle"]
    shift = max(abs(now.pickup - was.pickup), abs(now.delivery - was.delivery))
    return ["another time"] * (shift >= NOTICEABLE * minute)


def _in_words(plan: Plan, slot: Slot | None) -> str:
    if slot is None:
        return "unserved"
    times = [slot.pickup] if slot.lone else [slot.pickup, slot.delivery]
    return f"{slot.vehicle}, {' → '.join(map(plan.clock.time, times))}"
