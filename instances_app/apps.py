from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate


class InstancesConfig(AppConfig):
    name = "instances_app"
    verbose_name = "Routing"

    def ready(self) -> None:
        post_migrate.connect(_load_published_values, sender=self)


def _load_published_values(sender: AppConfig, **_: Any) -> None:
    from instances_app.catalog.instances import adopt_public_instances
    from instances_app.catalog.published import load_records
    from instances_app.catalog.thesis import load_thesis

    # These use today's models, so a partial migration must not reach them.
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes(sender.label)):
        adopt_public_instances()
        load_thesis()
        load_records()
