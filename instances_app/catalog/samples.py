"""Generated instances and first runs, so that a new site has something to show."""

from django.db import transaction
from django.db.models import QuerySet

from instances_app.catalog import drafts
from instances_app.catalog.instances import store_instance
from instances_app.catalog.sample_orders import sample_workbook
from instances_app.models import Family, Instance, Run
from solvers.problem import Problem
from solvers.problem.generate import LAYOUTS, generate_pdptw, generate_tsppd

ORDERS = "orders"  # the class of the sample workbook


@transaction.atomic
def create_samples() -> list[Run]:
    """Store the samples and return unsaved runs on them; skip those that are there."""
    return _benchmarks() + _orders()


def sample_plan() -> int | None:
    """The id of the first run on the sample orders."""
    runs = Run.objects.filter(instance__in=_samples().filter(category=ORDERS))
    return runs.order_by("pk").values_list("pk", flat=True).first()


def _samples() -> QuerySet[Instance]:
    return Instance.objects.filter(family=Family.GENERATED)


def _orders() -> list[Run]:
    if _samples().filter(category=ORDERS).exists():
        return []
    draft = drafts.of_file(sample_workbook(), "gen-orders-40.xlsx")
    instance, _ = drafts.store(draft, drafts.read(draft), family=Family.GENERATED, category=ORDERS)
    return [Run(instance=instance, algorithm="lns", time_limit=2, background=True)]


def _benchmarks() -> list[Run]:
    if _samples().exists():
        return []
    fleets = [_store(generate_pdptw(n, 1, name), name) for n in (15, 30, 50) for name in LAYOUTS]
    tours = [_store(generate_tsppd(n, 1), "uniform") for n in (5, 10, 25)]
    plan = [(instance, "lns", 1) for instance in fleets + tours]
    plan += [(instance, "ils-mrd", 1) for instance in fleets[:3]]
    plan += [(i, "branch-and-cut", 10) for i in tours[:2]]
    return [
        Run(instance=instance, algorithm=algorithm, time_limit=seconds, background=True)
        for instance, algorithm, seconds in plan
    ]


def _store(problem: Problem, layout: str) -> Instance:
    return store_instance(problem, "Generated", family=Family.GENERATED, category=layout)[0]
