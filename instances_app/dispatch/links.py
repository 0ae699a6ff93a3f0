"""The drivers' links to their stops, and what they report through them."""

import datetime
from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.utils import timezone

from instances_app.models import DriverLink, Mark
from instances_app.models.day import new_secret
from instances_app.plans.calls import Call, Round
from instances_app.plans.clock import DAY
from instances_app.plans.plan import Plan

LIFETIME = datetime.timedelta(days=3)
GRACE = datetime.timedelta(days=1)  # after a plan's end, whose zone is not known


def links_of(plan: Plan) -> dict[str, DriverLink]:
    """By the vehicles' keys. A vehicle gets one when its sheet is first seen."""
    assert plan.version
    day = plan.version.day
    known = set(day.links.values_list("vehicle", flat=True))
    new = [
        DriverLink(day=day, vehicle=key, expires_at=_expiry(plan))
        for key in plan.by_key
        if key not in known
    ]
    if new:
        DriverLink.objects.bulk_create(new, ignore_conflicts=True)
    return {link.vehicle: link for link in day.links.all()}


def renew(plan: Plan, link: DriverLink) -> None:
    """The old secret stops working."""
    link.secret, link.withdrawn, link.seen_number = new_secret(), False, 0
    link.expires_at = _expiry(plan)
    link.save()


def _expiry(plan: Plan) -> datetime.datetime:
    clock, now = plan.clock, timezone.now()
    minutes = max((clock.minutes(one.ends) for one in plan.rounds), default=0) * clock.of_day
    length = datetime.timedelta(minutes=min(minutes, 365 * DAY))
    if plan.orders.day is None or not now.year <= plan.orders.day.year <= now.year + 1:
        return now + max(LIFETIME, length + GRACE)
    midnight = datetime.datetime.combine(plan.orders.day, datetime.time(), datetime.UTC)
    return max(now + LIFETIME, midnight + length + GRACE)


@transaction.atomic
def mark(link: DriverLink, one: Round, calls: Iterable[Call], outcome: str, note: str = "") -> None:
    """Without an outcome, their marks are taken back."""
    for call in calls:
        which: dict[str, Any] = {"day": link.day, "vehicle": link.vehicle, "call": call.id}
        if outcome:
            fields = {"outcome": outcome, "note": note, "about": f"{one.name}, {call.stop}"}
            Mark.objects.update_or_create(**which, defaults=fields)
        else:
            Mark.objects.filter(**which).delete()
