"""Every stored problem so far is plain: its cost is its distance, and vehicles rank first."""

from typing import Any

from django.db import migrations
from django.db.models import F


def upgrade(apps: Any, schema_editor: Any) -> None:
    def rows(name: str) -> Any:
        return apps.get_model("instances_app", name).objects.using(schema_editor.connection.alias)

    rows("Solution").update(cost=F("distance"), ranked_vehicles=F("vehicles"))
    rows("Run").update(cost=F("distance"))


class Migration(migrations.Migration):
    dependencies = [("instances_app", "0004_fleets")]

    operations = [migrations.RunPython(upgrade)]
