import json
from typing import Any

from django.db import migrations

from instances_app.models.packing import unpack
from solvers.formats import problem_to_json


def as_files(apps: Any, schema_editor: Any) -> None:
    """A draft held a packed problem, and now holds the file that is read."""
    for draft in (
        apps.get_model("instances_app", "Draft")
        .objects.using(schema_editor.connection.alias)
        .iterator()
    ):
        draft.content = json.dumps(problem_to_json(unpack(draft.content))).encode()
        draft.save(update_fields=["content"])


class Migration(migrations.Migration):
    dependencies = [("instances_app", "0006_orders")]

    operations = [migrations.RunPython(as_files)]
