from django.core.exceptions import ValidationError
from django.db import models

from instances_app.models.instance import NAME_LENGTH, Instance
from solvers.problem.solution import Objective


class PublishedResult(models.Model):
    """A value that someone printed without routes: a claim, and always shown as one."""

    class Role(models.TextChoices):
        RECORD = "record", "Best known when printed"
        RESULT = "result", "A method's result"
        BOUND = "bound", "A lower bound"

    instance = models.ForeignKey(Instance, models.CASCADE, related_name="published")
    role = models.CharField(max_length=8, choices=Role)
    method = models.CharField(max_length=NAME_LENGTH)
    source = models.CharField(max_length=300)
    table = models.PositiveSmallIntegerField(null=True, blank=True, help_text="In the thesis.")
    year = models.PositiveSmallIntegerField(null=True, blank=True)
    date = models.DateField(null=True, blank=True, help_text="By which it was known.")
    dated = models.BooleanField(default=False, help_text="It was set on that very day.")
    vehicles = models.PositiveIntegerField(null=True, blank=True)
    distance = models.FloatField(help_text="Or the cost, where that ranks; or a bound's value.")
    seconds = models.FloatField(null=True, blank=True)
    cuts = models.PositiveIntegerField(null=True, blank=True)
    doubt = models.CharField(max_length=300, blank=True, help_text="Why it is doubtful, if it is.")
    imported = models.ForeignKey(
        "Import", models.CASCADE, null=True, blank=True, related_name="claims", editable=False
    )

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["instance", "role", "method", "source"], name="claim_stored_once"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.method}: {self.distance:.2f} ({self.source})"

    def clean(self) -> None:
        counted = self.instance_id and self.instance.objective == Objective.VEHICLES
        if counted and self.vehicles is None and self.role != self.Role.BOUND:
            raise ValidationError({"vehicles": "This instance is ranked by vehicles first."})
