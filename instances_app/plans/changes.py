"""What moved between two plans, and what that cost."""

from collections.abc import Iterator
from typing import NamedTuple

from instances_app.plans.plan import Plan
from instances_app.plans.tables import with_unit
from instances_app.plans.versions import same_orders, terms_of
from instances_app.tables.table import Cell, Column, Row, Table

NOTICEABLE = 5  # minutes; a smaller shift of time is not listed


class Slot(NamedTuple):
    vehicle: str
    pickup: float
    delivery: float
    lone: bool  # whether those two are one stop


def totals_table(old: Plan, new: Plan) -> Table:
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
        rows.append(_change("Cost", 2, old.row.cost or 0, new.row.cost or 0))
    columns = [
        Column("measure", "Total"),
        *(Column(k, k.title(), digits=2) for k in ("before", "now", "change")),
    ]
    return Table("Totals before and now", columns, rows)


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
    return {"measure": Cell("Hours")} | dict(zip(("before", "now", "change"), cells, strict=True))


def moves_table(old: Plan, new: Plan) -> Table:
    titles = {"order": "Order", "change": "Change", "before": "Before", "now": "Now"}
    rows = [dict(zip(titles, map(Cell, move), strict=True)) for move in _moves(old, new)]
    note = f"Times that moved by less than {NOTICEABLE} minutes are not listed." * new.clock.known
    return Table("Orders that changed", [Column(*pair) for pair in titles.items()], rows, note=note)


def _moves(old: Plan, new: Plan) -> Iterator[tuple[str, str, str, str]]:
    """The user's own changes come first."""
    matched = same_orders(old.row.instance, new.row.instance)
    before, now = _slots(old), _slots(new)
    for row in sorted(set(range(new.problem.requests)) - set(matched.values())):
        yield new.problem.request_name(row), "added", "", _in_words(new, now.get(row))
    for row in sorted(set(range(old.problem.requests)) - set(matched)):
        yield old.problem.request_name(row), "dropped", _in_words(old, before.get(row)), ""
    edited = {
        row
        for row, twin in matched.items()
        if terms_of(old.problem, row) != terms_of(new.problem, twin)
    }
    for row, twin in sorted(matched.items(), key=lambda pair: (pair[0] not in edited, pair)):
        was, slot = before.get(row), now.get(twin)
        if changes := ["edited"] * (row in edited) + _effect(was, slot, new.clock.minute):
            yield (
                new.problem.request_name(twin),
                ", ".join(changes),
                _in_words(old, was),
                _in_words(new, slot),
            )


def _slots(plan: Plan) -> dict[int, Slot]:
    calls = {call.node: (one.name, call.start) for one in plan.rounds for call in one.calls}
    pairs = enumerate(plan.problem.pairs.tolist())
    return {
        row: Slot(*calls[pickup], calls[delivery][1], pickup == delivery)
        for row, (pickup, delivery) in pairs
        if pickup in calls
    }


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
