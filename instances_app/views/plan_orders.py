"""The page of one order in a plan, on which it is moved, pinned or cancelled."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from instances_app.dispatch import edits
from instances_app.forms.day import MoveForm, TimeForm
from instances_app.plans.calls import PICKUP, Call, Round
from instances_app.plans.plan import Plan
from instances_app.views.dispatch import of_own_plan
from solvers.errors import InputError

MOVING = ("move", "force")  # the values of buttons


@of_own_plan
def find(request: HttpRequest, plan: Plan) -> HttpResponse:
    key = next((key for key in plan.orders.keys if str(key) == request.GET.get("order")), None)
    if key is None:
        raise InputError("choose an order")
    return redirect("plan-order", plan.version and plan.version.pk, key)


@of_own_plan
def detail(request: HttpRequest, plan: Plan, key: int) -> HttpResponse:
    if key not in plan.orders.rows:
        raise Http404
    action, ahead = request.POST.get("action"), _ahead(plan, key)
    if action in ("pin", "unpin"):
        edits.set_pin(plan, key, ahead[0][0].key if ahead and action == "pin" else None)
        return redirect(request.path)
    context = _facts(plan, key)
    day = TimeForm(plan, request.POST if action else None)
    form = MoveForm(plan, key, context["has_pickup"], request.POST if action in MOVING else None)
    with day.showing_input_errors():
        if action == "cancel" and day.is_valid():
            return redirect(edits.cancel(plan, day.news, key))
        if day.is_valid() and form.is_valid():
            move = edits.Move(plan, day.news, key, form.vehicle, form.positions)
            # She accepts what she was shown, and not what another choice would break.
            accepted = request.POST.getlist("breaks") if action == "force" else []
            if set(move.breaks) <= set(accepted):
                return redirect(move.keep(form.cleaned_data["pin"]))
            context["breaks"] = move.breaks
    return render(request, "order.html", context | {"day": day, "form": form})


def _ahead(plan: Plan, key: int) -> list[tuple[Round, Call]]:
    return [(one, c) for one in plan.rounds for c in one.ahead if c.stop.key == key]


def _facts(plan: Plan, key: int) -> dict[str, Any]:
    stops, ahead = plan.orders.stops(plan.orders.rows[key]), _ahead(plan, key)
    calls = [(one, call) for one in plan.rounds for call in one.calls if call.stop.key == key]
    left = next((left for left in plan.unserved if left.stops[0].key == key), None)
    lacking = [call.stop for _, call in ahead] or (left.stops if left else stops)
    return {
        "plan": plan,
        "name": stops[0].order,
        "stops": [(stop, plan.clock.windows(stop.windows)) for stop in stops],
        "load": plan.orders.load(stops[0].amounts) if any(stops[0].amounts) else "",
        "calls": [(one, call, plan.time_at(call, call.start)) for one, call in calls],
        "left": left,
        "has_pickup": len(stops) > 1 and lacking[0].action == PICKUP,
        "is_planned": bool(ahead),
        "is_pinned": key in dict(plan.situation.pins),
        "is_cancelled": key in plan.situation.cancelled,
    }
