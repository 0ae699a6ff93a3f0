"""Which day a run is a plan for, and how versions are numbered."""

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from instances_app.catalog.names import split_name
from instances_app.models import Day, Family, Instance, PlanVersion, Run
from instances_app.plans.orders import Orders, has_own_orders
from instances_app.plans.situation import Situation


@transaction.atomic
def add_version(day: Day, run: Run, orders: Instance, **fields: object) -> PlanVersion:
    day = Day.objects.select_for_update().get(pk=day.pk)
    is_first = orders.parent_id and not orders.plan_versions.exists()
    day.last_number = max(day.last_number + 1, split_name(orders.name)[1] if is_first else 0)
    day.save(update_fields=["last_number"])
    return PlanVersion.objects.create(
        run=run, day=day, number=day.last_number, orders=orders, **fields
    )


def enrol(run: Run) -> None:
    """A run of its own on a user's orders is a plan. It knows nothing of a day under way.

    So it joins the day of the plan that it revises only while the table says it all.
    """
    instance = run.instance
    if run.experiment_id or not has_own_orders(instance):
        return
    date = Orders(instance, carried=False).day
    versions = PlanVersion.objects.filter(day__owner=run.owner, day__date=date).order_by("-run")
    if run.previous_id:
        before = versions.filter(run=run.previous_id).first()
    elif instance.parent_id and not instance.plan_versions.exists():
        before = versions.filter(orders=instance.parent_id).first()
    else:
        before = None
    if before and Situation.of(before.situation).is_whole_day and not has_begun(before.day):
        add_version(before.day, run, instance, undo_to=before, reason="Planned afresh.")
    else:
        name = split_name(instance.name)[0] if instance.parent_id else instance.name
        add_version(Day.objects.create(name=name, date=date, owner=run.owner), run, instance)


def is_run_by(day: Day, user: User | None) -> bool:
    """Not even staff change another's day: its next version would be theirs, and private."""
    return not settings.SHARED_MODE or (user is not None and day.owner_id == user.pk)


def has_begun(day: Day) -> bool:
    situations = day.versions.values_list("situation__now", flat=True)
    return day.marks.exists() or any(now is not None for now in situations)


@transaction.atomic
def delete_day(day: Day) -> None:
    """With its runs, and with its owner's instances that nothing else uses."""
    used = {pk for pair in day.versions.values_list("orders", "run__instance") for pk in pair}
    Run.objects.filter(plan_version__day=day).delete()
    own = Instance.objects.filter(pk__in=used, family=Family.UPLOADED, owner=day.owner)
    own.filter(runs=None, solutions=None, plan_versions=None).delete()
    day.delete()
