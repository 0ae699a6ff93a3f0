import datetime

from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse

from instances_app.models.instance import NAME_LENGTH, Instance
from instances_app.models.owned import Owned
from solvers.problem.solution import Objective

# Of equal solutions the earliest holds the record.
SCORE = ("ranked_vehicles", "score")
RANK = (*SCORE, "found_on", "id")
SCORE_DIGITS = 6


def summary(
    objective: str, vehicles: int | None, distance: float | None, cost: float | None
) -> str:
    """A solution in a few characters: what its objective ranks it by."""
    if objective == Objective.COST:
        return f"{cost:,.2f}"
    return f"{vehicles} / {distance:.2f}" if objective == Objective.VEHICLES else f"{distance:.2f}"


class SolutionQuerySet(models.QuerySet["Solution"]):
    def records(self) -> "SolutionQuerySet":
        """Those that are the best verified solution of their instance."""
        rivals = Solution.objects.filter(instance=models.OuterRef("instance")).order_by(*RANK)
        return self.filter(pk=models.Subquery(rivals.values("pk")[:1]))


class Solution(Owned):
    """Routes that serve all they must, with the checker's numbers. Made by `catalog.solutions`."""

    class Origin(models.TextChoices):
        RUN = "run"
        UPLOAD = "upload"
        IMPORT = "import"

    instance = models.ForeignKey(Instance, models.CASCADE, related_name="solutions", db_index=False)
    run = models.OneToOneField("Run", models.CASCADE, null=True, blank=True)
    submission = models.ForeignKey(
        "Submission", models.CASCADE, null=True, blank=True, related_name="solutions"
    )
    imported = models.ForeignKey(
        "Import", models.CASCADE, null=True, blank=True, related_name="solutions"
    )
    origin = models.CharField(max_length=8, choices=Origin)
    method = models.CharField(max_length=NAME_LENGTH, blank=True)
    vehicles = models.PositiveIntegerField()
    distance = models.FloatField()
    duration = models.FloatField()
    waiting = models.FloatField()
    cost = models.FloatField()
    # Under its instance's objective:
    ranked_vehicles = models.PositiveIntegerField(
        help_text="Its vehicles if they count, or else 0."
    )
    score = models.FloatField(help_text="Distance or cost, rounded so that noise breaks no tie.")
    seconds = models.FloatField(null=True, blank=True)
    seed = models.PositiveBigIntegerField(null=True, blank=True, help_text="Of an outside solver.")
    filename = models.CharField(max_length=300, blank=True, help_text="Within its submission.")
    found_on = models.DateField(help_text="If it is not `dated`, the day that it arrived here.")
    dated = models.BooleanField(default=True)
    digest = models.CharField(max_length=64, help_text="The same for the routes in any order.")
    authors = models.TextField(blank=True)
    reference = models.TextField(blank=True)
    routes = models.JSONField()
    vehicle_numbers = models.JSONField(
        null=True, blank=True, help_text="Unless they are 1, 2, 3..."
    )

    objects = SolutionQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["instance", *RANK], name="solution_rank"),
            models.Index(fields=["instance", "origin", *RANK], name="solution_origin_rank"),
            models.Index(
                fields=["origin", "method", "instance", *RANK], name="solution_method_rank"
            ),
            models.Index(fields=["instance", "distance", "vehicles"], name="solution_refuting"),
        ]
        constraints = [
            models.UniqueConstraint(
                "instance",
                "digest",
                "method",
                Coalesce("seed", -1),
                condition=models.Q(origin="upload", submission=None),
                name="upload_stored_once",
            ),
            models.UniqueConstraint(
                fields=["instance", "digest", "method", "authors", "found_on", "dated"],
                condition=models.Q(origin="import"),
                name="import_stored_once",
            ),
        ]

    def __str__(self) -> str:
        return summary(self.instance.objective, self.vehicles, self.distance, self.cost)

    def get_absolute_url(self) -> str:
        return reverse("solution", args=[self.pk])

    @property
    def route_vehicles(self) -> list[int]:
        return self.vehicle_numbers or list(range(1, len(self.routes) + 1))

    @property
    def holder(self) -> str:
        return self.method or self.authors

    @property
    def date(self) -> datetime.date | None:
        return self.found_on if self.dated else None

    @property
    def is_record(self) -> bool:
        return Solution.objects.filter(pk=self.pk).records().exists()
