"""Earlier plans become versions of days: those that revised one another, of one day."""

import re
from typing import Any

from django.db import migrations, models

TABLE = "Request table"


def group_into_days(apps: Any, schema_editor: Any) -> None:
    alias = schema_editor.connection.alias
    Day, PlanVersion, Run = (
        apps.get_model("instances_app", name).objects.using(alias)
        for name in ("Day", "PlanVersion", "Run")
    )
    books = apps.get_model("instances_app", "OrderBook").objects.using(alias)
    uploaded = models.Q(instance__family="uploaded", instance__format__in=["JSON", "VROOM"])
    runs = Run.filter(models.Q(instance__format=TABLE) | uploaded, experiment=None).order_by("pk")
    fields = ("pk", "owner", "previous", "created_at", "instance", "instance__name")
    days: dict[int, Any] = {}  # by run
    for pk, owner, previous, created_at, instance, name in list(runs.values_list(*fields)):
        day = days.get(previous)
        if day is None or day.owner_id != owner:
            details = books.filter(instance=instance).values_list("stored_details", flat=True)
            date = (details.first() or {}).get("first_day") or None
            stem = re.sub(" v[0-9]{1,6}$", "", name) if previous else name
            day, previous = Day.create(name=stem, date=date, owner_id=owner), None
        days[pk], day.last_number, day.created_at = day, day.last_number + 1, created_at
        day.save()
        PlanVersion.create(
            run_id=pk, day=day, number=day.last_number, orders_id=instance, undo_to_id=previous
        )


class Migration(migrations.Migration):
    dependencies = [("instances_app", "0012_days")]
    operations = [migrations.RunPython(group_into_days, migrations.RunPython.noop)]
