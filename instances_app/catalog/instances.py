"""Storing instances."""

import csv
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from instances_app.catalog.records import FILES, store_own_records
from instances_app.catalog.text import one_line
from instances_app.models import Family, Import, Instance, InstanceData
from instances_app.models.instance import NAME_LENGTH
from instances_app.models.packing import pack
from solvers.problem import Kind, Problem

AFTER_THE_PUBLIC_SETS = 1_000_000


@cache
def public_instances() -> dict[str, dict[str, Any]]:
    """The name, set, size and class of each public instance, by fingerprint."""
    with Path(__file__).with_name("public_instances.csv").open() as file:
        rows = list(csv.DictReader(file))
    return {
        row.pop("fingerprint"): row
        | {"size": int(row["size"]), "requests": int(row["requests"]), "position": place}
        | {"lone_requests": int(row["requests"]) * (row["kind"] == Kind.VRPTW)}
        for place, row in enumerate(rows)
    }


def public_instance_ids(names: set[str]) -> dict[str, int]:
    """The ids of these public instances, with a stand-in for each that is not imported yet."""
    wanted = {key: facts for key, facts in public_instances().items() if facts["name"] in names}
    rows = Instance.objects.filter(fingerprint__in=wanted, variant="")
    here = set(rows.values_list("fingerprint", flat=True))
    stand_ins = [Instance(fingerprint=key, **wanted[key]) for key in wanted if key not in here]
    Instance.objects.bulk_create(stand_ins, ignore_conflicts=True)
    return dict(rows.values_list("name", "pk"))


@transaction.atomic
def adopt_public_instances() -> None:
    """Give names, sets and records to instances that were stored before those were listed."""
    public = public_instances()
    instances = Instance.objects.filter(fingerprint__in=public, variant="")
    for instance in instances:
        facts = public[instance.fingerprint]
        if any(getattr(instance, name) != value for name, value in facts.items()):
            Instance.objects.filter(pk=instance.pk).update(owner=None, **facts)
    store_own_records(instances.filter(name__in=FILES))


@transaction.atomic
def store_instance(
    problem: Problem,
    format: str,
    owner: User | None = None,
    *,
    family: Family = Family.UPLOADED,
    category: str = "",
    imported: Import | None = None,
    variant: str = "",
    **facts: Any,
) -> tuple[Instance, bool]:
    """The instance with this content, and whether the content is new here.

    A public instance is recognised by its content alone, whatever the file was called. The
    `facts` are fields of a new row.
    """
    public = None if variant else public_instances().get(problem.fingerprint)
    description = public or facts | {
        "name": one_line(problem.name, NAME_LENGTH) or "unnamed",
        "kind": problem.kind.value,
        "objective": problem.objective.value,
        "family": family,
        "size": len(problem.stops),
        "category": category,
        "requests": problem.requests,
        "lone_requests": 2 * problem.requests - len(problem.stops),
        "position": AFTER_THE_PUBLIC_SETS,
        "owner": owner,
    }
    rows = Instance.objects.select_for_update()
    instance, _ = rows.get_or_create(
        fingerprint=problem.fingerprint, variant=variant, defaults=description
    )
    is_new = not instance.available
    if is_new:
        content = pack(replace(problem, name=instance.name))
        InstanceData.objects.create(instance=instance, content=content)
        instance.available, instance.metric, instance.format = True, problem.metric.value, format
        instance.imported = imported
        instance.feature_names = sorted(feature.name.lower() for feature in problem.features)
        instance.save()
        instance.refresh_from_db()
        if public:
            store_own_records([instance])
    return instance, is_new
