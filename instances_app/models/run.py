from typing import Any

from django.db import models
from django.urls import reverse

from instances_app.models.experiment import Experiment
from instances_app.models.instance import OBJECTIVES, Instance
from instances_app.models.job import ACTIVE, Job
from instances_app.models.refuting import sound_status, with_refuted
from solvers.problem import Problem
from solvers.problem.solution import Objective, Routes, Status

STATUSES = [(status.value, status.value) for status in Status]
SAMPLE = models.Q(background=True, experiment=None)  # of a new site; nobody has asked for it
LARGE_FIELDS = ("best", "result", "trace", "warm_start", "warm_vehicles", "keeping")


def in_full(result: dict[str, Any]) -> dict[str, Any]:
    """A stored result, with the keys that version 1.0.0 did not write."""
    vehicles = list(range(1, len(result["routes"]) + 1))
    return {"cost": result["distance"], "route_vehicles": vehicles, "fleet_bound": None} | result


class RunQuerySet(models.QuerySet["Run"]):
    def active(self) -> "RunQuerySet":
        return self.filter(ACTIVE)

    def judged(self) -> Any:
        """With `refuted`: whether a verified solution contradicts a bound or a proof of each."""
        return with_refuted(self)

    def unrefuted(self) -> "RunQuerySet":
        return self.judged().filter(refuted=False)

    def for_lists(self) -> "RunQuerySet":
        return self.defer(*LARGE_FIELDS)


class Run(Job):
    """One search on one instance."""

    # What was asked
    instance = models.ForeignKey(Instance, models.CASCADE, related_name="runs")
    algorithm = models.CharField(max_length=40, db_index=True)
    parameters = models.JSONField(default=dict, blank=True)
    objective = models.CharField(max_length=10, choices=OBJECTIVES)
    seed = models.PositiveIntegerField(default=1)
    time_limit = models.FloatField(null=True, blank=True)
    iterations = models.PositiveBigIntegerField("iteration limit", null=True, blank=True)
    fleet = models.PositiveIntegerField("vehicle limit", null=True, blank=True)
    warm_start = models.JSONField(null=True, blank=True, help_text="The routes to start from.")
    warm_vehicles = models.JSONField(null=True, blank=True, help_text="One for each of those.")
    keeping = models.JSONField(null=True, blank=True, help_text="What it keeps of `previous`.")
    previous = models.ForeignKey(
        "self",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        help_text="The plan that it revises.",
    )
    experiment = models.ForeignKey(
        Experiment, models.CASCADE, null=True, blank=True, related_name="runs", db_index=False
    )
    setting = models.PositiveSmallIntegerField(null=True, blank=True)
    background = models.BooleanField(default=False, help_text="Waits for all other runs.")

    # What it has found so far. The short fields repeat `best` or `result`, for lists.
    compiling = models.BooleanField(default=False, help_text="Its attempt waits for its kernels.")
    status = models.CharField(max_length=10, choices=STATUSES, blank=True)
    vehicles = models.PositiveIntegerField(null=True, blank=True)
    distance = models.FloatField(null=True, blank=True)
    cost = models.FloatField(null=True, blank=True)
    lower_bound = models.FloatField(null=True, blank=True)
    fleet_bound = models.PositiveIntegerField(null=True, blank=True)
    seconds = models.FloatField(null=True, blank=True)
    cuts = models.PositiveIntegerField(null=True, blank=True)
    best = models.JSONField(null=True, blank=True, help_text="The result so far, until it ends.")
    result = models.JSONField(null=True, blank=True, help_text="Set when it ends.")
    error = models.TextField(blank=True, help_text="Why it failed or was cut short.")
    trace = models.JSONField(
        default=list,
        blank=True,
        help_text="Rows of seconds, vehicles, distance, unserved requests and lower bound; "
        "under the cost objective, the cost too.",
    )

    objects = RunQuerySet.as_manager()
    refuted = False  # unless `judged()` says so

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["state", "background", "id"], name="run_queue"),
            models.Index(fields=["experiment", "state"], name="run_experiment"),
            models.Index(
                fields=["instance", "-lower_bound", "seconds"],
                condition=models.Q(lower_bound__isnull=False),
                name="run_bound",
            ),
            models.Index(
                fields=["instance", "-fleet_bound"],
                condition=models.Q(fleet_bound__isnull=False),
                name="run_fleet_bound",
            ),
        ]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def problem(self) -> Problem:
        """The instance with this run's fleet."""
        problem = self.instance.problem
        return problem if self.fleet is None else problem.with_limits(self.fleet)

    @property
    def is_sample(self) -> bool:
        return self.background and self.experiment_id is None

    @property
    def has_plan(self) -> bool:
        return not self.active and self.distance is not None

    @property
    def routes(self) -> Routes:
        return self.result["routes"] if self.result else []

    @property
    def route_vehicles(self) -> list[int]:
        return in_full(self.result)["route_vehicles"] if self.result else []

    @property
    def value(self) -> float | None:
        """What its objective measures, vehicles aside."""
        return self.cost if self.objective == Objective.COST else self.distance

    def withdraw_false_claims(self) -> None:
        """From this copy alone, which is then only fit to show. It must come from `judged()`."""
        if not self.refuted:
            return
        self.status = sound_status(self.status, self.refuted)
        self.lower_bound = self.fleet_bound = None
        self.trace = [[*row[:4], None, *row[5:]] for row in self.trace]
        if self.result:
            self.result.get("details", {}).pop("gap", None)
            self.result.update(status=self.status, lower_bound=None, fleet_bound=None, gap=None)

    def closing_fields(self, message: str) -> dict[str, object]:
        return {"error": message, "result": models.F("best"), "best": None, "compiling": False}
