"""A dispatcher's day: the versions of its plan, its drivers' links, and what they report."""

import secrets

from django.db import models
from django.urls import reverse
from django.utils import timezone

from instances_app.models.instance import NAME_LENGTH, Instance
from instances_app.models.owned import Owned
from instances_app.models.run import Run

HAS_PLAN = models.Q(run__distance__isnull=False) & ~models.Q(run__state__in=["queued", "running"])


class Day(Owned):
    name = models.CharField(max_length=NAME_LENGTH)
    date = models.DateField(null=True, blank=True, help_text="The first of its orders, if known.")
    last_number = models.PositiveIntegerField(default=0, help_text="None is ever used twice.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("day", args=[self.pk])

    def newest(self) -> "PlanVersion | None":
        """The one that holds: the last whose search has ended with routes."""
        return self.versions.filter(HAS_PLAN).defer("situation").last()


class PlanVersion(models.Model):
    """A run as a plan for a day. Once the day is under way, the run covers only what is left."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="plan_version")
    day = models.ForeignKey(Day, models.CASCADE, related_name="versions", db_index=False)
    number = models.PositiveIntegerField()
    orders = models.ForeignKey(Instance, models.CASCADE, related_name="plan_versions")
    reason = models.TextField(blank=True, help_text="What happened, in a sentence.")
    situation = models.JSONField(default=dict, blank=True)
    undo_to = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["day", "number"], name="version_once")]

    def __str__(self) -> str:
        return self.day.name + f" v{self.number}" * (self.number > 1)

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    def superseded_by(self) -> "PlanVersion | None":
        newest = self.day.newest()
        return newest if newest and newest.number > self.number else None


def new_secret() -> str:
    return secrets.token_urlsafe(16)


class DriverLink(models.Model):
    """Whoever has its secret sees one vehicle's stops, and may mark them."""

    day = models.ForeignKey(Day, models.CASCADE, related_name="links", db_index=False)
    vehicle = models.TextField(help_text="Its key.")
    secret = models.CharField(max_length=32, default=new_secret)
    expires_at = models.DateTimeField()
    withdrawn = models.BooleanField(default=False)
    seen_number = models.PositiveIntegerField(default=0, help_text="The version last opened.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["day", "vehicle"], name="one_link_each")]

    def __str__(self) -> str:
        return f"link {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("drive", args=[self.pk])

    @property
    def with_secret(self) -> str:
        """A browser sends no fragment, so it reaches no log and no Referer."""
        return f"{self.get_absolute_url()}#key={self.secret}"

    @property
    def works(self) -> bool:
        return not self.withdrawn and timezone.now() < self.expires_at


class Mark(models.Model):
    """A driver's word on a stop."""

    class Outcome(models.TextChoices):
        DONE = "done"
        FAILED = "failed"

    day = models.ForeignKey(Day, models.CASCADE, related_name="marks", db_index=False)
    vehicle = models.TextField(help_text="Its key.")
    call = models.CharField(max_length=40, help_text="Its id, which holds in later versions.")
    about = models.TextField(help_text="The vehicle and the stop, in words.")
    outcome = models.CharField(max_length=6, choices=Outcome)
    note = models.CharField(max_length=200, blank=True)
    marked_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["day", "vehicle", "call"], name="one_mark_each")
        ]

    def __str__(self) -> str:
        return f"{self.about}: {self.outcome}"
