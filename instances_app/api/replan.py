"""Planning a day again through the API."""

from collections import defaultdict
from contextlib import suppress
from typing import Any

from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request

from instances_app import access
from instances_app.api.base import Strict
from instances_app.api.uploads import Choice
from instances_app.catalog import drafts
from instances_app.dispatch.news import MOST_LATE, News, Report, parse_now, vehicles_named
from instances_app.dispatch.versions import draft_after, plan_again, working_plan
from instances_app.jobs import addresses, roads
from instances_app.models import RoadFetch, Run
from instances_app.plans.plan import Plan
from solvers.errors import InputError


class Names(serializers.ListField):
    """A list, or one alone."""

    def __init__(self, help_text: str, child: Any = None) -> None:
        child = child or serializers.CharField(allow_blank=True)
        super().__init__(child=child, required=False, help_text=help_text)

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value([data] if isinstance(data, str) else data)


class ReplanSerializer(Strict):
    now = serializers.CharField(max_length=40, help_text="A clock time, such as 11:00.")
    file = serializers.FileField(required=False, help_text="The changed table.")
    out_of_service = Names("Vehicles' names. They stay so in later versions.")
    back_in_service = Names("Vehicles' names.")
    late = Names("Each VEHICLE=MINUTES behind the plan.", Choice())
    keep_stops = Names("Vehicles whose routes stay as they are, however late.")
    afresh = serializers.BooleanField(default=False, help_text="Moving an order is then free.")


def replan(request: Request, run: Run) -> Run | RoadFetch:
    plan = working_plan(run)
    if not access.may_run(request, plan.version):
        raise PermissionDenied("Only the owner of a plan may change it.")
    fields = ReplanSerializer.parse(request)
    news = News(parse_now(plan, fields["now"]), _reports(plan, fields), fields["afresh"])
    if "file" not in fields:
        return plan_again(plan, news)
    draft = draft_after(plan, news, access.owner_of(request))
    drafts.replace_file(draft, fields["file"])
    saved = addresses.look_up(draft, True, True) or roads.save(draft, drafts.read(draft), True)
    if isinstance(saved, RoadFetch):
        return saved
    assert saved.run
    return saved.run


def _reports(plan: Plan, fields: dict[str, Any]) -> dict[str, Report]:
    said: dict[str, dict[str, Any]] = defaultdict(dict)
    for field, broken in (("back_in_service", False), ("out_of_service", True)):
        for key in vehicles_named(plan, fields.get(field, ()), field):
            said[key]["broken"] = broken
    for key in vehicles_named(plan, fields.get("keep_stops", ()), "keep_stops"):
        said[key]["fixed"] = True
    for name, minutes in (choice.rsplit("=", 1) for choice in fields.get("late", ())):
        for key in vehicles_named(plan, [name], "late"):
            said[key]["late"] = _minutes(minutes) * plan.clock.minute
    return {key: Report(**report) for key, report in said.items()}


def _minutes(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) <= MOST_LATE:
            return float(text)
    raise InputError(f"{text!r:.40} is not a number of minutes", field="late")
