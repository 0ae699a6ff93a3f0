from django.db import models
from django.urls import reverse

from instances_app.models.instance import NAME_LENGTH
from instances_app.models.owned import Owned


class Method(Owned):
    """The name of an outside solver. Only its owner may add solutions under it."""

    key = models.TextField(unique=True, help_text="The name, without case or lookalike forms.")

    def __str__(self) -> str:
        return self.key


class SubmissionQuerySet(models.QuerySet["Submission"]):
    def counted(self) -> "SubmissionQuerySet":
        """Each with `accepted`, the number of its solutions."""
        counted = self.annotate(accepted=models.Count("solutions"))
        return counted.prefetch_related("owner").order_by("-id")


class Submission(Owned):
    """The solutions of one zip. Made by `catalog.submissions`."""

    method = models.CharField(max_length=NAME_LENGTH)
    filename = models.CharField(max_length=NAME_LENGTH)
    rejected = models.JSONField(default=list, help_text="Solution files, each with its reason.")
    skipped = models.JSONField(default=list, help_text="Other files, each with its reason.")

    objects = SubmissionQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Submission {self.pk} of {self.method}"

    def get_absolute_url(self) -> str:
        return reverse("submission", args=[self.pk])
