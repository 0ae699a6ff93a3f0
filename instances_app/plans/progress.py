"""What the drivers have reported, as the dispatcher sees it."""

from typing import Any

from instances_app.models import Mark
from instances_app.plans.calls import DONE, FAILED, Round
from instances_app.plans.plan import Plan
from instances_app.plans.sheets import driver_of


def progress_of(plan: Plan, one: Round) -> dict[str, Any]:
    marks = [(call, mark) for call in one.calls if (mark := plan.marks.get((one.key, call.id)))]
    failed = [(call, mark.note) for call, mark in marks if mark.outcome == FAILED]
    done = {call.number for call, mark in marks if mark.outcome == DONE}
    last, mark = max(marks, key=lambda pair: pair[1].marked_at, default=(None, None))
    return {
        "round": one,
        "driver": driver_of(one),
        "done": len(done - {call.number for call, _ in failed}),
        "failed": failed,
        "last": last and f"stop {last.number}, planned for {plan.time_at(last, last.start)}",
        "marked_at": mark and mark.marked_at,
        "is_fixed": one.key in plan.situation.fixed,
    }


def stray_marks(plan: Plan) -> list[Mark]:
    """Those made on another version, of stops that this one does not give to that vehicle."""
    calls = {(one.key, call.id) for one in plan.rounds for call in one.calls}
    return [mark for key, mark in plan.marks.items() if key not in calls]
